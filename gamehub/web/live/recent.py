"""The matches that have just ended, in which pages can still chat and ask for a rematch."""

from collections import OrderedDict

from twisted.internet.interfaces import IReactorTime

from gamehub.hub.room import Room
from gamehub.store.records import Status

KEPT_FOR = 600
_MOST_KEPT = 1000


class RecentRooms:
    def __init__(self, clock: IReactorTime) -> None:
        self._clock = clock
        self._rooms: OrderedDict[int, tuple[Room, float]] = OrderedDict()

    def add(self, room: Room) -> None:
        """A match that is held, or by the day, is left out: it gets a new room when needed."""
        if room.match.status is not Status.HELD and not room.match.clock.by_day:
            self._rooms.setdefault(room.id, (room, self._clock.seconds() + KEPT_FOR))
            self._forget_old()

    def get(self, match_id: int) -> Room | None:
        self._forget_old()
        return self._rooms[match_id][0] if match_id in self._rooms else None

    def _forget_old(self) -> None:
        rooms, now = self._rooms, self._clock.seconds()
        while rooms and (len(rooms) > _MOST_KEPT or next(iter(rooms.values()))[1] <= now):
            rooms.popitem(last=False)
