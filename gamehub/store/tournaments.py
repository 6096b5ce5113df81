"""Tournaments in the database.

A pairing holds the id of its match, written in the transaction that starts that match, and has no
result of its own. So a match's result and its pairing's cannot come apart.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import Connection, Row, Select, Table, Text, bindparam, cast, func, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.store import singletons, turns
from gamehub.store.dialects import read_many, upsert, upsert_many
from gamehub.store.history import LARGEST_ID
from gamehub.store.records import Match, Status, decode_incidents
from gamehub.store.schema import entrants, matches, pairings, rulings, tournaments
from gamehub.store.tournament_records import (
    Absence,
    Entrant,
    Event,
    Pairing,
    Roll,
    Ruling,
    Stage,
    Tournament,
    Verdict,
    Withdrawal,
    points_for,
)

_PACE_FROM = 50
_TERMS = [str(column.name) for column in tournaments.columns if column.name != "adopted"]
_STATUSES: dict[str | None, Status | None] = {
    None: None,
    **{status.value: status for status in Status},
}
_ATTENTION = select(*tournaments.c["id", "stage", "revision", "adopted", "starts"]).where(
    ((tournaments.c.stage == Stage.OPEN.value) & tournaments.c.starts.is_not(None))
    | (tournaments.c.stage == Stage.RUNNING.value)
    | (tournaments.c.stage == Stage.PAUSED.value)
    | (tournaments.c.adopted != tournaments.c.revision)
)
_BEGIN = pairings.update().where(
    pairings.c.tournament_id == bindparam("tournament"),
    pairings.c.number == bindparam("pairing"),
    func.coalesce(pairings.c.match_id, 0) == bindparam("before"),
    select(tournaments.c.revision)
    .where(tournaments.c.id == bindparam("tournament"))
    .scalar_subquery()
    == bindparam("revision"),
)


class Version(NamedTuple):
    id: int
    stage: str
    revision: int
    adopted: int
    starts: float | None


class _Result(msgspec.Struct, gc=False):
    ranks: tuple[int, ...]
    reason: str


_decode_players = msgspec.json.Decoder(tuple[int, ...]).decode
_decode_events = msgspec.json.Decoder(tuple[Event, ...]).decode


def load(connection: Connection, id: int, *, with_pairings: bool = True) -> Tournament | None:
    if not 0 < id <= LARGEST_ID:
        return None
    row = connection.execute(select(tournaments).where(tournaments.c.id == id)).first()
    if row is None:
        return None
    found = _tournament(row)
    found.entrants = [
        Entrant(Identity(name, owner, version), withdrawn and Withdrawal(withdrawn))
        for _, name, owner, withdrawn, version in sorted(
            read_many(connection, _rows_of(entrants, id))
        )
    ]
    if with_pairings:
        load_pairings(connection, found)
        rows = connection.execute(_rows_of(rulings, id).order_by(rulings.c.number))
        found.rulings = [Ruling(each.time, each.text) for each in rows]
    return found


def load_pairings(connection: Connection, tournament: Tournament) -> None:
    tournament.pairings = {each.number: each for each in _pairings(connection, tournament.id)}


def pairing(connection: Connection, id: int, number: int) -> Pairing | None:
    return next(iter(_pairings(connection, id, pairings.c.number == min(number, 2**31 - 1))), None)


def forfeits(connection: Connection, id: int) -> list[Pairing]:
    return list(_pairings(connection, id, pairings.c.verdict == Verdict.FORFEIT.value))


def pairings_of(connection: Connection, id: int, entrant: int) -> list[Pairing]:
    listed = (
        "," + func.replace(func.replace(pairings.c.players, "[", ""), "]", "", type_=Text) + ","
    )
    return list(_pairings(connection, id, listed.contains(f",{entrant},")))


def extent(connection: Connection, id: int) -> tuple[int, int]:
    """Return the highest number and the highest round among a tournament's pairings."""
    highest = select(func.max(pairings.c.number), func.max(pairings.c.round))
    number, last_round = connection.execute(highest.where(pairings.c.tournament_id == id)).one()
    return number or 0, last_round or 0


def existing(connection: Connection, id: int, *, with_pairings: bool = True) -> Tournament:
    if (found := load(connection, id, with_pairings=with_pairings)) is None:
        raise Refused(Reason.NO_SUCH_TABLE, f"There is no tournament {id}.")
    return found


def _tournament(row: Row[Any]) -> Tournament:
    return msgspec.convert({name: getattr(row, name) for name in _TERMS}, Tournament)


def _rows_of(table: Table, id: int) -> Select[Any]:
    """Select a tournament's rows without its id, so that each begins with its number."""
    return select(*table.columns[1:]).where(table.c.tournament_id == id)


def _pairings(connection: Connection, id: int, *conditions: Any) -> Iterable[Pairing]:
    query = _rows_of(pairings, id).where(*conditions)
    query = query.add_columns(matches.c.status, cast(matches.c.result, Text), matches.c.incidents)
    query = query.add_columns(func.coalesce(matches.c.ended, matches.c.held_since))
    rows = read_many(connection, query.outerjoin(matches, matches.c.id == pairings.c.match_id))
    for row in sorted(rows):
        number, in_round, players, match, verdict, points, reason, opening, events = row[:9]
        status, result, incidents, stopped = row[9:]
        outcome: tuple[Any, Any, Any, Any] = None, None, (), ""
        if verdict:
            outcome = *_ruled(verdict, points), (), reason
        elif result:
            outcome = None, *_played(result)
        known = number, in_round, _decode_players(players), match, _STATUSES[status], *outcome
        found = Pairing(*known, opening=opening or 0, events=_decode_events(events or "[]"))
        eventful = incidents or (stopped and not result)
        yield found.with_incidents(decode_incidents(incidents), stopped) if eventful else found


@lru_cache
def _ruled(verdict: str, points: str) -> tuple[Verdict, tuple[float, ...]]:
    return Verdict(verdict), tuple(msgspec.json.decode(points))


@lru_cache(1024)
def _played(result: str) -> tuple[tuple[float, ...], tuple[int, ...], str]:
    found = msgspec.json.decode(result, type=_Result)
    return points_for(found.ranks), found.ranks, found.reason


def search(
    connection: Connection,
    stages: Collection[Stage],
    game: str | None = None,
    before: int | None = None,
    limit: int | None = None,
) -> list[tuple[Tournament, int]]:
    """Return the newest first: their terms alone, each with the number of its entrants."""
    size = select(func.count()).where(entrants.c.tournament_id == tournaments.c.id)
    size = size.where(func.coalesce(entrants.c.withdrawn, "") != Withdrawal.STRUCK.value)
    query = select(tournaments, size.scalar_subquery().label("size"))
    query = query.where(tournaments.c.stage.in_([stage.value for stage in stages]))
    query = query.where(tournaments.c.listed)
    if game is not None:
        query = query.where(tournaments.c.game == game)
    if before is not None:
        query = query.where(tournaments.c.id < min(before, LARGEST_ID))
    rows = connection.execute(query.order_by(tournaments.c.id.desc()).limit(limit))
    return [(_tournament(row), row.size) for row in rows]


def titles(connection: Connection, played: Iterable[Match]) -> dict[int, str]:
    """Return, by a match's id, the title of its tournament if it has one."""
    ids = {match.id: match.purpose.id for match in played if match.purpose}
    query = select(tournaments.c.id, tournaments.c.title)
    rows = connection.execute(query.where(tournaments.c.id.in_(set(ids.values())))) if ids else ()
    found = {row.id: row.title for row in rows}
    return {match: found[tournament] for match, tournament in ids.items()}


def versions(connection: Connection) -> list[Version]:
    """Return those that are under way, have a date to start, or have changed unseen by a hub."""
    return sorted(Version(*row) for row in connection.execute(_ATTENTION))


def revision(connection: Connection, id: int) -> int | None:
    query = select(tournaments.c.revision).where(tournaments.c.id == min(id, LARGEST_ID))
    found: int | None = connection.scalar(query)
    return found


def progress(connection: Connection, ids: Collection[int]) -> tuple[int, int, float | None]:
    """Return how many pairings are decided, of how many, and the seconds for one of late."""
    own = pairings.outerjoin(matches, matches.c.id == pairings.c.match_id)
    query = select(matches.c.ended, pairings.c.verdict, matches.c.status).select_from(own)
    rows = connection.execute(query.where(pairings.c.tournament_id.in_(ids))).all()
    ends = sorted(
        ended for ended, verdict, status in rows if status == Status.FINISHED and not verdict
    )
    latest = ends[-_PACE_FROM:]
    pace = (latest[-1] - latest[0]) / (len(latest) - 1) if len(latest) > 1 else None
    return len(ends) + sum(bool(row[1]) for row in rows), len(rows), pace


def is_adopted(connection: Connection, id: int) -> bool:
    """Tell whether a hub has acted on the latest change."""
    same = tournaments.c.adopted == tournaments.c.revision
    return bool(connection.scalar(select(same).where(tournaments.c.id == id)))


def adopt(connection: Connection, seen: Iterable[Version]) -> None:
    for each in seen:
        _update(connection, each.id, adopted=each.revision)


def take_turn(connection: Connection) -> None:
    """Wait for any other organiser's transaction, on whatever hub."""
    singletons.reserve(connection, "tournaments", 0)


def add(connection: Connection, tournament: Tournament) -> None:
    (tournament.id,) = singletons.reserve(connection, "tournaments", 1)
    connection.execute(tournaments.insert(), _terms(tournament) | {"adopted": 0})
    put_entrants(connection, tournament)


def revise(connection: Connection, id: int) -> None:
    """Have every hub read the tournament anew, and none write to it until it has."""
    _update(connection, max(0, min(id, LARGEST_ID)), revision=tournaments.c.revision + 1)


def lock(connection: Connection, tournament: Tournament) -> bool:
    """Keep others from changing it in this transaction. Tell whether it is still as it was read."""
    same = tournaments.c.revision == tournament.revision
    return _update(connection, tournament.id, same, revision=tournament.revision)


def put_terms(connection: Connection, tournament: Tournament) -> None:
    _update(connection, tournament.id, **_terms(tournament))


def put_roll(connection: Connection, id: int, roll: Roll, absences: Sequence[Absence]) -> None:
    _update(connection, id, roll=msgspec.to_builtins(roll), absences=absences)


def finish(connection: Connection, id: int, note: str) -> None:
    _update(connection, id, stage=Stage.FINISHED.value, note=note)
    revise(connection, id)


def _terms(tournament: Tournament) -> dict[str, Any]:
    return {name: msgspec.to_builtins(getattr(tournament, name)) for name in _TERMS}


def _update(connection: Connection, id: int, /, *conditions: Any, **values: Any) -> bool:
    change = tournaments.update().where(tournaments.c.id == id, *conditions).values(values)
    return connection.execute(change).rowcount == 1


def put_entrants(connection: Connection, tournament: Tournament) -> None:
    connection.execute(entrants.delete().where(entrants.c.tournament_id == tournament.id))
    for_each = enumerate(tournament.entrants)
    if rows := [_entrant_row(tournament.id, index, entrant) for index, entrant in for_each]:
        upsert_many(connection, entrants, rows)


def put_entrant(connection: Connection, id: int, index: int, entrant: Entrant) -> None:
    upsert_many(connection, entrants, [_entrant_row(id, index, entrant)])


def _entrant_row(id: int, index: int, entrant: Entrant) -> Sequence[object]:
    withdrawn = entrant.withdrawn and entrant.withdrawn.value
    return id, index, entrant.name, entrant.identity.owner, withdrawn, entrant.identity.version


def put_pairings(connection: Connection, id: int, changed: Iterable[Pairing]) -> None:
    if rows := [_pairing_row(id, pairing) for pairing in changed]:
        upsert_many(connection, pairings, rows)


def _pairing_row(id: int, pairing: Pairing) -> Sequence[object]:
    row = id, pairing.number, pairing.round, _json(pairing.players), pairing.match
    more = pairing.opening, _json(pairing.events) if pairing.events else None
    if pairing.verdict is None:
        return *row, None, None, None, *more
    return *row, pairing.verdict.value, _json(pairing.points), pairing.reason, *more


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def drop_pairings(connection: Connection, id: int, dropped: Iterable[Pairing]) -> None:
    if numbers := [pairing.number for pairing in dropped]:
        mine = pairings.c.tournament_id == id
        connection.execute(pairings.delete().where(mine, pairings.c.number.in_(numbers)))


def begin(connection: Connection, tournament: Tournament, pairing: Pairing, begun: Pairing) -> None:
    """Give a pairing the match and the events of ``begun``, unless it has changed meanwhile."""
    where = {"tournament": tournament.id, "revision": tournament.revision}
    where |= {"pairing": pairing.number, "before": pairing.match or 0}
    values = {"match_id": begun.match, "events": _json(begun.events)}
    if connection.execute(_BEGIN, where | values).rowcount != 1:
        raise Refused(Reason.NO_SUCH_TABLE, "That pairing has changed.")


def abandon_held(connection: Connection, tournament: Tournament, now: float) -> None:
    """End those of a tournament's matches that have no room, and that no pairing waits for."""
    status = Status.PLAYING if tournament.by_day else Status.HELD
    own = (matches.c.status == status.value) & (matches.c.purpose == str(tournament.purpose))
    if connection.scalar(select(matches.c.id).where(own).limit(1)) is None:
        return
    wanted = select(pairings.c.match_id).where(
        pairings.c.tournament_id == tournament.id,
        pairings.c.verdict.is_(None) & pairings.c.match_id.is_not(None),
    )
    unwanted = own if tournament.stage.over else own & matches.c.id.not_in(wanted)
    if tournament.by_day:
        turns.abandon(
            connection, connection.scalars(select(matches.c.id).where(unwanted)).all(), now
        )
    else:
        abandoned = {"status": Status.ABANDONED.value, "ended": now}
        connection.execute(matches.update().where(unwanted).values(abandoned))


def add_ruling(connection: Connection, tournament: Tournament, ruling: Ruling) -> None:
    number = connection.scalar(select(func.count()).where(rulings.c.tournament_id == tournament.id))
    row = {"tournament_id": tournament.id, "number": number, **ruling._asdict()}
    connection.execute(upsert(connection, rulings), row)
