"""Play the computer's levels against each other, and against OpenSpiel's MCTS bot.

Every player is seeded and does a fixed amount of search, so the results do not depend on the
machine's speed or load. The Othello pairing with ``mcts`` needs ``pip install open_spiel``.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from rich.progress import track

from gamehub.bots.levels import LEVELS, chooser
from gamehub.interfaces import IGame, IState, Move
from gamehub.plugins import find_games

PAIRINGS = ["medium:easy", "hard:random", "hard:easy", "hard:mcts"]
SIMULATIONS = 1000

Player = Callable[[IState, list[Move]], Move]


def open_spiel(seed: int) -> Player:
    import pyspiel

    othello = pyspiel.load_game("othello")
    evaluator = pyspiel.RandomRolloutEvaluator(n_rollouts=1, seed=seed)
    bot = pyspiel.MCTSBot(othello, evaluator, 2.0, SIMULATIONS, 100, True, seed, False)

    def choose(state: IState, history: list[Move]) -> Move:
        position = othello.new_initial_state()
        for move in history:
            position.apply_action(move)
        return bot.step(position)

    return choose


def player(game: IGame, name: str, seed: int, effort: float) -> Player:
    if name == "mcts":
        return open_spiel(seed)
    level = LEVELS[name]
    choose = chooser(
        game, replace(level, work=level.work * effort) if name == "hard" else level, seed
    )
    return lambda state, history: choose(state)


def report(game: IGame, names: list[str], matches: int, effort: float) -> None:
    winners: Counter[int | None] = Counter()
    times = []
    title = f"{game.name}: {' v '.join(names)}"
    for match in track(range(matches), title, transient=True, disable=not sys.stdout.isatty()):
        players = [player(game, name, 2 * match + n, effort) for n, name in enumerate(names)]
        state, history = game.start(game.options({})), []
        while state.outcome is None:
            mover, started = (state.turn + match) % 2, time.process_time()
            history.append(players[mover](state, history))
            if mover == 0:
                times.append(time.process_time() - started)
            state = state.play(history[-1])
        winner = state.outcome.winner
        winners[None if winner is None else (winner + match) % 2] += 1
    print(
        f"{game.name:9} {names[0]:6} v {names[1]:6}  +{winners[0]} ={winners[None]} -{winners[1]}"
        f"  {(winners[0] + winners[None] / 2) / matches:.1%}"
        f"  CPU a move: mean {sum(times) / len(times):.3f} s, longest {max(times):.3f} s",
        flush=True,
    )


def main() -> None:
    games = find_games()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--games", nargs="+", choices=games, default=list(games))
    parser.add_argument("--pairings", nargs="+", metavar="LEVEL:LEVEL", default=PAIRINGS)
    parser.add_argument("--matches", type=int, default=40, help="in each pairing")
    parser.add_argument("--effort", type=float, default=0.1, help="share of hard's usual search")
    arguments = parser.parse_args()
    for pairing in arguments.pairings:
        for name in arguments.games:
            if name == "othello" or "mcts" not in pairing:
                report(games[name], pairing.split(":"), arguments.matches, arguments.effort)


if __name__ == "__main__":
    main()
