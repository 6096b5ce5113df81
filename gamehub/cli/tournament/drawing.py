"""A tournament's page, in a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from gamehub.cli.play.report import Screen
from gamehub.store.tournament_records import Tournament
from gamehub.tournaments.evidence import ROUTINE
from gamehub.tournaments.overview import Overview
from gamehub.tournaments.report import Place, PublishedPairing, Side
from gamehub.tournaments.terms import name_of


def show(overview: Overview) -> None:
    _print(_parts(overview))


def show_list(found: Sequence[tuple[Tournament, int]]) -> None:
    rows = ([it.id, it.title, it.game, it.format, it.stage, size] for it, size in found)
    heads = ["ID", "Title", "Game", "Format", "Status", "Entrants"]
    _print([_table(heads, rows, left=heads[1:5]) if found else "There is no tournament yet."])


def _print(parts: Iterable[RenderableType]) -> None:
    screen = Screen()
    for number, part in enumerate(parts):
        if number:
            screen.print()
        if isinstance(part, Table):
            # Squeezed into a narrow window, it would have its figures cut short.
            room = screen.options.update_width(sys.maxsize)
            part.width = screen.measure(part, options=room).maximum
        screen.print(part)


def _parts(overview: Overview) -> Iterator[RenderableType]:
    it = overview.tournament
    facts = [f"{it.game} {name_of(it.format)}", it.status, f"{it.entrants:,} entrants"]
    facts += [f"clock {it.clock}"] * (it.clock != "none")
    facts += [f"round {overview.last_round} of {it.rounds}"] * bool(it.rounds and overview.matches)
    facts += [f"{overview.decided:,} of {overview.matches:,} matches decided"] * bool(
        overview.matches
    )
    facts += [f"openings of {it.openings} moves"] * bool(it.openings)
    facts += [f"starts {it.starts}"] * bool(it.starts)
    facts += [f"until {it.ends}"] * bool(it.ends and it.status.under_way)
    yield Text.assemble((f"Tournament {it.id}: {it.title}", "bold"), "\n", ", ".join(facts))
    yield from filter(None, [it.note, overview.delay])
    yield _standings(overview)
    yield overview.rules
    yield from _strengths(overview)
    if overview.cross_table:
        rows = enumerate(zip(it.standings, overview.cross_table, strict=True))
        cells = ([n + 1, place.name, *row[:n], "·", *row[n + 1 :]] for n, (place, row) in rows)
        yield _table(["", "Name", *map(str, range(1, it.entrants + 1))], cells, left=["Name"])
    if overview.bracket:
        yield "\n".join(_bracket(overview.bracket))
    if it.awaited:
        yield "\n".join(
            f"{each.name} is awaited{f' by {each.opponent}' * bool(each.opponent)}, "
            f"and forfeits in {each.seconds:.0f} s."
            for each in it.awaited
        )
    if overview.running:
        yield "\n".join(f"Match {e.match} is running: {_names(e)}." for e in overview.running)
    if it.pairings:
        rows_ = ([e.number, e.round, _names(e), _result(e), e.match or ""] for e in it.pairings)
        heads = ["Pairing", "Round", "Players", "Result", "Match"]
        yield _table(heads, rows_, left=heads[2:4])
    for pairing in it.pairings:
        if any(event.kind not in ROUTINE for event in pairing.events):
            lines = (f"{event.time}  {event.text}" for event in pairing.events)
            yield "\n".join([f"Pairing {pairing.number}, {_names(pairing)}:", *lines])
    if overview.more:
        yield f"And {overview.more:,} more: `export` gives them all."
    if it.rulings:
        yield "\n".join(f"{each.time}  {each.text}" for each in it.rulings)


def _table(heads: list[str], rows: Iterable[Iterable[object]], left: Sequence[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for head in heads:
        table.add_column(head, justify="left" if head in left else "right", no_wrap=True)
    for row in rows:
        table.add_row(*(Text(f"{c:.10g}" if isinstance(c, float) else str(c)) for c in row))
    return table


def _standings(overview: Overview) -> Table:
    def row(place: Place) -> list[object]:
        losses = {"on time": place.losses_on_time, "by a crash": place.losses_by_crash}
        notes = [f"{count} lost {how}" for how, count in losses.items() if count]
        notes += [f"{place.forfeits} forfeited"] * bool(place.forfeits)
        notes += ["had a bye"] * bool(place.byes)
        notes += ["withdrawn" if place.rank else "disqualified"] * bool(place.withdrawn)
        counts = place.points, place.wins, place.draws, place.losses
        return [place.rank or "", place.name, *counts, *place.tiebreaks, ", ".join(notes)]

    heads = ["#", "Name", "Points", "W", "D", "L", *(each.title for each in overview.columns), ""]
    return _table(heads, map(row, overview.tournament.standings), left=["Name", ""])


def _strengths(overview: Overview) -> Iterator[RenderableType]:
    rows = [
        [it.name, round(it.strength), "{:.0f} to {:.0f}".format(*it.interval), _span(*it.ranks)]
        for it in overview.tournament.standings
        if it.strength is not None and it.interval and it.ranks
    ]
    if rows:
        yield _table(["Name", "Strength", "95% interval", "Ranks"], rows, left=["Name"])
    if overview.too_close:
        yield overview.too_close


def _span(best: int, worst: int) -> str:
    return str(best) if best == worst else f"{best} to {worst}"


def _names(pairing: PublishedPairing) -> str:
    return " v ".join(pairing.players)


def _result(pairing: PublishedPairing) -> str:
    if pairing.result is None or pairing.status == "bye":
        return pairing.status
    score = "-".join("½" if points == 0.5 else f"{points:g}" for points in pairing.result.points)
    return score if pairing.status == "played" else f"{score} {pairing.status}"


def _bracket(rounds: list[list[list[Side | None]]]) -> list[str]:
    """Draw each round as a column, with a tie's winner between its two sides."""
    columns = [[side for tie in ties for side in tie] for ties in rounds]
    champion = next((side.name for side in columns[-1] if side and side.through), "")
    lines = [""] * (2 * len(columns[0]) - 1)
    for depth, sides in enumerate(columns):
        labels = [_label(side) for side in sides]
        width, step = max(map(cell_len, labels)) + 1, 2**depth
        for number in range(len(lines)):
            place, offset = divmod(number - step + 1, 2 * step)
            if offset == 0:
                rule = "─" * (width - cell_len(labels[place]))
                lines[number] += labels[place] + rule + "┐┘"[place % 2]
            else:
                inside = place >= 0 and place % 2 == 0
                lines[number] += " " * width + ("│├"[offset == step] if inside else " ")
    lines[len(lines) // 2] += f" {champion}"
    return [line.rstrip() for line in lines]


def _label(side: Side | None) -> str:
    if side is None:
        return ""
    return f" {side.name} " + ("" if side.points is None else f"{side.points:g} ")
