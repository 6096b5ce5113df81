"""A match as a runner knows it."""

from collections.abc import Sequence

from gamehub.bots.program import History
from gamehub.bots.standin import Transition
from gamehub.foundation.moves import advance
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IGame, Move, Options


class Record:
    def __init__(
        self, game: IGame, options: Options, clock: TimeControl, names: Sequence[str]
    ) -> None:
        self.game = game
        self.names = names
        self.first = self.state = game.start(options)
        self.transitions: list[Transition] = []
        self._moves: list[tuple[int, Move]] = []
        self.history = History(len(names), options, clock, self._moves)

    def add(self, seat: int, move: Move) -> None:
        """None stands for the seat's departure."""
        before = self.state
        if move is None:
            self.state = before.leave(seat) or before
        else:
            self.state = advance(before, seat, move)
            self._moves.append((seat, move))
        self.transitions.append(Transition(seat, move, before, self.state))
