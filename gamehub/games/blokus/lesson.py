"""Blokus's lesson: corners, edges, and shutting a colour in."""

from typing import Any

from gamehub.games.blokus.rules import Move, State
from gamehub.web.live.lessons import Exercise, played

_YELLOW = 1


def _exercise(title: str, task: str, size: int, moves: str, **rest: Any) -> Exercise:
    """``moves`` has the piece, transform, x and y of each move so far, with commas between."""
    history = (Move(*map(int, move.split())) for move in moves.split(",") if move)
    state = played(State.new(4, size), *history)
    return Exercise(title, task, state, options={"players": 4, "size": size}, **rest)


def _piece(before: State, after: State) -> int:
    """Return the cells that Blue has just covered."""
    return after.covered[0] ^ before.covered[0]


def _is_largest(before: State, after: State) -> bool:
    return _piece(before, after).bit_count() == before.size


LESSON = [
    _exercise(
        "Start in your corner",
        "You are Blue. Take one of the largest pieces, and cover the marked corner with it.",
        4,
        "",
        goal=_is_largest,
        solved="Each square is a point, and large pieces are hard to fit later on.",
        missed="That fits, but a piece of four squares scores more.",
    ),
    _exercise(
        "Corner to corner",
        "Each later piece must touch Blue at a corner, and never along an edge. "
        "Put another piece of four squares on one of the dots.",
        4,
        "8 0 0 0, 5 4 0 10, 4 0 11 8, 5 6 9 0",
        goal=_is_largest,
        solved="Its own corners are new places to play from. Head for the middle.",
        missed="That fits, but a piece of four squares scores more.",
    ),
    _exercise(
        "Touch the others",
        "Other colours may be touched anywhere. Lay a piece along the edge of a yellow one.",
        4,
        "2 0 0 0, 6 5 0 10, 4 0 11 8, 5 6 9 0, 5 3 0 3, 1 0 2 8, 5 4 8 7, 3 2 7 0",
        goal=lambda before, after: (
            _piece(before, after) & before.board.beside(before.covered[_YELLOW])
        ),
        solved="That is how you take room from an opponent.",
        missed="Play downwards from the dot on 2,6.",
    ),
    _exercise(
        "Shut a colour in",
        "Yellow has only one place left to play. Take it.",
        4,
        "8 0 0 0, 5 4 0 10, 0 0 11 11, 2 0 11 0, 2 0 0 3, 6 4 3 9, 8 4 8 9, 8 1 9 3, "
        "5 6 1 6, 3 1 6 10, 5 3 10 6, 7 0 7 6, 3 3 2 2, 0 0 5 11, 6 0 6 7, 3 1 5 4",
        goal=lambda before, after: _YELLOW in after.blocked,
        solved="A colour that cannot play is skipped for the rest of the match.",
        missed="Yellow can still play from its corner on 2,8.",
    ),
    _exercise(
        "Find the last gap",
        "One of your pieces of four squares still fits. Those that do not are faded.",
        4,
        "1 4 0 0, 6 5 0 10, 0 0 11 11, 5 6 9 0, 8 1 2 0, 8 1 2 7, 6 0 9 9, 7 0 7 1, "
        "5 7 3 2, 2 0 0 7, 3 0 8 7, 3 1 9 3, 6 5 0 3, 1 4 4 6, 5 5 5 8, 4 4 6 5",
        goal=_is_largest,
        solved="When no colour can play, the most squares on the board win.",
        missed="Take the straight piece, and press Next fit.",
    ),
]
