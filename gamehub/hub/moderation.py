"""The service that keeps the restrictions up to date, enforces them, and lets people set them."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lock import Lock
from gamehub.foundation.names import Identity, name_key
from gamehub.foundation.timing import wall_time
from gamehub.hub import powers
from gamehub.hub.admission import origin
from gamehub.hub.powers import Target
from gamehub.hub.rates import Allowances, Attempts
from gamehub.hub.restrictions import Restrictions
from gamehub.store import addresses, audit, blocks, notices, sanctions
from gamehub.store.notices import Change, Notice
from gamehub.store.sanctions import Penalty, Sanction, check_nameable, network_of
from gamehub.store.service import Store, StoreFailed

if TYPE_CHECKING:
    from gamehub.hub.room import Room

MOST_BLOCKS = 200

_log = Logger()
_T = TypeVar("_T")
_POLL_INTERVAL = 0.5
_EXPELLING = {Change.SANCTIONS, Change.KICK, Change.LAPSE}
_MOST_PASSING_BLOCKERS = 10_000


class Subject(Protocol):
    """A connection or a player."""

    @property
    def identity(self) -> Identity | None: ...
    @property
    def address(self) -> str | None: ...
    @property
    def credential(self) -> str | None: ...


Judge = Callable[[Subject], Refused | None]
"""Returns why somebody must go, if they must."""


class _News(NamedTuple):
    seen: int
    notices: list[Notice]
    sanctions: list[Sanction] | None
    blocks: dict[str, blocks.Blocked] | None


def _news(connection: Connection, seen: int | None, now: float) -> _News:
    """Read what has changed since the notice ``seen``, or with None all there is."""
    new = [] if seen is None else notices.after(connection, seen)
    changes = set(Change) if seen is None else {notice.change for notice in new}
    return _News(
        notices.latest(connection) if seen is None else new[-1].id if new else seen,
        new,
        sanctions.in_force(connection, now) if Change.SANCTIONS in changes else None,
        blocks.every(connection) if Change.BLOCKS in changes else None,
    )


class Moderation(Service):
    """Every change goes through the store, so one from a command or another hub is no different.

    ``by`` is the moderator who acts. A change is in force on this hub when its call returns.
    """

    name = "moderation"

    def __init__(self, clock: IReactorTime, store: Store, config: Config) -> None:
        self.restrictions = Restrictions(clock, config.accounts.required)
        self.check = self.restrictions.check
        self.blocks = self.restrictions.blocks
        self.enforcers: list[Callable[[Judge], None]] = []
        """After a change, each is to expel those of its own against whom the judge finds."""
        self.lapse_observers: list[Callable[[set[str]], None]] = []
        """Each is given the owners of removed accounts, and the credentials of ended logins."""
        self.followers: list[Callable[[list[Notice]], Awaitable[None]]] = []
        """At every `refresh`, each is given the new notices, if only none."""
        self.poll = LoopingCall(lambda: Deferred.fromCoroutine(self.refresh()))
        self.poll.clock = self._clock = clock
        self._store = store
        self._seen: int | None = None
        self._refreshing = Lock()
        self._refresh_waits = False
        self._block_changes = Allowances(1, 50)
        self._noted = Attempts(1, 3600)

    def startService(self) -> None:
        super().startService()
        # Nobody is connected yet, so the reactor can afford to wait; and nobody slips in first.
        with self._store.database.reading() as connection:
            self._adopt(_news(connection, None, wall_time(self._clock)))
        self.poll.start(_POLL_INTERVAL, now=False)

    def stopService(self) -> None:
        super().stopService()
        if self.poll.running:
            self.poll.stop()

    async def refresh(self) -> None:
        """Act on all that has been committed. In an outage, what is known stays in force."""
        async with self._refreshing:
            with _log.failuresHandled("while looking for bans"), suppress(StoreFailed):
                news = await self._store.read(_news, self._seen, wall_time(self._clock))
                self._adopt(news)
                for follower in self.followers:
                    await follower(news.notices)

    def refresh_soon(self) -> None:
        """Do not wait for the next poll. However often this is called, one refresh waits."""

        async def refresh() -> None:
            async with self._refreshing:
                self._refresh_waits = False
            if self.running:
                await self.refresh()

        if not self._refresh_waits:
            self._refresh_waits = True
            Deferred.fromCoroutine(refresh())

    def _adopt(self, news: _News) -> None:
        self._seen = news.seen
        if news.sanctions is not None:
            self.restrictions.set_sanctions(news.sanctions)
        if news.blocks is not None:
            self.restrictions.stored_blocks = news.blocks
        for notice in news.notices:
            if notice.change is Change.LAPSE:
                self.restrictions.lapse(notice.subject, notice.text)
        if lapsed := {notice.subject for notice in news.notices if notice.change is Change.LAPSE}:
            for observer in self.lapse_observers:
                observer(lapsed)
        if self.running and {each.change for each in news.notices} & _EXPELLING:
            self._enforce({n.subject: n.text for n in news.notices if n.change is Change.KICK})

    def _enforce(self, kicks: dict[str, str]) -> None:
        def judge(subject: Subject) -> Refused | None:
            identity = subject.identity
            try:
                self.check(identity, subject.address, subject.credential)
            except Refused as refusal:
                return refusal
            text = kicks.get(name_key(identity.name)) if kicks and identity else None
            return Refused(Reason.BANNED, text) if text else None

        for enforcer in self.enforcers:
            with _log.failuresHandled("while enforcing a ban"):
                enforcer(judge)

    # What a player can do

    def blocked(self, identity: Identity) -> list[str]:
        return sorted(self.restrictions.blocked_by(identity).values(), key=name_key)

    async def block(self, identity: Identity, name: str) -> None:
        check_nameable(name)
        if name_key(name) == name_key(identity.name):
            raise Refused(Reason.BAD_NAME, "You cannot block yourself.")
        if len(self.restrictions.blocked_by(identity)) >= MOST_BLOCKS:
            raise Refused(Reason.RATE_LIMITED, f"You can block at most {MOST_BLOCKS} names.")
        if identity.verified:
            await self._store_block(blocks.add, identity, name)
            return
        passing = self.restrictions.passing_blocks
        passing.setdefault(identity.owner, {})[name_key(name)] = name
        if len(passing) > _MOST_PASSING_BLOCKERS:
            del passing[next(iter(passing))]

    async def unblock(self, identity: Identity, name: str) -> None:
        check_nameable(name)
        if identity.verified:
            await self._store_block(blocks.remove, identity, name)
        else:
            self.restrictions.blocked_by(identity).pop(name_key(name), None)

    def forget_blocks(self, identity: Identity) -> None:
        """A guest or an unverified name has gone, and the name may be another's next."""
        self.restrictions.passing_blocks.pop(identity.owner, None)

    async def _store_block(self, query: Callable[..., None], blocker: Identity, name: str) -> None:
        if not self._block_changes.take(blocker.owner, self._clock.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You are changing your blocks too often.")
        await self._store.write(query, blocker, name)
        await self.refresh()

    # What a moderator can do

    async def ban(
        self, by: Identity, who: str, seconds: float | None = None, reason: str = ""
    ) -> Sanction:
        terms = Penalty.BAN, who, seconds, reason
        return await self.act(by, sanctions.impose, *terms, on=Target(expelled=who))

    async def unban(self, by: Identity, who: str) -> None:
        # Lifting the ban of an address is no deed against anybody who uses that.
        target = Target() if network_of(who.strip()) else Target(who)
        await self.act(by, sanctions.lift, Penalty.BAN, who, on=target)

    async def mute(
        self, by: Identity, name: str, seconds: float | None = None, reason: str = ""
    ) -> Sanction:
        terms = Penalty.MUTE, name, seconds, reason
        return await self.act(by, sanctions.impose, *terms, on=Target(name))

    async def unmute(self, by: Identity, name: str) -> None:
        await self.act(by, sanctions.lift, Penalty.MUTE, name, on=Target(name))

    async def kick(self, by: Identity, name: str, reason: str = "") -> None:
        await self.act(by, sanctions.kick, name, reason, on=Target(expelled=name))

    async def stop(self, by: Identity, room: "Room", reason: str = "") -> None:
        """Break a match off with no result."""
        await self.check_may(by, Target(players=room.match.players))
        await room.interrupt()
        detail = reason[: sanctions.LONGEST_REASON]
        await self.act(by, audit.record, "stop", f"match {room.id}", detail, on=Target())

    async def act(self, by: Identity, query: Callable[..., _T], *values: Any, on: Target) -> _T:
        """Write ``query(connection, moderator's name, now, *values)``, if `powers` allows it."""
        now = wall_time(self._clock)

        def run(connection: Connection) -> _T:
            powers.check_moderator(connection, by)
            return query(connection, by.name, now, *values)

        await self.check_may(by, on)
        result = await self._store.write(run)
        await self.refresh()
        return result

    async def check_may(self, by: Identity, target: Target) -> None:
        """Raise `Refused` unless `powers` lets ``by`` act on ``target``."""
        present: set[tuple[Identity, str]] = set()

        def count(subject: Subject) -> None:
            if subject.identity and subject.address:
                present.add((subject.identity, subject.address))

        self.check(by)
        if target.expelled:
            for enforcer in self.enforcers:
                enforcer(count)
        await self._store.read(powers.check, by, target, present)

    def note_address(self, account: Identity, address: str | None) -> None:
        """Store where an account uses the pages, so that `powers` knows it when it has gone."""
        if address is None or origin(address) is None:
            return
        key = account.owner, address
        if self._noted.take(key, self._clock.seconds()):
            noting = self._store.write(addresses.note, account, address, wall_time(self._clock))
            noting.addErrback(lambda _: self._noted.refund(key))

    async def sanctions(self) -> list[Sanction]:
        return await self._store.read(sanctions.in_force, wall_time(self._clock))

    async def log(self, before: int | None = None, limit: int = 100) -> list[audit.Entry]:
        return await self._store.read(audit.newest, before, limit)
