"""A match that is waiting for its players."""

from dataclasses import dataclass, field

from gamehub.hub.players import Player
from gamehub.hub.replay import Replay
from gamehub.interfaces import IGame, Options


@dataclass(slots=True, eq=False, repr=False, weakref_slot=True)
class Table:
    id: int
    game: IGame
    options: Options
    host: Player
    """Who opened it."""
    seats: list[Player | None]
    title: str = ""
    """As untrusted as the text of `Said`, and to be treated like it."""
    password: bytes | None = None
    queue: str = ""
    reserved: list[Player] = field(default_factory=list)
    """For a challenge, a rematch or a resumption, whom each seat is for; else empty."""
    continues: Replay | None = None
    """The held match that it resumes, under that match's id, or replaces, under a new one."""

    def __repr__(self) -> str:
        return f"<Table {self.id}>"

    @property
    def public(self) -> bool:
        return not self.reserved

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
