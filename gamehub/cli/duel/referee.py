"""One match of a duel. The bots are 0 and 1."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from random import Random
from statistics import mean
from typing import NamedTuple

from gamehub.bots.choosers import BotError, position
from gamehub.bots.levels import random_play
from gamehub.bots.timeleft import TimeLeft
from gamehub.cli.duel.contestant import Contestant, TooSlow
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Malformed, Outcome

MOST_MOVES = 10_000
"""A match that lasts so long is decided by its scores."""

_GRACE = 0.1


class Terms(NamedTuple):
    game: IGame
    seed: int
    openings: int
    clock: TimeControl


class Forfeit(NamedTuple):
    bot: int
    summary: str
    details: str
    too_slow: bool = False


@dataclass(slots=True)
class Played:
    number: int
    """From 0. Numbers 2n and 2n + 1 have the same opening, with the sides changed."""

    bots: list[int]
    """The bot in each seat."""

    state: IState
    moves: list[JSON] = field(default_factory=list)
    times: list[tuple[int, float, float]] = field(default_factory=list)
    """For each move after the opening: the bot, and its seconds of time and of CPU."""

    forfeit: Forfeit | None = None
    resigned: int | None = None
    """The bot that has resigned, which is no forfeit."""

    @property
    def outcome(self) -> Outcome:
        if self.forfeit:
            return Outcome.by_score([bot != self.forfeit.bot for bot in self.bots], "forfeit")
        if self.resigned is not None:
            return Outcome.by_score([bot != self.resigned for bot in self.bots], "resigned")
        scores = self.state.scores or [0] * len(self.bots)
        return self.state.outcome or Outcome.by_score(scores, "length")

    @property
    def points(self) -> float:
        """Those of bot 0. Where each has several seats, the better mean rank wins."""
        ranks = list(zip(self.bots, self.outcome.ranks, strict=True))
        first, second = (mean(rank for bot, rank in ranks if bot == each) for each in (0, 1))
        return (first < second) + (first == second) / 2


def play(terms: Terms, number: int, contestants: Sequence[Contestant]) -> Played:
    """All chance in it follows from the seed and ``number``, whatever was played before."""
    game, clock = terms.game, terms.clock
    played = _opening(terms, number)
    chance, lefts = Random(f"{terms.seed} match {number}"), [clock.base] * len(played.bots)
    try:
        for bot in 0, 1:
            seats = [seat for seat, each in enumerate(played.bots) if each == bot]
            contestants[bot].begin(chance.getrandbits(32), seats, clock)
        while played.state.outcome is None and len(played.moves) < MOST_MOVES:
            seat = played.state.turn
            bot = played.bots[seat]
            left = TimeLeft.under(clock, lefts[seat]) if clock else None
            move, wall, cpu = contestants[bot].move(played.moves, left)
            played.times.append((bot, wall, cpu))
            if left and wall > left.seconds + _GRACE:
                raise TooSlow(f"the bot took {wall:.2f} s with {left.seconds:.2f} s left", "")
            if move is None:
                played.resigned = bot
                break
            lefts[seat] = clock.after_move(max(0, lefts[seat] - wall))
            played.state = played.state.play(game.decode_move(move))
            played.moves.append(move)
    except BotError as error:
        details = error.details or position(played.state)
        played.forfeit = Forfeit(bot, str(error), details, isinstance(error, TooSlow))
    except (Malformed, IllegalMove) as error:
        played.forfeit = Forfeit(bot, f"the bot's move is illegal. {error}", position(played.state))
    for contestant in contestants:
        contestant.end(played.moves, played.outcome.ranks)
    return played


def _opening(terms: Terms, number: int) -> Played:
    game, chance = terms.game, Random(f"{terms.seed} opening {number // 2}")
    options = game.options({})
    bots = [(seat + number) % 2 for seat in range(game.seats(options))]
    played = Played(number, bots, game.start(options))
    plies = min(terms.openings, MOST_MOVES)
    for move, after in islice(random_play(game, played.state, chance), plies):
        if after.outcome is not None:
            break
        played.state = after
        played.moves.append(game.encode_move(move))
    return played
