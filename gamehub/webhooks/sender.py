"""Bringing one receiver all that the store says it is owed."""

from collections.abc import Iterable
from typing import Any

import msgspec
from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.interfaces import IDelayedCall, IReactorTime
from twisted.logger import Logger

from gamehub.store import deliveries, history
from gamehub.store.service import Store, StoreFailed
from gamehub.webhooks.receiver import Receiver, Undelivered

AT_ONCE = 8

_log = Logger()
_LONGEST_RETRY = 600
_LONGEST_PAUSE = 60
# Only a look finds what another hub left undelivered.
_LOOK_INTERVAL = 30
# What a delivery's reads and writes may take, besides its POST.
_MARGIN = 5


def _back_off(failures: int, longest: float) -> float:
    """Return 1, 2, 4... seconds."""
    return min(2.0 ** min(failures - 1, 32), longest)


def _bodies(connection: Connection, match_ids: Iterable[int]) -> dict[int, bytes]:
    found = filter(None, (history.load(connection, match_id) for match_id in match_ids))
    return {match.id: msgspec.json.encode(match.to_json(steps)) for match, steps in found}


class Sender(Service):
    """Sends in rounds of at most `AT_ONCE`. Play never waits for it."""

    def __init__(self, clock: IReactorTime, store: Store, receiver: Receiver, name: str) -> None:
        self.setName(name)
        self.receiver = receiver
        self._clock = clock
        self._store = store
        self._round: Deferred[Any] | None = None
        self._timer: IDelayedCall | None = None
        self._posts: list[Deferred[None]] = []
        self._nudged = False
        self._failed_rounds = 0
        self._trouble: str | None = None

    def startService(self) -> None:
        super().startService()
        self._timer = self._clock.callLater(0, self._begin_round)

    def stopService(self) -> Deferred[Any] | None:
        """Break off the POSTs under way. They are due again at the next start."""
        super().stopService()
        if self._timer is not None and self._timer.active():
            self._timer.cancel()
        for post in self._posts:
            post.cancel()
        return self._round

    def nudge(self) -> None:
        """Look now, unless the receiver is being left to recover."""
        self._nudged = True
        if self._timer is not None and self._timer.active() and not self._failed_rounds:
            self._timer.reset(0)

    def _begin_round(self) -> None:
        self._round = Deferred.fromCoroutine(self._run_round())

    async def _run_round(self) -> None:
        self._nudged = False
        pause: float = _MARGIN
        try:
            pause = await self._send_due()
        except StoreFailed:
            pass
        except Exception:
            _log.failure("in {name}", name=self.name)
        if self.running:
            hurry = self._nudged and not self._failed_rounds
            self._timer = self._clock.callLater(0 if hurry else pause, self._begin_round)

    async def _send_due(self) -> float:
        """Return the seconds until there may be more to do."""
        store, target = self._store, self.receiver.target
        due = await store.read(deliveries.next_due, target)
        now = self._clock.seconds()
        if due is None or due > now:
            self._failed_rounds = 0
            return _LOOK_INTERVAL if due is None else min(due - now, _LOOK_INTERVAL)
        until = now + self.receiver.timeout + _MARGIN
        attempts = await store.write(deliveries.take, target, now, until, AT_ONCE)
        bodies = await store.read(_bodies, attempts)
        sends = [self._send(match, bodies[match], attempts[match]) for match in sorted(attempts)]
        retries = dict(await gatherResults([Deferred.fromCoroutine(send) for send in sends]))
        self._posts.clear()
        await store.write(deliveries.settle, target, retries)
        # A receiver that refuses a whole round is down, and a backlog must not hammer it.
        # One that refuses a few matches goes on getting the others at once.
        down = len(retries) == AT_ONCE and None not in retries.values()
        self._failed_rounds = self._failed_rounds + 1 if down else 0
        return _back_off(self._failed_rounds, _LONGEST_PAUSE) if down else 0

    async def _send(self, match_id: int, body: bytes, attempt: int) -> tuple[int, float | None]:
        """Return the id, and when to try again unless the match has been received."""
        if self.running:
            self._posts.append(Deferred.fromCoroutine(self.receiver.post(body)))
            try:
                await self._posts[-1]
            except Undelivered as error:
                if self.running:
                    self._report(str(error))
                    return match_id, self._clock.seconds() + _back_off(attempt, _LONGEST_RETRY)
            else:
                self._report(None)
                return match_id, None
        return match_id, self._clock.seconds()

    def _report(self, trouble: str | None) -> None:
        if trouble and trouble != self._trouble:
            _log.warn("{name} failed, and will be retried: {why}", name=self.name, why=trouble)
        elif self._trouble and not trouble:
            _log.info("{name} works again", name=self.name)
        self._trouble = trouble
