"""Connect Four's view: the level on which a piece comes to rest."""

from gamehub.games.bitboards import Cell
from gamehub.games.connect4.rules import State
from gamehub.interfaces import JSON, IGame
from gamehub.web.live.plainview import previews


def effect(move: Cell, before: State, after: State) -> dict[str, JSON]:
    return {"level": before.height(*move)}


def choices(game: IGame, state: State, seat: int, query: JSON) -> JSON:
    return previews(game, state, seat, query, effect)
