"""Othello's view: the discs that a move turns over."""

from gamehub.games.bitboards import indices
from gamehub.games.othello.rules import State
from gamehub.interfaces import JSON, IGame
from gamehub.web.live.plainview import previews


def effect(move: int, before: State, after: State) -> dict[str, JSON]:
    turned = before.black & after.white | before.white & after.black
    return {"flips": list(indices(turned))}


def choices(game: IGame, state: State, seat: int, query: JSON) -> JSON:
    return previews(game, state, seat, query, effect)
