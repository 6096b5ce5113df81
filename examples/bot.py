"""A bot for any of the five games: it wins if it can, and else takes the most points."""

import random


def choose(state):
    me = state.turn

    def merit(move):
        after = state.play(move)
        won = after.outcome is not None and after.outcome.winner == me
        return won, after.scores[me] if after.scores else 0, random.random()

    return max(state.moves(), key=merit)
