"""The writes that share one commit."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import Connection
from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from gamehub.store import matches
from gamehub.store.database import Database, Transaction

Results = dict[Deferred[Any], Any]
"""Each job's result or Failure."""


class Group:
    def __init__(self) -> None:
        self.steps: list[matches.StepRow] = []
        self.movers: list[Deferred[None]] = []
        self.jobs: list[tuple[Callable[[Connection], Any], Deferred[Any]]] = []

    def __len__(self) -> int:
        return len(self.steps) + len(self.jobs)

    def commit(self, database: Database, begin: Callable[[], Transaction]) -> Results:
        """Write the group, in the writer's thread.

        A job that raises an error of its own is left out and the others are written again.
        """
        failed: Results = {}
        while True:
            results, running = {}, None
            try:
                with begin() as connection:
                    if self.steps:
                        matches.append(connection, self.steps)
                    for job, running in self.jobs:
                        if running not in failed:
                            results[running] = job(connection)
                    running = None
                return results | failed
            except Exception as error:
                if database.is_conflict(error):
                    continue
                if running is None or database.is_outage(error):
                    raise
                failed[running] = Failure()
