"""ATOM-4's view: the colours that a move changes."""

from gamehub.games.atom4.rules import State
from gamehub.games.bitboards import Cell
from gamehub.interfaces import JSON, IGame
from gamehub.web.live.plainview import previews


def effect(move: Cell, before: State, after: State) -> dict[str, JSON]:
    return {
        "changes": [
            {"cell": list(cell), "was": before[cell], "becomes": after[cell]}
            for cell in after.changed
        ]
    }


def choices(game: IGame, state: State, seat: int, query: JSON) -> JSON:
    return previews(game, state, seat, query, effect)
