"""A match that is waiting for its players."""

from collections.abc import Callable
from dataclasses import dataclass, field

from sqlalchemy import Connection

from gamehub.foundation.timecontrol import TimeControl
from gamehub.hub.events import Listener
from gamehub.hub.players import Player
from gamehub.hub.replay import Replay
from gamehub.interfaces import IGame, Options


@dataclass(frozen=True, slots=True)
class Terms:
    """What a table's opener chooses besides the game's options."""

    clock: TimeControl | None = None
    """None stands for the hub's, which a table has filled in."""
    rated: bool = True
    """Even so, a match with a guest in it is casual."""


USUAL = Terms()


@dataclass(slots=True, eq=False, repr=False, weakref_slot=True)
class Table:
    id: int
    game: IGame
    options: Options
    host: Player
    """Who opened it."""
    seats: list[Player | None]
    terms: Terms = USUAL
    host_seat: int | None = 0
    """Where the host of a public table is put when it fills; None for anywhere."""
    title: str = ""
    """As untrusted as the text of `Said`, and to be treated like it."""
    password: bytes | None = None
    key: str | None = None
    """A private table's password, for its link."""
    watchers: set[Listener] = field(default_factory=set)
    """Add a listener to hear of a table that is not `listed`."""
    queue: str = ""
    reserved: list[Player] = field(default_factory=list)
    """For a challenge, a rematch or a resumption, whom each seat is for; else empty."""
    continues: Replay | None = None
    """The held match that it resumes, under that match's id, or replaces, under a new one."""
    opening: Replay | None = None
    """The start of another match, from which this one plays on."""
    rematch: bool = False
    queued: bool = False
    """Whether it was opened by asking for just any match."""
    tournament: int | None = None
    """That of a paired match; or of a *ready table*, at which one entrant waits to be paired."""
    record: Callable[[Connection, int], object] | None = None
    """A query that is given the match's id, in the transaction that starts it."""

    def __repr__(self) -> str:
        return f"<Table {self.id}>"

    @property
    def public(self) -> bool:
        """Whether its seats are for those who come, not for those who are invited."""
        return not self.reserved

    @property
    def listed(self) -> bool:
        """Whether the lobby shows it."""
        return not self.reserved and self.key is None and self.tournament is None

    @property
    def players(self) -> list[Player]:
        """Those who have sat down, in the order of their seats."""
        return [player for player in self.seats if player is not None]

    @property
    def invited(self) -> list[Player]:
        """Those who have yet to take the seat that is reserved for them."""
        return [player for player in self.reserved if player not in self.seats]

    @property
    def party(self) -> list[Player]:
        """Everybody seated or invited, once each."""
        return list(dict.fromkeys(self.reserved or self.players))

    @property
    def full(self) -> bool:
        """True only while the match's start is being stored, and afterwards."""
        return None not in self.seats
