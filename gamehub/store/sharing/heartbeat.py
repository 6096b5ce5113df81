"""Showing that this hub is alive, noticing those that are not, and competing for roles."""

import time
import zlib
from collections.abc import Callable, Set
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import Connection, select, text
from sqlalchemy.exc import OperationalError, SQLAlchemyError

from gamehub.store.matches import NO_HUB
from gamehub.store.postgres import PostgreSQL, locked, try_lock
from gamehub.store.records import Status
from gamehub.store.schema import matches
from gamehub.store.sharing.membership import evict, is_evicted

GRACE = 3.0
"""The seconds in which a hub must take its lock again. A restart of the server frees them all."""

SILENCE = 5
"""The seconds after which the server frees the locks of a hub that is frozen or cut off."""

_UNLOCK = text("SELECT pg_advisory_unlock(to_regclass('hubs')::oid::int, CAST(:key AS int))")
_BUSY_HUBS = (
    select(matches.c.hub)
    .where(matches.c.status == Status.PLAYING.value, matches.c.hub > NO_HUB)
    .distinct()
)


@dataclass(frozen=True, slots=True)
class Bid:
    wanted: frozenset[str]
    essential: frozenset[str]
    """Those without which this hub is to have no other role."""
    unfit: frozenset[str]
    """Those that it takes only if they stay free for longer than any hub offers them."""
    offered: frozenset[str]
    """Those that it leaves unlocked for now, and keeps only if no other hub takes them."""


@dataclass(frozen=True, slots=True)
class Report:
    roles: frozenset[str]
    """The roles that this hub is to play."""
    locked: frozenset[str]
    """The roles that no other hub can have."""
    recovered: int
    """How many matches of dead hubs have just been held or interrupted."""
    evicted: bool
    """Whether this hub has itself been taken for dead."""


class Heartbeat:
    """Holds this hub's advisory locks, on a session of its own. Its methods block."""

    def __init__(self, database: PostgreSQL, date: Callable[[], float]) -> None:
        self._database = database
        self._date = date
        self._session: Connection | None = None
        self._missing_since: dict[int, float] = {}
        self._free_since: dict[str, float] = {}
        self._locked_roles: set[str] = set()
        self._roles: set[str] = set()
        self._reconnected: float | None = None
        self._first_session = True

    def sweep(self) -> int:
        """Settle the matches of the hubs that are dead already, and count them."""
        with self._database.session() as session:
            if not (suspects := _missing(session)):
                return 0
            time.sleep(GRACE)
            return sum(self._evict(hub) for hub in suspects & _missing(session))

    def poll(self, hub: int, bid: Bid, now: float) -> Report | None:
        """Call this every second. It gives None while an old session still holds our lock."""
        try:
            session = self._session or self._connect(hub, now)
            if session is None:
                return None
            # Before looking for the dead: whoever had a role that we now get is then among them.
            self._compete(session, bid, now)
            recovered = self._evict_overdue(_missing(session), now)
            if not self._missing_since:
                # Only now can the players continue the matches that they had with the last holder.
                self._roles |= self._locked_roles
            roles, locks = frozenset(self._roles), frozenset(self._locked_roles)
            return Report(roles, locks, recovered, is_evicted(session, hub))
        except SQLAlchemyError:
            self.close()
            raise

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            with suppress(SQLAlchemyError):
                session.close()

    def _connect(self, hub: int, now: float) -> Connection | None:
        self._session = session = self._database.session()
        session.exec_driver_sql(f"SET idle_session_timeout = '{SILENCE}s'")
        if not try_lock(session, hub):
            self.close()
            return None
        self._missing_since, self._locked_roles = {}, set()
        self._reconnected, self._first_session = None if self._first_session else now, False
        return session

    def _compete(self, session: Connection, bid: Bid, now: float) -> None:
        wanted, mine = bid.wanted - bid.offered, self._locked_roles
        # Our own lock, if this poll is about to free it, must not pass for another hub's.
        taken = locked(session) - set(map(_key, mine)) if bid.unfit else set()
        free = [role for role in bid.unfit if _key(role) not in taken]
        self._free_since = {role: self._free_since.get(role, now) for role in free}
        unclaimed = {role for role in free if now >= self._free_since[role] + 2 * GRACE}
        wanted -= bid.unfit - self._roles - mine - unclaimed
        # After a restart of the server, whoever had a role gets the first chance at it.
        if self._reconnected is not None and now < self._reconnected + GRACE:
            wanted &= self._roles
        mine.update(role for role in (wanted & bid.essential) - mine if _take(session, role))
        if not bid.essential <= mine:
            wanted &= bid.essential
        mine.update(role for role in sorted(wanted - mine) if _take(session, role))
        for role in mine - wanted:
            session.execute(_UNLOCK, {"key": _key(role)})
            mine.remove(role)
        self._roles &= mine | bid.offered.intersection(free)

    def _evict_overdue(self, missing: Set[int], now: float) -> int:
        self._missing_since = {hub: self._missing_since.get(hub, now) for hub in missing}
        overdue = [hub for hub, since in self._missing_since.items() if now >= since + GRACE]
        return sum(self._evict(hub) for hub in overdue)

    def _evict(self, hub: int) -> int:
        # A hub that froze in mid-commit has its row for a while yet, and we must not fall silent.
        with suppress(OperationalError):
            with self._database.writing() as connection:
                connection.exec_driver_sql("SET LOCAL lock_timeout = '500ms'")
                recovered = evict(connection, hub, self._date())
            self._missing_since.pop(hub, None)
            return recovered
        return 0


def _missing(session: Connection) -> set[int]:
    """Return the hubs that have live matches and no lock."""
    return set(session.scalars(_BUSY_HUBS)) - locked(session)


def _key(role: str) -> int:
    """Hubs' numbers are positive, so roles take the negative keys."""
    return -1 - (zlib.crc32(role.encode()) >> 1)


def _take(session: Connection, role: str) -> bool:
    return try_lock(session, _key(role))
