"""What a duel has shown so far, as a progress bar, as text and as JSON."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from gamehub.bots.choosers import ENGINE
from gamehub.bots.elo import SPRT_BOUND, Tally
from gamehub.cli.duel.contestant import HANG
from gamehub.cli.duel.referee import Played, Terms
from gamehub.foundation.names import printable
from gamehub.interfaces import JSON

_SECONDS_A_LINE = 30


@dataclass(slots=True)
class _Bot:
    name: str
    moves: int = 0
    seconds: float = 0
    cpu: float = 0
    longest: float = 0
    forfeits: int = 0
    too_slow: int = 0
    """How many of its forfeits were for time."""

    def to_json(self) -> JSON:
        moves = max(1, self.moves)
        return {
            "name": self.name,
            "moves": self.moves,
            "time": self.seconds / moves,
            # An engine thinks in a further process.
            "cpu": None if self.name.startswith(ENGINE) else self.cpu / moves,
            "longest": self.longest,
            "forfeits": self.forfeits,
        }

    def to_text(self) -> str:
        figures = self.to_json()
        cpu = "" if figures["cpu"] is None else f" ({_time(figures['cpu'])} of CPU)"
        forfeits = f"; forfeited {self.forfeits}" if self.forfeits else ""
        times = f"{_time(figures['time'])} a move{cpu}, longest {_time(self.longest)}"
        return f"{self.name}: {times}{forfeits}"


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2f} ms"


class Results:
    def __init__(
        self, terms: Terms, names: Sequence[str], sprt: tuple[float, float] | None
    ) -> None:
        self._terms = terms
        self._sprt = sprt
        self._tally = Tally()
        self._bots = [_Bot(name) for name in names]
        self._failed: Played | None = None
        self._seen: set[int] = set()

    def add(self, played: Played) -> None:
        self._tally.add(played.number // 2, played.points)
        for index, seconds, cpu in played.times:
            bot = self._bots[index]
            bot.moves += 1
            bot.seconds += seconds
            bot.cpu += cpu
            bot.longest = max(bot.longest, seconds)
        if played.forfeit:
            self._bots[played.forfeit.bot].forfeits += 1
            self._bots[played.forfeit.bot].too_slow += played.forfeit.too_slow
            self._failed = self._failed or played
        self._seen.add(hash(repr((played.bots, played.moves))))

    @property
    def verdict(self) -> str | None:
        """The test's answer, which is taken only when both sides of each opening are played."""
        if self._sprt is None or self._tally.unpaired:
            return None
        llr = self._tally.llr(*self._sprt)
        return "H1" if llr >= SPRT_BOUND else "H0" if llr <= -SPRT_BOUND else None

    @contextmanager
    def progress(self, matches: int) -> Iterator[Callable[[], None]]:
        """Give a function to call after each match. With no terminal it prints a few lines."""
        console, printed = Console(stderr=True), time.monotonic()
        text = TextColumn("{task.description}", markup=False)
        columns = BarColumn(20), MofNCompleteColumn(), TimeRemainingColumn(), text
        bar = Progress(*columns, console=console, transient=True, refresh_per_second=4)
        task = bar.add_task("Playing", total=matches)

        def show() -> None:
            nonlocal printed
            tally, forfeits = self._tally, sum(bot.forfeits for bot in self._bots)
            line = f"+{tally.wins} ={tally.draws} -{tally.losses}  Elo {self._elo()}"
            line += f"  Forfeits {forfeits}" if forfeits else ""
            bar.update(task, completed=tally.matches, description=line)
            if not console.is_terminal and time.monotonic() > printed + _SECONDS_A_LINE:
                printed = time.monotonic()
                print(f"{tally.matches}/{matches}  {line}", file=sys.stderr)

        if console.is_terminal:
            with bar:
                yield show
        else:
            yield show

    def _elo(self) -> str:
        tally = self._tally
        if tally.elo is None:
            return "unknown" if not tally.matches else "+inf" if tally.wins else "-inf"
        return f"{tally.elo:+.1f} +/- {tally.error:.1f}"

    @property
    def _decided_by_forfeits(self) -> bool:
        """Whether forfeits make up half of the matches, or half of the winner's lead."""
        first, second = (bot.forfeits for bot in self._bots)
        lead, given = self._tally.wins - self._tally.losses, second - first
        most = 2 * (first + second) >= max(1, self._tally.matches)
        return most or (given != 0 and 2 * given * lead >= lead**2)

    def warning(self) -> str | None:
        """Say what forfeits have done to the figures, and how to allow a slow bot more time."""
        matches, clock = self._tally.matches, self._terms.clock
        counts = [
            f"{bot.name} forfeited {bot.forfeits} of {matches} matches"
            + (f", {bot.too_slow} by taking too long." if bot.too_slow else ".")
            for bot in self._bots
            if bot.forfeits
        ]
        if not counts:
            return None
        lines = [
            "Forfeits decided this duel, so its figures do not show which bot plays better."
            if self._decided_by_forfeits
            else "The figures count forfeits as losses.",
            *counts,
        ]
        if any(bot.too_slow for bot in self._bots):
            lines.append(
                f"The clock was {clock}. To allow more time, give a longer --clock."
                if clock
                else f"A move may take {HANG} s. To allow more, give --clock {4 * HANG}s/move, say."
            )
        return "\n".join(map(printable, lines))

    def first_failure(self) -> str | None:
        if self._failed is None or (forfeit := self._failed.forfeit) is None:
            return None
        name, number = self._bots[forfeit.bot].name, self._failed.number + 1
        summary = printable(f"{name} forfeited match {number}: {forfeit.summary}")
        return f"{summary}\n{forfeit.details}The moves: {self._failed.moves}\n"

    def to_json(self) -> JSON:
        tally = self._tally
        return {
            "warning": self.warning(),
            "wins": tally.wins,
            "draws": tally.draws,
            "losses": tally.losses,
            "pairs": tally.pairs,
            "elo": tally.elo,
            "error": tally.error,
            "los": tally.los,
            "seed": self._terms.seed,
            "repeats": tally.matches - len(self._seen),
            "bots": [bot.to_json() for bot in self._bots],
            "sprt": self._sprt and {"llr": tally.llr(*self._sprt), "accepted": self.verdict},
            "failure": self.first_failure(),
        }

    def to_text(self) -> str:
        tally, terms, (first, second) = self._tally, self._terms, self._bots
        superiority = f"likelihood of superiority {tally.los:.2%}"
        lines = [
            f"{first.name} against {second.name} at {terms.game.title}, seed {terms.seed}",
            f"Wins {tally.wins}, draws {tally.draws}, losses {tally.losses}: {tally.score:.1%}",
            f"Elo {self._elo()}, {'by forfeits' if self._decided_by_forfeits else superiority}",
            f"Pairs with 0, 0.5, 1, 1.5 and 2 points: {', '.join(map(str, tally.pairs))}",
            first.to_text(),
            second.to_text(),
        ]
        if self._sprt:
            low, high = self._sprt
            answer = {
                "H1": f"H1 accepted: a lead of {high:g} Elo rather than {low:g}",
                "H0": f"H0 accepted: a lead of {low:g} Elo rather than {high:g}",
                None: "undecided",
            }[self.verdict]
            answer += ", by forfeits" if self.verdict and self._decided_by_forfeits else ""
            lines.append(f"SPRT: LLR {tally.llr(low, high):.2f} of +/-{SPRT_BOUND:.2f}, {answer}")
        if repeats := tally.matches - len(self._seen):
            lines.append(f"Repeated matches: {repeats}, which make this look surer than it is.")
        return "\n".join(map(printable, lines))
