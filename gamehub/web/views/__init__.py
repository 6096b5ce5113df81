"""What a board in the browser is told, so that the page need hold no rules.

Each module here is the other half of the script with the same name in ``static/boards``.
"""

from __future__ import annotations

from typing import Any, Protocol

from gamehub.interfaces import JSON, IGame, IState, Move, Options
from gamehub.web.views import atom4, blokus, connect4, othello, plain, thud


class _View(Protocol):
    def effect(self, move: Any, before: Any, after: Any) -> dict[str, JSON]:
        """Return what the board should show of a move that was made."""

    def choices(self, game: IGame, state: Any, seat: int, query: JSON) -> JSON:
        """Return what ``seat`` can do now."""


_VIEWS: dict[str, _View] = {
    "atom4": atom4,
    "blokus": blokus,
    "connect4": connect4,
    "othello": othello,
    "thud": thud,
}


def position(
    game: IGame, options: Options, state: IState, last: tuple[int, Move, IState] | None
) -> JSON:
    """Return what everybody may see. ``last`` is a seat, its move and the state before it."""
    shown = {"options": dict(options), "state": game.encode_state(state), "last": None}
    if last is not None:
        seat, move, before = last
        effect = _VIEWS.get(game.name, plain).effect(move, before, state)
        shown["last"] = {"seat": seat, "move": game.encode_move(move), **effect}
    return shown


def choices(game: IGame, state: IState, seat: int, query: JSON = None) -> JSON:
    """Return what ``seat`` can do now, in or out of turn.

    ``query`` is the board's own question. It may come from anybody: a bad one is `Malformed`.
    """
    return _VIEWS.get(game.name, plain).choices(game, state, seat, query)
