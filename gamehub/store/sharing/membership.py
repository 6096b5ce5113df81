"""A hub's row in ``hubs``: its right to write, and the record of its last commit."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, bindparam, false, select
from sqlalchemy.exc import DBAPIError

from gamehub.store import matches, singletons
from gamehub.store.database import Database
from gamehub.store.dialects import upsert
from gamehub.store.schema import hubs

_ASK_INTERVAL = 0.25
# The count is compared too, so that a database that has gone back in time is noticed.
_COUNT_COMMIT = (
    hubs.update()
    .where(hubs.c.id == bindparam("hub"), hubs.c.commits == bindparam("so_far"))
    .where(hubs.c.evicted == false())
    .values(commits=hubs.c.commits + 1)
)


class Evicted(Exception):
    """The hub's live matches are no longer as the database has them."""

    def __init__(self) -> None:
        super().__init__("this hub was taken for dead, or the database has lost commits")


def evict(connection: Connection, hub: int, date: float) -> int:
    """Bar a hub from writing, hold or interrupt its live matches, and count them."""
    # This waits for a commit that the hub has begun, so that its matches are seen below.
    connection.execute(hubs.update().where(hubs.c.id == hub).values(evicted=True))
    return matches.recover(connection, date, hub)


def is_evicted(connection: Connection, hub: int) -> bool:
    return connection.scalar(select(hubs.c.evicted).where(hubs.c.id == hub)) is not False


class Membership:
    """Its methods block, and are for one thread at a time."""

    def __init__(self, database: Database) -> None:
        self.hub = 0
        self.impatient = threading.Event()
        """Set it to let a commit in doubt fail: the hub is stopping, and tells no more moves."""
        self.barred = False
        """Set it to be `Evicted` without waiting for another hub to see to that."""
        self._database = database
        self._commits = 0

    def join(self, date: float) -> None:
        """Gain the right to write, with no live match. Again after `Evicted`, too."""
        with self._database.writing() as connection:
            hub = self.hub or singletons.reserve(connection, "hubs", 1)[0]
            row = {"id": hub, "commits": 0, "evicted": False}
            connection.execute(upsert(connection, hubs), row)
            matches.recover(connection, date, hub)
        self.hub, self._commits, self.barred = hub, 0, False

    def leave(self, date: float) -> None:
        with self._database.writing() as connection:
            evict(connection, self.hub, date)
            connection.execute(hubs.delete().where(hubs.c.id == self.hub))

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Like `Database.writing`, but an exception means that nothing was written.

        If the link breaks during the commit, this waits until the database can say how it went.
        """
        if self.barred:
            raise Evicted
        committing = False
        try:
            with self._database.writing() as connection:
                values = {"hub": self.hub, "so_far": self._commits}
                if connection.execute(_COUNT_COMMIT, values).rowcount != 1:
                    raise Evicted
                yield connection
                committing = True
        except DBAPIError:
            if not (committing and self._was_committed()):
                raise
        self._commits += 1

    def _was_committed(self) -> bool:
        # FOR UPDATE waits for the transaction in doubt, in case the server is still at it.
        query = select(hubs.c.commits).where(hubs.c.id == self.hub).with_for_update()
        while True:
            try:
                with self._database.writing() as connection:
                    return bool(connection.scalar(query) == self._commits + 1)
            except DBAPIError:
                if self.impatient.wait(_ASK_INTERVAL):
                    return False
