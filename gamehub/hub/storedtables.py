"""Keeping private tables and challenges in the store, and loading them when somebody comes."""

from collections import deque

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import NONE
from gamehub.foundation.timing import wall_time
from gamehub.hub.players import Player
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.hub.table import Invitation, OpenTable, Table
from gamehub.interfaces import IGame
from gamehub.store import waiting
from gamehub.store.service import Store, StoreFailed
from gamehub.store.waiting import StoredTable

PRIVATE_TABLE_LIFE = 24 * 3600
_CHALLENGE_LIFE = 3600


class StoredTables:
    """While the store fails, a table lasts only as long as the hub."""

    def __init__(self, clock: IReactorTime, store: Store) -> None:
        self._clock = clock
        self._store = store
        self._closed: deque[int] = deque(maxlen=1000)
        """A read may still find the row of a table that has just been closed."""

    def save(self, table: OpenTable | Invitation) -> Deferred[None]:
        spec, now, table.stored = table.spec, wall_time(self._clock), True
        if isinstance(table, OpenTable):
            seat, guest, key, life = table.host_seat, None, table.key, PRIVATE_TABLE_LIFE
        else:
            seat, key, life = table.reserved.index(table.host), None, _CHALLENGE_LIFE
            guest = table.reserved[1 - seat].identity
        match = spec.game.name, spec.options, spec.terms.clock or NONE, spec.terms.rated
        row = StoredTable(table.id, *match, table.host.identity, seat, guest, key, now + life)
        return _at_best(self._store.write(waiting.save, row, now))

    def remove(self, table: Table) -> None:
        if table.stored:
            table.stored = False
            self._closed.append(table.id)
            _at_best(self._store.write(waiting.remove, table.id))

    async def find(self, which: Identity | int) -> list[StoredTable]:
        """Return the table that has this id, or those that this identity is part of."""
        found = await self._store.read(waiting.find, wall_time(self._clock), which)
        return [row for row in found if row.id not in self._closed]


def as_table(row: StoredTable, game: IGame) -> OpenTable | Invitation:
    """Return a stored table as it is before any of its players is back."""
    spec, host = MatchSpec(game, row.options, Terms(row.clock, row.rated)), Player(row.host)
    seats: list[Player | None] = [None] * game.seats(row.options)
    if row.guest is None:
        table = OpenTable(row.id, spec, host, seats, stored=True, host_seat=row.host_seat)
        table.key, table.password = row.key, (row.key or "").encode()
        return table
    reserved = [Player(row.guest)]
    reserved.insert(row.host_seat or 0, host)
    return Invitation(row.id, spec, host, seats, stored=True, reserved=reserved)


def _at_best(write: Deferred[None]) -> Deferred[None]:
    return write.addErrback(lambda failure: failure.trap(StoreFailed) and None)
