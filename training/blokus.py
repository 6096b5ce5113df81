"""Fit gamehub/games/blokus/weights.json from nothing, by temporal differences.

Each round plays some matches, looking one move ahead with the present weights. Least squares then
fits each colour's features to what came of them in all the recent rounds: TD(lambda).
"""

import argparse
import json
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np

from gamehub.games.blokus import prospects
from gamehub.games.blokus.prospects import STAGES, Prospects, position_of
from gamehub.games.blokus.rules import State
from gamehub.games.blokus.strategy import placements

LAMBDA = 0.8
MOVES_TRIED = 70
LARGE_MOVES = 200
NOISE = 0.4
EXPLORATION = 0.03
ROUNDS_KEPT = 5

START = State.new()
FEATURES = len(Prospects(START, []).features(position_of(START))[0])


def choose(judge, position, chance):
    """Return the position after one of the better moves, or None if there is no move."""
    found = (
        (piece, cells)
        for piece, moves in placements(START.board, position, chance)
        for cells in moves
    )
    moves = list(found if chance.random() < 0.3 else islice(found, LARGE_MOVES))
    tried = 1 if chance.random() < EXPLORATION else MOVES_TRIED
    colour = position.colour

    def merit(after):
        scores = judge.scores(after)
        return 2 * (scores[colour] + scores[colour - 2]) - sum(scores) + chance.gauss(0, NOISE)

    sample = chance.sample(moves, min(len(moves), tried))
    return max((position.play(*move) for move in sample), key=merit, default=None)


def self_play(weights, chance):
    """Return each colour's rows in one match: its score, its stage, its pieces and its features."""
    judge, position, rows = Prospects(START, weights), position_of(START), [[], [], [], []]
    while len(position.stuck) < 4:
        after = None if position.colour in position.stuck else choose(judge, position, chance)
        position = after or position.skip()
        for colour, features in enumerate(judge.features(position) if after else ()):
            if features:
                hand = [position.hands[colour] >> piece & 1 for piece in range(STAGES)]
                squares = position.covered[colour].bit_count()
                rows[colour].append([squares, STAGES - sum(hand), *hand, *features])
    return [(np.array(own), end) for own, end in zip(rows, judge.scores(position), strict=True)]


def refit(weights, histories):
    table = np.concatenate([rows for rows, _ in histories])
    squares, stages, inputs = table[:, 0], table[:, 1].astype(int), table[:, 2:]
    expected = (squares + (weights[stages] * inputs).sum(axis=1)).tolist()
    targets = []
    for rows, target in reversed(histories):
        for _ in rows:
            targets.append(target)
            target = LAMBDA * target + (1 - LAMBDA) * expected.pop()
    gains = np.array(targets[::-1]) - squares
    own = [(inputs[stages == stage], gains[stages == stage]) for stage in range(STAGES)]
    products = np.array([x.T @ x for x, _ in own])
    moments = np.array([x.T @ y for x, y in own])
    # A stage also learns from its neighbours.
    nearness = np.exp(-(np.subtract.outer(range(STAGES), range(STAGES)) ** 2) / 3)
    products = np.tensordot(nearness, products, 1) + 20 * np.eye(inputs.shape[1])
    return np.linalg.solve(products, (nearness @ moments)[..., None])[..., 0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=8, help="the nth has 30 n matches")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    chance, rounds = Random(arguments.seed), []
    weights = np.zeros((STAGES, STAGES + FEATURES))
    # To begin with, a colour only likes corners and room.
    weights[:, STAGES : STAGES + 3] = 0.2, 0.05, 0.02
    for number in range(1, arguments.rounds + 1):
        present = weights.tolist()
        rounds.append([each for _ in range(30 * number) for each in self_play(present, chance)])
        histories = [each for played in rounds[-ROUNDS_KEPT:] for each in played]
        for _ in range(8):
            weights = refit(weights, histories)
        print(f"round {number}: {np.mean([end for _, end in rounds[-1]]):.1f} a colour", flush=True)
        rows = ",\n".join(json.dumps(row) for row in weights.round(3).tolist())
        Path(prospects.__file__).with_name("weights.json").write_text(f"[\n{rows}\n]\n")


if __name__ == "__main__":
    main()
