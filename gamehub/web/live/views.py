"""What a board in the browser is told, so that the page need hold no rules.

A game's ``view`` is the other half of its ``board.js``.
"""

from typing import Any, Protocol

from gamehub.interfaces import JSON, IGame, IState, Move, Options
from gamehub.parts import load_part
from gamehub.web.live import plainview
from gamehub.web.live.diagramview import diagram_view


class _View(Protocol):
    def effect(self, move: Any, before: Any, after: Any) -> dict[str, JSON]:
        """Return what the board should show of a move that was made."""

    def choices(self, game: IGame, state: Any, seat: int, query: JSON) -> JSON:
        """Return what ``seat`` can do now."""


def _view(game: IGame) -> _View:
    view: _View = diagram_view(game) or load_part(game, "view", plainview)
    return view


def standing(state: IState) -> dict[str, JSON]:
    """Return what a page shows beside the board."""
    return {"turn": None if state.outcome else state.turn, "scores": list(state.scores)}


def position(
    game: IGame, options: Options, state: IState, last: tuple[int, Move, IState] | None
) -> JSON:
    """Return what everybody may see. ``last`` is a seat, its move and the state before it."""
    shown = {"options": dict(options), "state": game.encode_state(state), "last": None}
    if last is not None:
        seat, move, before = last
        effect = _view(game).effect(move, before, state)
        shown["last"] = {"seat": seat, "move": game.encode_move(move), **effect}
    return shown


def choices(game: IGame, state: IState, seat: int, query: JSON = None) -> JSON:
    """Return what ``seat`` can do now, in or out of turn.

    ``query`` is the board's own question. It may come from anybody: a bad one is `Malformed`.
    """
    return _view(game).choices(game, state, seat, query)
