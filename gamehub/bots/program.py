"""A bot in any language: a program that is told one match in lines, and answers with its moves."""

import json
import reprlib
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from gamehub.bots.process import LineProcess, ProcessFailed
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Malformed, Move, Options

STARTING = 30
"""The seconds in which a program is to begin reading. No clock runs meanwhile."""
MOST_LEGAL = 10_000

_ENDING = 1


class History(NamedTuple):
    """What has been played of a match, and on what terms."""

    seats: int
    options: Options
    clock: TimeControl
    moves: Sequence[tuple[int, Move]] = ()
    """Each with the seat that made it."""


class Program:
    """Plays one seat of one match. Whatever goes wrong is a `ProcessFailed`.

    ``log`` is given each line that is no move.
    """

    def __init__(self, game: IGame, process: LineProcess, log: Callable[[str], None]) -> None:
        self._game = game
        self._process = process
        self._log = log
        self._told: int | None = None
        """How many moves it has been told, once it has been told the start."""

    def warm_up(self) -> None:
        """Wait until it reads. Before its seat is known, it gets a word that means nothing."""
        if self._told is None:
            self._say("hello")
        self._process.await_reading(time.monotonic() + STARTING)

    def tell(self, seat: int, history: History) -> None:
        """Bring it up to date."""
        if self._told is None:
            self._say("start", self._game.name, seat, history.seats, _word(dict(history.options)))
            self._say("clock", history.clock)
        for mover, move in history.moves[self._told or 0 :]:
            self._say("played", mover, _word(self._game.encode_move(move)))
        self._told = len(history.moves)

    def move(self, state: IState, seconds: float, patience: float) -> Move:
        """Return its legal move. It is told of ``seconds``, and waited for for ``patience``."""
        game, began = self._game, time.monotonic()
        self._say("state", _word(game.encode_state(state)))
        legal = islice(state.moves(), MOST_LEGAL)
        self._say("legal", *(_word(game.encode_move(move)) for move in legal))
        self._say("go", max(0, int(1000 * (seconds - (time.monotonic() - began)))))
        while (answer := self._hear(began + patience)) is None:
            pass
        try:
            move = game.decode_move(json.loads(answer))
            state.play(move)
        except (Malformed, IllegalMove) as error:
            raise ProcessFailed(
                f"played {reprlib.repr(answer)}, which is illegal. {error}"
            ) from None
        except (ValueError, RecursionError):
            raise ProcessFailed(f"played {reprlib.repr(answer)}, which is not JSON") from None
        return move

    def end(self, ranks: Sequence[int]) -> None:
        """Tell it the result, give it a moment for its last words, and `close` it."""
        self._say("end", *ranks)
        self._process.end_input()
        deadline = time.monotonic() + _ENDING
        with suppress(ProcessFailed):
            while time.monotonic() < deadline:
                self._hear(deadline)
        self.close()

    def _say(self, *words: object) -> None:
        self._process.send(" ".join(map(str, words)).encode())

    def _hear(self, deadline: float) -> str | None:
        """Read a line, and return the move in it if it has one."""
        line = self._process.receive(deadline).decode(errors="replace").rstrip()
        word, _, rest = line.partition(" ")
        if word == "move":
            return rest
        self._log(line)
        if time.monotonic() > deadline:
            raise ProcessFailed("did not answer in time")
        return None

    def kill(self) -> None:
        """End it from another thread than the one that asks it."""
        self._process.kill()

    def close(self) -> None:
        self._process.close()


def _word(value: JSON) -> str:
    """Return JSON with no white space, not even in its strings."""
    return json.dumps(value, separators=(",", ":")).replace(" ", r"\u0020")
