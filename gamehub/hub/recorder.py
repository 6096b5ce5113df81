"""Writing this hub's matches to the store."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Any, NamedTuple

from sqlalchemy import Connection
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.timing import wall_time
from gamehub.hub.requests import Write
from gamehub.hub.spec import MatchSpec
from gamehub.store import matches
from gamehub.store.records import Match, Step
from gamehub.store.service import Store, StoreFailed


class Recorder:
    def __init__(self, clock: IReactorTime, store: Store, patience: float) -> None:
        self.webhooks: Sequence[str] = ()
        """The targets to which every finished match is owed."""
        self.moves = 0
        """How many moves have been stored."""
        self.append = store.append
        self._clock = clock
        self._store = store
        self._patience = patience

    @property
    def now(self) -> float:
        """The date for what is stored."""
        return wall_time(self._clock)

    def start(self, match: Match, steps: list[Step], spec: MatchSpec) -> Deferred[None]:
        start = _Start(match, steps, spec.record, self._store.hub)
        if spec.continues is None:
            return self._store.write_in_bulk(_start_all, start)
        return self._store.write(_resume, start)

    def finish(self, match: Match, number: int, last: Step) -> Deferred[Match]:
        """Store a match's last step and its result. Fire with the match and its new ratings."""
        ending = matches.Ending(match, matches.step_row(match.id, number, last), self.webhooks)
        return self._store.write_in_bulk(matches.finish_all, ending, urgent=True)

    def truncate(self, match: Match, kept: int) -> Deferred[None]:
        return self._store.write(matches.truncate, match.id, kept)

    def suspend(self, match: Match) -> Deferred[None]:
        """Store that a match is held or interrupted, unless another hub has taken it up."""
        return self._store.write(matches.suspend, match, self._store.hub)

    def suspend_later(self, match: Match) -> None:
        """Do `suspend` once the store works. If the hub stops first, its next start does that."""
        retrying = self._store.retry(partial(self.suspend, match), inf)
        Deferred.fromCoroutine(retrying).addErrback(lambda failure: failure.trap(StoreFailed))

    async def retry(self, write: Write) -> Any:
        """Repeat a write that has failed, for as long as a move may wait."""
        return await self._store.retry(write, self._clock.seconds() + self._patience)


class _Start(NamedTuple):
    match: Match
    steps: list[Step]
    record: Callable[[Connection, int], object] | None
    hub: int


def _start_all(connection: Connection, starts: Sequence[_Start]) -> list[None]:
    matches.start_all(connection, [each.match for each in starts], starts[0].hub)
    for match, steps, record, _ in starts:
        if steps:
            rows = [matches.step_row(match.id, *each) for each in enumerate(steps)]
            matches.append(connection, rows)
        if record is not None:
            record(connection, match.id)
    return [None] * len(starts)


def _resume(connection: Connection, start: _Start) -> None:
    matches.resume(connection, start.match.id, len(start.steps), start.hub)
    if start.record is not None:
        start.record(connection, start.match.id)
