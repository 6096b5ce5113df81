"""Fit gamehub/games/othello/weights.xz from nothing, by temporal differences.

A thousand matches are played at once, each move chosen by the present weights one move ahead.
The weights then move towards what came of the positions: TD(lambda).
"""

import argparse
import lzma
from pathlib import Path

import numpy as np

from gamehub.games.othello import patterns
from gamehub.games.othello.patterns import PATTERNS, SHAPES, STAGE_SIZE, STAGES, STARTS
from gamehub.games.othello.rules import State

MATCHES = 1024
LAMBDA = 0.7
RANDOM_PLIES = 4
EXPLORATION = 0.06
RATE = 0.015

INNER = np.uint64(0x7E7E7E7E7E7E7E7E)
DIRECTIONS = [
    (shift, np.uint64(step), ~np.uint64(0) if step == 8 else INNER)
    for shift in (np.left_shift, np.right_shift)
    for step in (1, 7, 8, 9)
]
ROWS = [
    np.frombuffer(b"".join(n.to_bytes(2 * len(PATTERNS), "little") for n in table), "<u2").reshape(
        256, -1
    )
    for table in patterns.row_tables()
]
OFFSETS = np.array([*(STARTS[number] for number, _ in PATTERNS), STARTS[-1]], np.int32)
STAGE_START = np.array(patterns.STAGE, np.int32) * STAGE_SIZE


def runs(start, other):
    """Yield, for each direction, the discs of ``other`` in a line from ``start``, and the next."""
    for shift, step, lane in DIRECTIONS:
        lane = lane & other
        run = shift(start, step) & lane
        for _ in range(5):
            run |= shift(run, step) & lane
        yield run, shift(run, step) & ~run


def playable(own, other):
    return np.bitwise_or.reduce([end for _, end in runs(own, other)]) & ~(own | other)


def play(own, other, disc):
    """Return the positions after ``disc``, or after a pass where that is 0."""
    flipped = np.bitwise_or.reduce([run * (end & own != 0) for run, end in runs(disc, other)])
    return other ^ flipped, own | flipped | disc


def octets(boards):
    return boards.astype("<u8").view(np.uint8).reshape(-1, 8)


def features(own, other, choices):
    """Return the place of each weight that counts in each position."""
    rows = [*octets(own).T, *octets(other).T]
    indices = sum(table.take(row, axis=0) for table, row in zip(ROWS, rows, strict=True))
    places = np.column_stack([indices, np.bitwise_count(choices)]) + OFFSETS
    return places + STAGE_START[np.bitwise_count(own | other)][:, None]


def self_play(weights, chance):
    """Return the features of every position of some matches, and the values to aim for."""
    own, other = (np.full(MATCHES, discs, np.uint64) for discs in State().discs)
    live, plies = np.arange(MATCHES), []
    while len(live):
        choices = playable(own, other)
        legal = np.unpackbits(octets(choices), axis=1, bitorder="little")
        parent, square = np.nonzero(np.column_stack([legal, choices == 0]))
        disc = (np.uint64(1) << (square % 64).astype(np.uint64)) * (square < 64)
        mover, waiter = play(own[parent], other[parent], disc)
        replies = playable(mover, waiter)
        values = -weights.take(features(mover, waiter, replies)).sum(axis=1)
        over = replies == 0
        over[over] = playable(waiter[over], mover[over]) == 0
        values[over] = np.bitwise_count(waiter[over]).astype(int) - np.bitwise_count(mover[over])

        firsts = np.flatnonzero(np.diff(parent, prepend=-1))
        best = np.maximum.reduceat(values, firsts)
        picked = np.maximum.reduceat(np.arange(len(parent)) * (values == best[parent]), firsts)
        explores = chance.random(len(live)) < (1 if len(plies) < RANDOM_PLIES else EXPLORATION)
        at_random = firsts + chance.integers(np.diff(firsts, append=len(parent)))
        picked = np.where(explores, at_random, picked)
        # What follows a random move says nothing of the position before it.
        plies.append((live, features(own, other, choices), best, ~explores & ~over[picked]))
        going = picked[~over[picked]]
        live, own, other = live[parent[going]], mover[going], waiter[going]

    returns, targets = np.zeros(MATCHES), []
    for live, _, best, followed in reversed(plies):
        returns[live] = np.where(followed, (1 - LAMBDA) * best - LAMBDA * returns[live], best)
        targets.append(returns[live])
    return np.concatenate([ply[1] for ply in plies]), np.concatenate(targets[::-1])


def mirrors():
    """For each weight of a stage, the one for the same discs seen in a mirror."""
    places = np.arange(STAGE_SIZE)
    for start, shape in zip(STARTS, SHAPES, strict=False):
        indices = np.arange(3 ** len(shape))
        for image in patterns.images(shape):
            if image != shape and set(image) == set(shape):
                moved = (indices // 3**n % 3 * 3 ** shape.index(at) for n, at in enumerate(image))
                places[start + indices] = start + sum(moved)
    return places


def fit(rounds, seed):
    chance, mirror = np.random.default_rng(seed), mirrors()
    weights = np.zeros((STAGES, STAGE_SIZE), np.float32)
    # A stage also learns from its neighbours, since most fillings are seldom seen.
    nearness = 0.3 ** abs(np.subtract.outer(range(STAGES), range(STAGES)))

    def total(places, amounts=None):
        sums = np.bincount(places.ravel(), amounts, weights.size).reshape(weights.shape)
        return nearness @ (sums + sums[:, mirror])

    for done in range(rounds):
        places, targets = self_play(weights.ravel(), chance)
        errors = targets - weights.take(places).sum(axis=1)
        caution = 0.5 + 12 * (done / rounds) ** 2
        rate = RATE * min(1.5, 0.3 + 3 * (1 - done / rounds))
        weights += rate * total(places, errors.repeat(places.shape[1])) / (total(places) + caution)
        if done % 50 == 0:
            print(f"{done * MATCHES} matches: off by {errors.std():.2f} discs", flush=True)
    return weights


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=450, help=f"of {MATCHES} matches each")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    weights = np.rint(fit(arguments.rounds, arguments.seed) * patterns.DISC).clip(-127, 127)
    path = Path(patterns.__file__).with_name("weights.xz")
    path.write_bytes(lzma.compress(weights.astype(np.int8).tobytes()))


if __name__ == "__main__":
    main()
