"""The versions of hosted bots, and what they printed in their matches."""

from collections.abc import Sequence
from enum import StrEnum
from hashlib import sha256
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import BOT_SUFFIX, Identity, bot_key, scrub
from gamehub.store import notices, singletons, teams
from gamehub.store.dialects import upsert
from gamehub.store.records import Status
from gamehub.store.schema import (
    accounts,
    assignments,
    bot_logs,
    entrants,
    matches,
    seats,
    tournaments,
    versions,
    yardsticks,
)

MOST_TESTING = 3
KEPT_VERSIONS, KEPT_BYTES = 50, 50 << 20
"""Of one account's sources. Beyond either, the oldest that nothing needs are deleted."""
KEPT_LOGS = 1000

_FACTS = select(
    *(each for each in versions.columns if each.name not in ("log", "source")),
    versions.c.source.is_not(None).label("kept"),
)


class Readiness(StrEnum):
    TESTING = "testing"
    READY = "ready"
    FAILED = "failed"


class Upload(NamedTuple):
    file: str
    source: bytes
    speaks: str


class Version(NamedTuple):
    bot: Identity
    game: str
    number: int
    status: Readiness
    file: str
    digest: str
    size: int
    speaks: str
    created: float
    author: str
    comparison: int | None
    """The series in which it was last compared with another version."""
    kept: bool
    """Whether its source is still there."""

    @property
    def playable(self) -> bool:
        return self.kept and self.status is Readiness.READY


def bot_of(connection: Connection, account: Identity) -> Identity:
    """Return the hosted bot that an account hands in: its team's, or else its own."""
    return teams.of(connection, [account]).get(account, account).bot


def bot_named(connection: Connection, name: str) -> Identity | None:
    """Return the hosted bot that has this name in any spelling, if one has been handed in."""
    if not (key := bot_key(name).removesuffix(BOT_SUFFIX)):
        return None
    row = connection.execute(
        select(*accounts.c["name", "id"]).where(accounts.c.fold == key)
    ).first()
    bot = Identity.account(*row).bot if row else None
    return bot if bot and connection.scalar(select(func.count()).where(_of(bot))) else None


def every(connection: Connection, owner: str | None = None) -> list[Version]:
    """Return all of one bot's versions; or, of every bot, those that are kept. Oldest first."""
    chosen = versions.c.source.is_not(None) if owner is None else versions.c.owner == owner
    return [*map(_version, connection.execute(_FACTS.where(chosen).order_by(versions.c.number)))]


def of(connection: Connection, bot: Identity, game: str) -> list[Version]:
    return [each for each in every(connection, bot.owner) if each.game == game]


def playing(connection: Connection, bot: Identity, game: str) -> Version | None:
    return next((each for each in of(connection, bot, game)[::-1] if each.playable), None)


def log(connection: Connection, version: Version) -> str:
    return connection.scalar(select(versions.c.log).where(_is(version))) or ""


def source(connection: Connection, version: Version) -> bytes | None:
    found: bytes | None = connection.scalar(select(versions.c.source).where(_is(version)))
    return found


def add(connection: Connection, author: Identity, game: str, upload: Upload, now: float) -> Version:
    """Store the next version of an account's bot, which then waits for its test."""
    singletons.reserve(connection, "versions", 0)  # Its lock has two hubs number them in turn.
    if not connection.scalar(select(accounts.c.id).where(accounts.c.id == author.account_id)):
        raise Refused(Reason.FORBIDDEN, "Only an account can hand in a bot.")
    bot = bot_of(connection, author)
    earlier = every(connection, bot.owner)
    if sum(each.status is Readiness.TESTING for each in earlier) >= MOST_TESTING:
        message = f"{MOST_TESTING} of your versions are waiting for their tests; try again later."
        raise Refused(Reason.BUSY, message)
    number = max((each.number for each in earlier if each.game == game), default=0) + 1
    digest = sha256(upload.file.encode() + b"\0" + upload.source).hexdigest()
    row = {"owner": bot.owner, "game": game, "number": number, "name": bot.name, "log": ""}
    row |= {"status": Readiness.TESTING.value, "digest": digest, "size": len(upload.source)}
    row |= {"created": now, "author": author.name, **upload._asdict()}
    connection.execute(versions.insert(), row)
    _prune(connection, bot)
    notices.post(connection, notices.Change.BOTS, bot.owner)
    return of(connection, bot, game)[-1]


def judge(connection: Connection, version: Version, passed: bool, text: str) -> None:
    """Record how a version's test went, unless another runner has."""
    status = Readiness.READY if passed else Readiness.FAILED
    change = versions.update().where(_is(version), versions.c.status == Readiness.TESTING.value)
    connection.execute(change.values(status=status.value, log=_storable(text)))
    notices.post(connection, notices.Change.BOTS, version.bot.owner)


def restore(connection: Connection, author: Identity, old: Version, now: float) -> Version:
    """Go back to an earlier version, by handing it in again as one that needs no test."""
    if not (old.playable and (contents := source(connection, old)) is not None):
        raise Refused(Reason.BUSY, f"Version {old.number} cannot play.")
    new = add(connection, author, old.game, Upload(old.file, contents, old.speaks), now)
    judge(connection, new, True, f"This is version {old.number} again.\n")
    return new._replace(status=Readiness.READY)


def set_comparison(connection: Connection, version: Version, series: int) -> None:
    connection.execute(versions.update().where(_is(version)).values(comparison=series))


def forget(connection: Connection, bot: Identity) -> None:
    connection.execute(versions.delete().where(_of(bot)))
    connection.execute(bot_logs.delete().where(bot_logs.c.owner == bot.owner))
    notices.post(connection, notices.Change.BOTS, bot.owner)


def _prune(connection: Connection, bot: Identity) -> None:
    kept = sorted((v for v in every(connection, bot.owner) if v.kept), key=lambda v: v.created)
    count, size = len(kept), sum(each.size for each in kept)
    if count <= KEPT_VERSIONS and size <= KEPT_BYTES:
        return
    needed = _in_use(connection, bot) | {*{v.game: v.number for v in kept if v.playable}.items()}
    for each in kept:
        spare = (each.game, each.number) not in needed and each.status is not Readiness.TESTING
        if spare and (count > KEPT_VERSIONS or size > KEPT_BYTES):
            connection.execute(versions.update().where(_is(each)).values(source=None, log=""))
            count, size = count - 1, size - each.size


def _in_use(connection: Connection, bot: Identity) -> set[tuple[str, int]]:
    """Return the games and numbers of the versions that a match or a tournament may yet need."""
    seated = select(matches.c.game, seats.c.version).where(
        matches.c.status.in_([Status.PLAYING.value, Status.HELD.value]),
        seats.c.match_id == matches.c.id,
        seats.c.owner == bot.owner,
    )
    # An organiser can have a finished tournament's matches played again, if it is listed.
    entered = select(tournaments.c.game, entrants.c.version).where(
        entrants.c.tournament_id == tournaments.c.id,
        entrants.c.owner == bot.owner,
        tournaments.c.listed | tournaments.c.stage.in_(["running", "paused"]),
    )
    measuring = select(assignments.c.game, yardsticks.c.version).where(
        yardsticks.c.assignment_id == assignments.c.id, yardsticks.c.owner == bot.owner
    )
    return {(game, n) for game, n in connection.execute(seated.union(entered, measuring))}


def put_log(connection: Connection, bot: Identity, match_id: int, seat: int, text: str) -> None:
    row = {"owner": bot.owner, "match_id": match_id, "seat": seat, "text": _storable(text)}
    connection.execute(upsert(connection, bot_logs), row)
    own = bot_logs.c.owner == bot.owner
    newest = select(bot_logs.c.match_id).where(own).order_by(bot_logs.c.match_id.desc())
    if too_old := connection.scalar(newest.offset(KEPT_LOGS).limit(1)):
        connection.execute(bot_logs.delete().where(own, bot_logs.c.match_id <= too_old))


def match_log(connection: Connection, bot: Identity, match_id: int, seat: int) -> str | None:
    query = select(bot_logs.c.text).filter_by(owner=bot.owner, match_id=match_id, seat=seat)
    found: str | None = connection.scalar(query)
    return found


def _storable(text: str) -> str:
    return scrub(text).replace("\0", "\N{REPLACEMENT CHARACTER}")


def _of(bot: Identity) -> ColumnElement[bool]:
    return versions.c.owner == bot.owner


def _is(version: Version) -> ColumnElement[bool]:
    same_game = _of(version.bot) & (versions.c.game == version.game)
    return same_game & (versions.c.number == version.number)


def _version(row: Sequence[Any]) -> Version:
    owner, game, number, name, status, *rest, kept = row
    facts: list[Any] = [*rest, bool(kept)]
    return Version(Identity(name, owner, number), game, number, Readiness(status), *facts)
