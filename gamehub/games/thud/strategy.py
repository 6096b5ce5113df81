"""Thud: search the board, and end a half in which nothing happens unless that is to lose."""

from random import Random

from gamehub.bots.strategy import Assessment, Budget, Strategy, two_chances
from gamehub.games.thud.rules import ACCEPT, DECLINE, DWARFS, OFFER, Move, Score, State
from gamehub.games.thud.search import POINT, Plan, Tactics

ACCEPT_AFTER = 10
OFFER_EVERY = 15
CONTEST_FOR = 100
"""All three are numbers of its own turns in which nothing was taken."""

SAFE_LEAD = 8
"""The lead at which it is content to end the first half. In the second, any lead wins."""


def _lead(state: State, seat: int) -> int:
    return state.scores[seat] - state.scores[1 - seat]


def _must_contest(state: State) -> bool:
    """Whether an end now would lose the mover the match, while enough is left to be taken."""
    dwarfs = state.sides[state.turn] == DWARFS
    to_take = 32 - (state.score.dwarfs if dwarfs else state.score.trolls)
    return state.half == 2 and -to_take <= _lead(state, state.turn) < 0


class Thud(Strategy):
    def __init__(self) -> None:
        self._standing: tuple[Score | None, Score] | None = None
        self._quiet_turns = 0
        self._offered_in: State | None = None

    def formality(self, state: State) -> str | None:
        if self._standing != (state.first_half, state.score):
            self._standing, self._quiet_turns = (state.first_half, state.score), 0
        contests = self._quiet_turns < CONTEST_FOR and _must_contest(state)
        if state.offered_by is not None:
            content = _lead(state, state.turn) >= (SAFE_LEAD if state.half == 1 else 1)
            tired = self._quiet_turns >= ACCEPT_AFTER and not contests
            return ACCEPT if content or tired else DECLINE
        self._quiet_turns += 1
        return None if contests or self._quiet_turns % OFFER_EVERY else OFFER

    def amend(self, state: State, move: Move | str) -> Move | str:
        if move == OFFER and state == self._offered_in:
            # It was declined a moment ago, and the two could go on like that for ever.
            move = self.any_move(state, Random())
        self._offered_in = state if move == OFFER else None
        return move

    def any_move(self, state: State, chance: Random) -> Move:
        return chance.choice(list(state.board_moves()))

    def best_move(self, state: State, budget: Budget, chance: Random) -> Move:
        search = Plan(state) if budget.depth > 2 else Tactics()
        move: Move = search.best_move(state, budget, chance)
        return move

    def assess(self, state: State, budget: Budget, chance: Random) -> Assessment:
        plan, seat = Plan(state), state.sides.index(state.side)
        path, value = plan.search(state, budget, chance)
        if first := state.first_half:
            value += POINT * (first.dwarfs - first.trolls) * (-1 if seat else 1)
        move = plan.in_rules(path) if state.offered_by is None else None
        return Assessment(move, two_chances(seat, value / plan.scale))
