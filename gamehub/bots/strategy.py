"""What all ways of choosing a move share: a budget, and the questions they answer."""

from __future__ import annotations

import math
import time
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import islice
from random import Random
from typing import Any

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

    @abstractmethod
    def best_move(self, state: Any, budget: Budget, chance: Random) -> Move:
        """Return the best move that can be found within the budget, however small that is."""
