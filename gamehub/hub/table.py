"""The three ways of waiting for a match: at an open table, by invitation, and ready."""

from dataclasses import dataclass, field
from secrets import randbelow
from typing import ClassVar

from gamehub.hub.events import Listener
from gamehub.hub.players import Player
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.interfaces import Options
from gamehub.store.records import Purpose


@dataclass(slots=True, eq=False, repr=False, weakref_slot=True)
class Table:
    public: ClassVar[bool] = True
    """Whether its seats are for those who come, not for those who are invited."""

    id: int
    spec: MatchSpec
    host: Player
    """Who opened it."""
    seats: list[Player | None]
    queue: str = ""
    """The name of the queue that its host asked for."""
    stored: bool = False
    """Whether it is in the store too, and so outlasts a restart."""
    watchers: set[Listener] = field(default_factory=set)
    """Add a listener to hear of a table that is not `listed`."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.id}>"

    @property
    def options(self) -> Options:
        return self.spec.options

    @property
    def terms(self) -> Terms:
        return self.spec.terms

    @property
    def purpose(self) -> Purpose | None:
        return self.spec.purpose

    @property
    def listed(self) -> bool:
        """Whether the lobby shows it."""
        return False

    @property
    def players(self) -> list[Player]:
        """Those who have sat down, in the order of their seats."""
        return [player for player in self.seats if player is not None]

    @property
    def party(self) -> list[Player]:
        """Everybody seated or invited, once each."""
        return list(dict.fromkeys(self.players))

    @property
    def invited(self) -> list[Player]:
        """Those who have yet to take the seats that are reserved for them, once each."""
        return [player for player in self.party if player not in self.seats]

    @property
    def full(self) -> bool:
        """True only while the match's start is being stored, and afterwards."""
        return None not in self.seats


@dataclass(slots=True, eq=False, repr=False)
class OpenTable(Table):
    """Anybody may sit down, or anybody who has its password or its link."""

    host_seat: int | None = 0
    """Where the host is put when the table fills; None for anywhere."""
    title: str = ""
    """As untrusted as the text of `Said`, and to be treated like it."""
    password: bytes | None = None
    key: str | None = None
    """A private table's password, for its link."""
    queued: bool = False
    """Whether it was opened by asking for just any match."""

    @property
    def listed(self) -> bool:
        return self.key is None

    def place_host(self) -> None:
        """People wait in the order in which they came. A host who got up has lost its choice."""
        if self.seats[0] is self.host or self.key is not None:
            seat = randbelow(len(self.seats)) if self.host_seat is None else self.host_seat
            self.seats.remove(self.host)
            self.seats.insert(seat, self.host)


@dataclass(slots=True, eq=False, repr=False)
class Invitation(Table):
    """A challenge, a rematch, or the way back into a held match."""

    public: ClassVar[bool] = False

    reserved: list[Player] = field(default_factory=list)
    """Whom each seat is for. An identity that is away has a player who is not `present`."""
    rematch: bool = False

    @property
    def party(self) -> list[Player]:
        return list(dict.fromkeys(self.reserved))

    def hand_over(self, player: Player) -> None:
        """Reserve for ``player`` the seats of its identity, which another client may have had."""
        for seat, each in enumerate(self.reserved):
            if each.identity == player.identity and each is not player:
                each.vacate(self)
                self.reserved[seat], self.seats[seat] = player, None
        if self.host.identity == player.identity:
            self.host = player
        if self not in player.tables:
            player.tables += (self,)


class ReadyTable(Table):
    """Its host waits alone, until a matchmaker has a match of the table's `purpose` for it.

    To a protocol it is a place in a queue.
    """

    __slots__ = ()
