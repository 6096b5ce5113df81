"""Blokus: play large pieces, so that your colours have room and the others have not."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from gamehub.bots.strategy import Budget, Exhausted, Strategy
from gamehub.games.blokus.polyominoes import shape_of
from gamehub.games.blokus.rules import COLOURS, Move, State

_SQUARE = 12
_REACH = 4
_PLACEMENTS_A_PIECE = 150
_SHORTLIST = 12


def _weights(state: State, seat: int) -> list[float]:
    """Say how much each colour's fortunes matter to ``seat``."""
    own = [state.owner(colour) == seat for colour in COLOURS]
    weights = [1 if ours else -sum(own) / (4 - sum(own)) for ours in own]
    if state.players == 3:
        return [1 if colour == seat else -0.5 for colour in range(3)] + [0]
    return weights


def _value(state: State, covered: list[int], weights: list[float]) -> float:
    """Weigh each colour's squares, and the cells that it could reach sooner than the others."""
    board, occupied = state.board, sum(covered)
    rooms = [board.room(colour, own, occupied) for colour, own in enumerate(covered)]
    reached = [corners for _, corners in rooms]
    counts = [
        _SQUARE * own.bit_count() + 2 * at.bit_count()
        for own, at in zip(covered, reached, strict=True)
    ]
    for _ in range(_REACH - 1):
        unclaimed = ~(reached[0] | reached[1] | reached[2] | reached[3])
        for colour, (free, _) in enumerate(rooms):
            gained = board.beside(reached[colour]) & free & unclaimed
            reached[colour] |= gained
            counts[colour] += gained.bit_count()
    return sum(weight * count for weight, count in zip(weights, counts, strict=True))


def _candidates(state: State, budget: Budget, chance: Random) -> Iterator[Move]:
    """Yield moves, those of the largest pieces first."""
    pieces = list(state.placeable())
    chance.shuffle(pieces)
    for piece in sorted(pieces, key=lambda piece: -len(shape_of(piece))):
        moves = list(state.placements(piece))
        budget.spend(40 + len(moves) * (2 + state.side**2 / 5000))
        yield from chance.sample(moves, min(len(moves), _PLACEMENTS_A_PIECE))


def _appraise(
    state: State, weights: list[float], budget: Budget, chance: Random
) -> Iterator[tuple[float, Move]]:
    for move in _candidates(state, budget, chance):
        covered = list(state.covered)
        covered[state.colour] |= state.board.bits(move.cells)
        yield _value(state, covered, weights), move
        budget.spend(22 + state.side**2 / 130)


class Blokus(Strategy):
    def any_move(self, state: State, chance: Random) -> Move:
        # The largest board has too many moves to list.
        return chance.choice(list(state.placements(chance.choice(list(state.placeable())))))

    def best_move(self, state: State, budget: Budget, chance: Random) -> Move:
        weights = _weights(state, state.turn)
        first: list[tuple[float, Move]] = []
        second: list[tuple[float, Move]] = []
        with suppress(Exhausted):
            for appraisal in _appraise(state, weights, budget, chance):
                first.append(appraisal)
            for value, move in sorted(first, reverse=True)[: _SHORTLIST * (budget.depth > 1)]:
                after = state.play(move)
                replies = [value for value, _ in _appraise(after, weights, budget, chance)]
                choose = max if after.turn == state.turn else min
                second.append((choose(replies, default=value), move))
        return max(second or first)[1] if first else self.any_move(state, chance)
