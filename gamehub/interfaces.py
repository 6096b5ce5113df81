"""What a game provides, and what the hub may rely on. All of this module is public."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from zope.interface import Attribute, Interface

JSON: TypeAlias = Any
"""Whatever ``json.dumps`` accepts and ``json.loads`` gives back equal."""

Options: TypeAlias = Mapping[str, JSON]

Move: TypeAlias = Any
"""A hashable value of the game's own choosing."""


class Malformed(ValueError):
    """Some JSON is not a move, a state or the options of this game."""


class IllegalMove(Exception):
    """A well-formed move that the rules forbid in this position.

    ``reason`` is a fixed word, which a protocol can map to its own error code.
    ``str()`` of the exception is a sentence for the player.
    """

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(message)
        self.reason = reason


@dataclass(frozen=True, slots=True)
class Outcome:
    """How a match ended."""

    ranks: tuple[int, ...]
    """For each seat, the number of seats that did better. A draw is ``(0, 0)``."""

    reason: str
    """A fixed word, such as ``"line"`` or ``"score"``."""

    @classmethod
    def by_score(cls, scores: Sequence[float], reason: str = "score") -> Outcome:
        """Rank the seats, the highest score first."""
        return cls(tuple(sum(other > score for other in scores) for score in scores), reason)

    @property
    def winner(self) -> int | None:
        """The seat that came first alone, if one did."""
        return self.ranks.index(0) if self.ranks.count(0) == 1 else None


class IState(Interface):
    """A position: an immutable value, equal to any other state of the same position.

    Seats are numbered from 0.
    """

    turn: int = Attribute("The seat that the match waits for. Meaningless once it is over.")
    outcome: Outcome | None = Attribute("How the match ended, or None while it goes on.")
    scores: tuple[int, ...] = Attribute("Each seat's score so far; empty if the game keeps none.")

    def moves() -> Iterator[Move]:
        """Yield, lazily and once each, the legal moves of the seat whose turn it is.

        There is at least one until the match is over, and none afterwards.
        """

    def play(move: Move) -> IState:
        """Return the state after that seat's move, or raise `IllegalMove`."""

    def leave(seat: int) -> IState | None:
        """Return the state in which the others play on without ``seat``.

        None means that they cannot: the match ends, and those who stayed share first place.
        Either way the hub ranks leavers last, whatever the outcome says of them.
        """


class IInterjections(Interface):
    """Also provided by a state in which a seat may act out of turn, say to offer a draw."""

    def interjections(seat: int) -> Iterator[Move]:
        """Yield the moves open to ``seat``, whose turn it is not."""

    def interject(seat: int, move: Move) -> IState:
        """Return the state after such a move, or raise `IllegalMove`."""


class IStalemate(Interface):
    """Also provided by a state from which play could go on for ever.

    Where moves have a time limit, the hub makes the `closing_moves` after many without progress.
    """

    progress: object = Attribute("A value that changes when the match gets nearer to its end.")

    def closing_moves() -> Sequence[Move]:
        """Return moves, each for the seat whose turn it then is, that are sure to make progress."""


class IGame(Interface):
    """A set of rules. A match is its options and its moves; all else follows from them."""

    name: str = Attribute("Lower-case letters and digits; used in URLs and in the store.")
    title: str = Attribute("The name as people write it.")
    adjournable: bool = Attribute(
        "True if moves have no time limit, and a player's going holds the match for later."
    )

    def options(chosen: Options) -> Options:
        """Return ``chosen`` with the defaults filled in, or raise `Malformed`."""

    def seats(options: Options) -> int:
        """Return the number of players."""

    def start(options: Options) -> IState:
        """Return the first state. The hub calls this in a thread, so it may build tables."""

    def rematch(options: Options) -> Options:
        """Return the options of the same players' next match.

        If they are unchanged, the players change seats instead.
        """

    def encode_move(move: Move) -> JSON:
        """Return the form in which a move is stored and published. It must never change."""

    def decode_move(data: JSON) -> Move:
        """Undo `encode_move`, or raise `Malformed`. ``data`` may come from anybody."""

    def encode_state(state: Any) -> JSON:
        """Return the form in which a state goes to a browser or a worker process."""

    def decode_state(data: JSON) -> IState:
        """Undo `encode_state`."""
