"""Thud's view: the pieces that a move takes, and the words with which a half is ended."""

from gamehub.games.thud.rules import DWARFS, Move, State
from gamehub.interfaces import JSON, IGame
from gamehub.web.live.plainview import open_moves, refuse_query


def effect(move: Move | str, before: State, after: State) -> dict[str, JSON]:
    return {"takes": _taken(after), "new_half": after.half != before.half}


def choices(game: IGame, state: State, seat: int, query: JSON) -> JSON:
    refuse_query(query)
    moves = list(open_moves(state, seat))
    return {
        "moves": [_preview(state, move) for move in moves if isinstance(move, Move)],
        "words": [move for move in moves if isinstance(move, str)],
    }


def _preview(state: State, move: Move) -> JSON:
    # The Dwarfs have hundreds of walks, which take nothing and are not worth playing out.
    is_walk = state.side == DWARFS and state[move.x2, move.y2] is None
    return {"move": list(move), "takes": [] if is_walk else _taken(state.play(move))}


def _taken(after: State) -> JSON:
    return [list(cell) for cell in after.effect.captured] if after.effect else []
