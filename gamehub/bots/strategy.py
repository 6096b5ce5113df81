"""What all ways of choosing a move share: a budget, and the questions they answer."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from gamehub.interfaces import Move

MOST_MOVES = 2000
"""A game that we know nothing about may have any number of moves: look no further than this."""


class Exhausted(Exception):
    """The budget is spent, and the search must answer with what it has."""


@dataclass(slots=True)
class Budget:
    """How much a search may do."""

    work: float
    """Counted by the search itself, so that it is repeatable. A unit is about a microsecond."""

    depth: int
    deadline: float = math.inf
    """In the terms of `time.monotonic`."""

    def spend(self, work: float) -> None:
        self.work -= work
        if self.work < 0 or time.monotonic() > self.deadline:
            raise Exhausted


class Assessment(NamedTuple):
    move: Move
    """The best, or None."""

    chances: Sequence[float]
    """How well each seat stands, from 0 for a sure loss to 1 for a sure win."""


def two_chances(seat: int, log_odds: float) -> list[float]:
    """Return the chances of two seats, given the logarithm of the odds on one of them."""
    chance = (1 + math.tanh(log_odds / 2)) / 2
    return [1 - chance, chance] if seat else [chance, 1 - chance]


class Strategy(ABC):
    """A way to play one seat of one match."""

    def formality(self, state: Any) -> Move | None:
        """Return the move to make without any search, if there is one, such as an offer.

        This is asked once a turn, before the others. It is quick, and only it may remember
        earlier turns: the others may be asked in another process.
        """
        return None

    def amend(self, state: Any, move: Move) -> Move:
        """Return somebody else's ``move``, or another if it would keep the match from ending."""
        return move

    def any_move(self, state: Any, chance: Random) -> Move:
        """Return a random move."""
        return chance.choice(list(islice(state.moves(), MOST_MOVES)))

    def assess(self, state: Any, budget: Budget, chance: Random) -> Assessment | None:
        """Judge a position for a review. With None, the chances come from random play."""
        return None

    @abstractmethod
    def best_move(self, state: Any, budget: Budget, chance: Random) -> Move:
        """Return the best move that can be found within the budget, however small that is."""
