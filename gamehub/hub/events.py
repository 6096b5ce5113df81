"""What the hub tells its listeners. A protocol turns these into bytes.

A *player* hears of its own tables and rooms, a room's *watcher* hears of that room, and a
lobby's *observer* hears of what is public in it. Nothing about a match is told before it is
stored.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from typing import TYPE_CHECKING

from twisted.logger import Logger

from gamehub.interfaces import IState, Move
from gamehub.store.records import Departure, Match

if TYPE_CHECKING:
    from gamehub.hub.players import Player
    from gamehub.hub.room import Room
    from gamehub.hub.table import Invitation, Table

_log = Logger()


class Event:
    """Something that has happened. Every listener gets the same object."""

    __slots__ = ()


Listener = Callable[[Event], None]

once_per_event = lru_cache(maxsize=1)
"""Decorates a function of an event, so that its listeners share one encoding of it."""


def tell(listeners: Iterable[Listener], event: Event) -> None:
    """Deliver ``event``. One listener's failure does not keep it from the others."""
    for listener in tuple(listeners):
        try:
            listener(event)
        except Exception:
            _log.failure("a listener failed on {kind}", kind=type(event).__name__)


@dataclass(slots=True, eq=False)
class Entered(Event):
    """To observers."""

    player: Player


@dataclass(slots=True, eq=False)
class Exited(Event):
    """To observers, after the player has withdrawn from its tables."""

    player: Player


@dataclass(slots=True, eq=False)
class PlayerChanged(Event):
    """To observers and the player's rooms: it has a new name, or lost or regained its link.

    Observers also hear it of one who has given up a match that goes on, and so is free again.
    """

    player: Player


@dataclass(slots=True, eq=False)
class Seated(Event):
    """To a player who has just sat down, before anything that follows from that."""

    table: Table


@dataclass(slots=True, eq=False)
class Invited(Event):
    """To a player for whom ``table.host`` has reserved a seat: a challenge or a rematch."""

    table: Invitation


@dataclass(slots=True, eq=False)
class TableChanged(Event):
    """To those at a table, and observers if it is listed: it is new, or somebody came or went.

    A table that fills is not changed but closed.
    """

    table: Table


class Closure(Enum):
    STARTED = auto()
    WITHDRAWN = auto()
    DECLINED = auto()
    LEFT = auto()
    """A player left the lobby."""
    BUSY = auto()
    """A player started another match."""
    REPLACED = auto()
    FAILED = auto()
    """The match could not be started."""


@dataclass(slots=True, eq=False)
class TableClosed(Event):
    """To those at or invited to a table, and observers if it is listed."""

    table: Table
    why: Closure
    by: Player | None = None


@dataclass(slots=True, eq=False)
class Started(Event):
    """To the seats and observers, just after the table's `TableClosed`."""

    room: Room
    resumed: bool


@dataclass(slots=True, eq=False)
class Moved(Event):
    """To seats and watchers. If ``after`` has an outcome, `Ended` follows."""

    room: Room
    seat: int
    move: Move
    before: IState
    after: IState
    forced: bool = False
    """Whether the hub made the move for the seat, to end a stalemate."""


@dataclass(slots=True, eq=False)
class Left(Event):
    """To seats, the leaver's too, and watchers. If the room is no longer live, `Ended` follows."""

    room: Room
    seat: int
    why: Departure
    before: IState


@dataclass(slots=True, eq=False)
class TakenBack(Event):
    """To seats and watchers: the room has gone back to an earlier state."""

    room: Room


@dataclass(slots=True, eq=False)
class Forfeited(Event):
    """To observers: a seat has lost a held match, which has no room. That mostly finishes it."""

    match: Match


@dataclass(slots=True, eq=False)
class Ended(Event):
    """To seats, watchers and observers. ``room.match`` is finished, held or interrupted."""

    room: Room
    by: Player | None = None
    """The player who put it on hold, if one did."""


class Scope(Enum):
    LOBBY = auto()
    ROOM = auto()
    PRIVATE = auto()


@dataclass(slots=True, eq=False)
class Said(Event):
    """A chat line. Pass ``text`` through `printable` unless your protocol can carry anything.

    Octets that are not UTF-8 are in it as Python's ``surrogateescape`` puts them.
    """

    sender: Player
    text: str
    scope: Scope
    room: Room | None = None
