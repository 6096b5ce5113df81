"""A bot for any game.

It moves at random. state.moves() yields the legal moves, state.play(move) returns the
state after one, state.turn is your seat, and print(state) draws the board.
"""

import random


def choose(state):
    return random.choice(list(state.moves()))
