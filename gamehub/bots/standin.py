"""A server of one match for one client, with no I/O: what a hosted client finds in its sandbox."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

from gamehub.edge.framing import Framer, Lines
from gamehub.foundation.errors import Reason, Refused
from gamehub.interfaces import IllegalMove, Move, Outcome


class Transition(NamedTuple):
    """A seat's move; or, with None for that, its departure."""

    seat: int
    move: Move
    before: Any
    after: Any


class StandIn(ABC):
    """It says what the hub would, to a client whose opponents are waiting for it."""

    port: ClassVar[int]
    """The protocol's usual port, which a client may have built in."""

    def __init__(self, names: Sequence[str], seat: int, state: Any) -> None:
        self.names = list(names)
        self.seat = seat
        self.state = state
        """The position that the client has been told."""
        self.outbox: deque[bytes | float] = deque()
        """What is to be sent. A number is a pause, in seconds."""
        self.ready = False
        """Whether the client has asked for a match."""
        self.take: Callable[[Move], None] | None = None
        """Is given the client's legal move, while one is wanted."""

    def make_framer(self) -> Framer:
        return Lines(65536)

    def opened(self) -> None:  # noqa: B027
        """Greet a client that has connected."""

    @abstractmethod
    def handle(self, frame: bytes) -> None:
        """Answer the client, or raise `Refused`."""

    @abstractmethod
    def refuse(self, refusal: Refused) -> None:
        pass

    @abstractmethod
    def begin(self) -> None:
        pass

    @abstractmethod
    def tell(self, transition: Transition) -> None:
        pass

    @abstractmethod
    def end(self, outcome: Outcome) -> None:
        """If `state` has no outcome, a departure has ended the match."""

    def log_in(self, name: str) -> None:
        """A client knows its seat by the name that it gave, so no opponent may have that one."""
        self.names = [f"{each}2" if each == name else each for each in self.names]
        self.names[self.seat] = name

    def play(self, move: Move) -> None:
        if self.take is None:
            raise Refused(Reason.NOT_YOUR_TURN, "It is not your turn.")
        try:
            self.state.play(move)
        except IllegalMove as error:
            raise Refused(Reason.ILLEGAL_MOVE, str(error), error.reason) from None
        take, self.take = self.take, None
        take(move)
