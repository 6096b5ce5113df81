"""Perfect play in Othello's last moves."""

from gamehub.bots.strategy import Budget
from gamehub.games.bitboards import indices
from gamehub.games.othello.rules import PASS, flips, playable

_BOARD = (1 << 64) - 1
_CORNERS = 0x8100000000000081
_QUADRANTS = [0x0F0F0F0F << shift for shift in (0, 4, 32, 36)]
_FEW = 5
"""With so few empty squares, ordering the moves well costs more than it saves."""


class Solver:
    """Values are the mover's final lead. Those outside (alpha, beta) are only bounds."""

    def __init__(self, budget: Budget) -> None:
        self.best: tuple[int, int] | None = None
        """The best move so far, and the lead that it is sure of."""
        self._budget = budget
        self._known: dict[tuple[int, int], tuple[int, int, int]] = {}
        self._visited = 0

    def solve(self, own: int, other: int, moves: list[int]) -> None:
        """Find the `best` of ``moves``, which is quickest if the likeliest come first."""
        for move in moves:
            after = play(own, other, move)
            floor = self.best[1] if self.best else -65
            if self.best is None or -self._value(*after, -floor - 1, -floor) > floor:
                self.best = move, -self._value(*after, -64, -floor)

    def _value(self, own: int, other: int, alpha: int, beta: int) -> int:
        empty = _BOARD ^ own ^ other
        if empty.bit_count() <= _FEW:
            # Whoever moves last in a region keeps its discs, so odd regions come first.
            odd = sum(part for part in _QUADRANTS if (part & empty).bit_count() & 1)
            return self._last(
                own, other, [*indices(empty & odd), *indices(empty & ~odd)], alpha, beta
            )
        least, most, best = self._known.get((own, other)) or (-64, 64, PASS)
        if least >= beta or least == most:
            return least
        if most <= alpha:
            return most
        children = _fastest_first(own, other, best)
        self._budget.spend(10 + 6 * len(children) + 2.5 * self._visited)
        self._visited = 0
        if not children:
            if playable(other, own, True):
                return -self._value(other, own, -beta, -alpha)
            return own.bit_count() - other.bit_count()
        found = -65
        for _, move, mover, waiter in children:
            floor = max(alpha, found)
            ceiling = beta if found == -65 else floor + 1
            value = -self._value(mover, waiter, -ceiling, -floor)
            if ceiling <= value < beta:
                value = -self._value(mover, waiter, -beta, 1 - value)
            if value > found:
                found, best = value, move
                if found >= beta:
                    break
        bounds = found if found > alpha else least, found if found < beta else most
        self._known[own, other] = *bounds, best
        return found

    def _last(self, own: int, other: int, squares: list[int], alpha: int, beta: int) -> int:
        self._visited += 1
        found = -65
        for square in squares:
            if flipped := flips(own, other, square):
                mover, waiter, rest = other ^ flipped, own | flipped | 1 << square, squares.copy()
                rest.remove(square)
                if len(rest) == 1:
                    value = -_final(mover, waiter, rest[0])
                else:
                    value = -self._last(mover, waiter, rest, -beta, -max(alpha, found))
                if value > found:
                    if value >= beta:
                        return value
                    found = value
        if found > -65:
            return found
        if any(flips(other, own, square) for square in squares):
            return -self._last(other, own, squares, -beta, -alpha)
        return own.bit_count() - other.bit_count()


def play(own: int, other: int, move: int) -> tuple[int, int]:
    if move == PASS:
        return other, own
    flipped = flips(own, other, move)
    return other ^ flipped, own | flipped | 1 << move


def _fastest_first(own: int, other: int, best: int) -> list[tuple[int, int, int, int]]:
    """Order the moves by the replies that they leave: those are often best, and soon searched."""
    children = []
    for move in indices(playable(own, other)):
        mover, waiter = play(own, other, move)
        replies = playable(mover, waiter)
        rank = 2 * (replies.bit_count() + (replies & _CORNERS).bit_count()) - (_CORNERS >> move & 1)
        children.append((-2 if move == best else rank, move, mover, waiter))
    return sorted(children)


def _final(own: int, other: int, square: int) -> int:
    lead = 2 * own.bit_count() - 63
    if flipped := flips(own, other, square):
        return lead + 2 * flipped.bit_count() + 1
    if flipped := flips(other, own, square):
        return lead - 2 * flipped.bit_count() - 1
    return lead
