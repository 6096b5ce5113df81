"""ATOM-4: gather pieces of the goal colour in rows that can still grow to four."""

from gamehub.bots.alphabeta import WIN, AlphaBeta
from gamehub.games.atom4.rules import AXES, BOARD, State
from gamehub.games.bitboards import Cell


def _standing(goal: int, near: int, usable: int) -> int:
    """Score the rows of four ``usable`` cells by the ``goal`` pieces that they hold."""
    total = 3 * goal.bit_count() + near.bit_count()
    for step in AXES:
        rows = usable & usable >> step
        rows &= rows >> 2 * step
        either, both = goal | goal >> step, goal & goal >> step
        far_either, far_both = either >> 2 * step, both >> 2 * step
        two = both | far_both | either & far_either
        three = both & far_either | either & far_both
        total += 4 * (rows & two).bit_count() + 16 * (rows & three).bit_count()
    return total


class Atom4(AlphaBeta[State]):
    cost = 16
    scale = 80

    def position(self, state: State) -> State:
        return state

    def moves(self, position: State) -> list[Cell]:
        return list(position.moves())

    def play(self, position: State, move: Cell) -> State:
        return position.play(move)

    def value(self, position: State) -> float:
        if position.outcome is not None:
            return 0 if position.outcome.winner is None else -WIN
        red, green, blue = position.primaries
        white, black = position.goals
        odd = red ^ green ^ blue
        near_white, near_black = position.occupied & ~(odd | black), odd & ~white
        # A piece that no empty cell touches is unlikely to change again.
        changeable = empty = BOARD ^ position.occupied
        for step in AXES:
            changeable |= (empty << step | empty >> step) & BOARD
        lead = _standing(white, near_white, white | near_white | changeable & ~black)
        lead -= _standing(black, near_black, black | near_black | changeable & ~white)
        return -lead if position.turn else lead
