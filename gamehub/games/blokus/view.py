"""Blokus's view: the pieces that fit, and where the piece in hand does.

The largest board can have a million moves, so they are never listed. The board asks
``{"piece": number}`` for one piece at a time.
"""

from gamehub.games.blokus.polyominoes import PIECE_COUNTS
from gamehub.games.blokus.rules import Move, State
from gamehub.interfaces import JSON, IGame, Malformed


def effect(move: Move, before: State, after: State) -> dict[str, JSON]:
    return {"colour": before.colour, "cells": [list(cell) for cell in move.cells]}


def choices(game: IGame, state: State, seat: int, query: JSON) -> JSON:
    piece = _piece_in_hand(state, query)
    if state.outcome is not None or state.turn != seat:
        return {"placeable": [], "corners": [], "piece": None, "placements": []}
    _, corners = state.room(state.colour)
    placements = () if piece is None else state.placements(piece)
    return {
        "placeable": sorted(state.placeable()),
        "corners": [list(cell) for cell in state.board.cells(corners)],
        "piece": piece,
        "placements": [game.encode_move(move) for move in placements],
    }


def _piece_in_hand(state: State, query: JSON) -> int | None:
    """Read a query. A piece that has been played is no error: the question may be an old one."""
    count = PIECE_COUNTS[state.size]
    match query:
        case None:
            return None
        case {"piece": piece, **others} if type(piece) is int and 0 <= piece < count and not others:
            return piece
    raise Malformed(f'A query is {{"piece": number}}, with a number from 0 to {count - 1}.')
