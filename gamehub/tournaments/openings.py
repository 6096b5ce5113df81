"""Choosing the first moves of a tournament's matches."""

from itertools import islice
from random import Random

from gamehub.bots import review
from gamehub.bots.levels import random_play
from gamehub.foundation.errors import Reason, Refused
from gamehub.interfaces import JSON, IGame, IState, Options

# An opening's tilt is the gap between the best and the worst of its seats' chances.
_LEVEL = 0.3
_LOPSIDED = 0.7
_SEARCH = 30_000
_JUDGED_FOR_EACH, _JUDGED_AT_LEAST = 6, 24
_DRAWS_FOR_EACH_JUDGED = 10


def choose(game: IGame, options: Options, plies: int, count: int, seed: int) -> list[list[JSON]]:
    """Return ``count`` openings that lead to different, level positions; or raise `Refused`.

    The same arguments give the same openings. This is no work for the reactor.
    """
    chance, seats = Random(f"{seed} openings"), game.seats(options)
    most = max(_JUDGED_AT_LEAST, _JUDGED_FOR_EACH * count)
    first, judged = game.start(options), []
    seen: list[IState] = []
    for _ in range(most * _DRAWS_FOR_EACH_JUDGED):
        line = list(islice(random_play(game, first, chance), plies))
        state, moves = line[-1][1], [game.encode_move(move) for move, _ in line]
        if state.outcome is None and state not in seen:
            seen.append(state)
            chances = review.assess(game, state, seats, _SEARCH)["chances"]
            judged.append((max(chances) - min(chances), moves))
            if len(judged) == most or sum(tilt <= _LEVEL for tilt, _ in judged) == count:
                break
    if not judged:
        message = f"Openings of {plies} moves end a match of {game.title}; choose shorter ones."
        raise Refused(Reason.BAD_OPTIONS, message)
    fair = (moves for tilt, moves in sorted(judged, key=lambda it: it[0]) if tilt < _LOPSIDED)
    if len(chosen := list(islice(fair, count))) < count:
        found = f"Too few openings of {plies} moves are fair: {len(chosen)}, of {count} needed."
        advice = "Try longer ones, or fewer matches." if chosen else "Try shorter ones."
        raise Refused(Reason.BAD_OPTIONS, f"{found} {advice}")
    return chosen
