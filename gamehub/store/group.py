"""The writes that share one commit."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection
from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from gamehub.store import matches
from gamehub.store.database import Database, Transaction

Results = dict[Deferred[Any], Any]
"""Each write's result or Failure."""
Job = tuple[Callable[[Connection], Any], Deferred[Any]]
BulkQuery = Callable[[Connection, Sequence[Any]], Sequence[Any]]
"""Writes any number of items, and returns a result for each."""


class Item(NamedTuple):
    query: BulkQuery
    value: Any
    done: Deferred[Any]


class Group:
    def __init__(self) -> None:
        self.steps: list[matches.StepRow] = []
        self.movers: list[Deferred[None]] = []
        self.items: list[Item] = []
        self.jobs: list[Job] = []

    @property
    def waiting(self) -> list[Deferred[Any]]:
        """Those who wait for anything but a step."""
        return [item.done for item in self.items] + [done for _, done in self.jobs]

    def commit(self, database: Database, begin: Callable[[], Transaction]) -> Results:
        """Write the group, in the writer's thread.

        A write that raises an error of its own is left out and the others are written again.
        """
        failed: Results = {}
        parts = self._parts()
        while True:
            results: Results = {}
            running = None
            try:
                with begin() as connection:
                    if self.steps:
                        matches.append(connection, self.steps)
                    for running in parts:
                        answers = running[0].query(connection, [item.value for item in running])
                        results.update(zip((item.done for item in running), answers, strict=True))
                    running = None
                return results | failed
            except Exception as error:
                if database.is_conflict(error):
                    continue
                if running is None or database.is_outage(error):
                    raise
                index = next(n for n, part in enumerate(parts) if part is running)
                if len(running) == 1:
                    failed[parts.pop(index)[0].done] = Failure()
                else:
                    # Halving finds the one that is at fault.
                    half = len(running) // 2
                    parts[index : index + 1] = running[:half], running[half:]

    def _parts(self) -> list[list[Item]]:
        """Return what to give to each call of a query."""
        alike: dict[BulkQuery, list[Item]] = {}
        for item in self.items:
            alike.setdefault(item.query, []).append(item)
        return [*alike.values(), *([Item(_run_jobs, job, done)] for job, done in self.jobs)]


def _run_jobs(connection: Connection, jobs: Sequence[Callable[[Connection], Any]]) -> list[Any]:
    return [job(connection) for job in jobs]
