"""The process of one bot in a duel: a line of JSON in, a line of JSON out."""

import json
import random
import time

from gamehub.bots.choosers import BotError, load
from gamehub.bots.process import serve
from gamehub.bots.program import History
from gamehub.bots.timeleft import TimeLeft
from gamehub.bots.worker import import_game
from gamehub.foundation.errors import SetupError
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, Move


class _Child:
    def answer(self, line: bytes) -> bytes:
        task, *arguments = json.loads(line)
        try:
            result = {"result": getattr(self, task)(*arguments)}
        except SetupError as error:
            details = error.details if isinstance(error, BotError) else ""
            result = {"failure": str(error), "details": details}
        return json.dumps(result).encode() + b"\n"

    def load(self, name: str, package: str, description: str) -> None:
        # Tables that a bot draws up as it is imported are then alike in all its processes.
        random.seed(0)
        self._game = import_game(name, package)
        self._start = self._game.start(self._game.options({}))
        self._bot = load(self._game, description, duel=True)

    def begin(self, seed: int, seats: list[int], clock: str) -> None:
        self._state, options = self._start, self._game.options({})
        self._moves: list[Move] = []
        self._made: list[tuple[int, Move]] = []
        terms = self._game.seats(options), options, TimeControl.parse(clock)
        self._history = History(*terms, self._made)
        self._bot.seat(seats, self._history)
        self._bot.begin(seed)

    def _catch_up(self, news: list[JSON]) -> None:
        for move in map(self._game.decode_move, news):
            self._made.append((self._state.turn, move))
            self._state = self._state.play(move)
            self._moves.append(move)
        self._bot.follow(self._history)

    def end(self, news: list[JSON], ranks: list[int]) -> None:
        self._catch_up(news)
        self._bot.end(ranks)

    def move(self, news: list[JSON], left: JSON) -> JSON:
        """Answer with the move, or None to resign, and its times. The pipes are not charged."""
        self._catch_up(news)
        wall, cpu = time.perf_counter(), time.process_time()
        move = self._bot(self._state, self._moves, left and TimeLeft(*left))
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        return None if move is None else self._game.encode_move(move), wall, cpu


if __name__ == "__main__":
    serve(_Child().answer)
