"""The view of a game that has no board of its own, and the parts that the others build on."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from gamehub.interfaces import JSON, IGame, IInterjections, IState, Malformed, Move

MOST_MOVES = 400
"""A game may have millions. The board lets a player type one that is not listed."""


def open_moves(state: IState, seat: int) -> Iterator[Move]:
    """Yield the moves that ``seat`` may make now, whether or not it is its turn."""
    if state.outcome is not None:
        return
    if state.turn == seat:
        yield from state.moves()
    elif (interruptible := IInterjections(state, None)) is not None:
        yield from interruptible.interjections(seat)


def refuse_query(query: JSON) -> None:
    if query is not None:
        raise Malformed("This game's board has nothing to ask.")


def previews(
    game: IGame, state: IState, seat: int, query: JSON, show: Callable[[Any, Any, Any], JSON]
) -> JSON:
    """Return the choices in a game with few moves: each one, with its effect."""
    refuse_query(query)
    return {
        "moves": [
            {"move": game.encode_move(move), **show(move, state, state.play(move))}
            for move in open_moves(state, seat)
        ]
    }


def effect(move: Move, before: IState, after: IState) -> dict[str, JSON]:
    return {}


def choices(game: IGame, state: IState, seat: int, query: JSON) -> JSON:
    refuse_query(query)
    moves = list(islice(open_moves(state, seat), MOST_MOVES + 1))
    return {
        "moves": [game.encode_move(move) for move in moves[:MOST_MOVES]],
        "more": len(moves) > MOST_MOVES,
    }
