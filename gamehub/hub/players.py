"""Somebody who is present in one game's lobby."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Flag, auto
from itertools import count
from typing import TYPE_CHECKING

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.hub.events import Event, Listener, tell
from gamehub.hub.restrictions import Restrictions
from gamehub.interfaces import Options
from gamehub.store.sanctions import Penalty

if TYPE_CHECKING:
    from gamehub.hub.room import Room
    from gamehub.hub.table import Table

_serials = count(1)


class Ability(Flag):
    """What a player's protocol lets it do besides playing."""

    NONE = 0
    CHAT = auto()
    CHALLENGE = auto()
    REMATCH = auto()
    """It can agree to play the same opponent again; `CHALLENGE` includes that."""
    RETURN = auto()
    """It can come back to a held match."""
    OPENING = auto()
    """It can be told of a match that begins after some given moves."""
    ADJOURN = auto()
    """It is a person, who may walk away from a match against house bots and expect to return."""
    ON_CALL = auto()
    """Its protocol cannot ask for just any match, so to be here and not playing is to be ready."""


def _ignore(event: Event) -> None:
    """Stands for the listener of a player who is not here."""


@dataclass(slots=True, eq=False, repr=False, weakref_slot=True)
class Player:
    identity: Identity
    listener: Listener = _ignore
    abilities: Ability = Ability.NONE
    capacity: int = 1
    """How many matches it can play at once."""
    id: int = field(default_factory=lambda: next(_serials))
    present: bool = False
    connected: bool = True
    """False while a player who may come straight back has no link."""
    tables: tuple[Table, ...] = ()
    """Those at which it sits or is invited, the oldest first."""
    rooms: tuple[Room, ...] = ()
    """Its matches, from the moment their tables fill."""
    address: str | None = None
    vet: Callable[[Player, Options], None] | None = None
    """Raises `Refused` if it will not play that host with those options now."""
    credential: str | None = None
    """Names the password or the token that it logged in with, so that revoking that expels it."""
    expel: Callable[[Refused], None] | None = None
    """Tells it, in its protocol's way, why the hub is putting it out of the lobby."""
    grace: float | None = None
    """The seconds for which it keeps its place without a connection; None if it leaves with it."""
    restrictions: Restrictions | None = None

    def __repr__(self) -> str:
        return f"<Player {self.name!r}>"

    @property
    def name(self) -> str:
        return self.identity.name

    @property
    def is_house_bot(self) -> bool:
        return self.identity.kind is Kind.BOT

    @property
    def is_bot(self) -> bool:
        return self.identity.is_bot

    @property
    def is_hosted(self) -> bool:
        return self.identity.kind is Kind.HOSTED

    @property
    def busy(self) -> bool:
        """Whether it can take on no more matches."""
        return len(self.rooms) >= self.capacity

    @property
    def plays_again(self) -> bool:
        """Whether it can be asked for a rematch."""
        return bool(self.abilities & (Ability.CHALLENGE | Ability.REMATCH))

    @property
    def muted(self) -> bool:
        return bool(self.restrictions and self.restrictions.on_name(Penalty.MUTE, self.name))

    def blocks(self, other: Player) -> bool:
        return self.restrictions is not None and self.restrictions.blocks(self.identity, other.name)

    def check_may_play(self) -> None:
        if self.restrictions:
            self.restrictions.check_may_play(self.identity)

    def check_may_address(self, other: Player | None = None) -> None:
        """Refuse chat or a challenge from somebody who is muted, or whom ``other`` blocks."""
        if mute := self.restrictions and self.restrictions.on_name(Penalty.MUTE, self.name):
            raise Refused(Reason.FORBIDDEN, mute.sentence)
        if other is not None and other.blocks(self):
            raise Refused(Reason.UNREACHABLE, f"{other.name} cannot be reached.")

    def tell(self, event: Event) -> None:
        tell([self.listener], event)

    def vacate(self, place: Room | Table) -> None:
        self.rooms = tuple(room for room in self.rooms if room is not place)
        self.tables = tuple(table for table in self.tables if table is not place)

    def dismiss(self) -> None:
        """Mark it gone. Rooms may name it for a little longer, but it hears nothing more."""
        self.present = self.connected = False
        self.listener, self.expel = _ignore, None
