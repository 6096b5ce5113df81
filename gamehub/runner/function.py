"""The program that a sandbox runs for a Python function: it speaks the lines on its behalf."""

import json
import sys

from gamehub.bots import choosers
from gamehub.bots.process import private_streams
from gamehub.bots.timeleft import TimeLeft
from gamehub.bots.worker import import_game
from gamehub.foundation.errors import SetupError


def main(name: str, package: str, function: str) -> None:
    questions, answers = private_streams()
    game = import_game(name, package)
    try:
        bot = choosers.Supervised(game, choosers.import_function(function))
        for line in questions:
            word, _, rest = line.partition(b" ")
            if word == b"state":
                state = game.decode_state(json.loads(rest))
            elif word == b"go":
                move = game.encode_move(bot.ask(state, TimeLeft(int(rest) / 1000)))
                answers.write(f"move {json.dumps(move)}\n".encode())
                answers.flush()
    except SetupError as error:
        # The runner adds the position, as for any program.
        calls = getattr(error, "details", "").partition(choosers.POSITION)[0]
        sys.exit(f"{calls}{error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
