"""The limits that make a match with a time limit end, whatever its players do."""

from collections.abc import Sequence

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.replay import is_interjection
from gamehub.interfaces import IInterjections, IStalemate, IState, Move

MOST_STEPS = 20_000
"""A match that gets so long is decided by its scores."""
MOST_OFFERS = 3
"""For each seat, in one position."""
MOST_QUIET_MOVES = 300
"""After so many moves without progress, the hub ends a stalemate."""


class Progress:
    """Counts the offers and the quiet moves of a game that has either."""

    def __init__(self, seats: int) -> None:
        self._offers = (0,) * seats
        self._offered_in: IState | None = None
        self._quiet_moves = 0

    @classmethod
    def of(cls, state: IState, seats: int) -> "Progress | None":
        needed = IInterjections.providedBy(state) or IStalemate.providedBy(state)
        return cls(seats) if needed else None

    def is_offer(self, state: IState, seat: int, move: Move) -> bool:
        """Tell whether a legal move is one that can be made out of turn."""
        if not IInterjections.providedBy(state):
            return False
        return seat != state.turn or is_interjection(state, len(self._offers), move)

    def may_offer(self, state: IState, seat: int) -> bool:
        return self._offers[seat] < MOST_OFFERS or state != self._offered_in

    def barred_moves(self, state: IState) -> list[Move]:
        """Return the legal moves that the mover may not make, for it has used up its offers."""
        if self.may_offer(state, state.turn):
            return []
        return [move for move in state.moves() if self.is_offer(state, state.turn, move)]

    def check_offer(self, state: IState, seat: int) -> None:
        if not self.may_offer(state, seat):
            message = f"You have made {MOST_OFFERS} offers in this position; a move must follow."
            raise Refused(Reason.ILLEGAL_MOVE, message, "offers")

    def follow(self, before: IState, after: IState, seat: int, move: Move) -> None:
        self.count(before, after, seat if self.is_offer(before, seat, move) else None)

    def count(self, before: IState, after: IState, offered_by: int | None) -> None:
        """Count a move, which may be an offer."""
        if offered_by is not None:
            if before != self._offered_in:
                self._offered_in, self._offers = before, (0,) * len(self._offers)
            self._offers = tuple(n + (seat == offered_by) for seat, n in enumerate(self._offers))
        elif IStalemate.providedBy(after):
            if IStalemate(after).progress != IStalemate(before).progress:
                self._quiet_moves = 0
            elif after != self._offered_in:  # To decline an offer is no move.
                self._quiet_moves += 1

    def closing_moves(self, state: IState) -> Sequence[Move]:
        """Return the moves that the hub is now to make for the seats, if there are any."""
        return IStalemate(state).closing_moves() if self._quiet_moves >= MOST_QUIET_MOVES else ()
