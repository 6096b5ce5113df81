"""The view of a game whose board is a `Diagram`. Its other half is ``boards/diagram.js``."""

from dataclasses import asdict
from functools import cache
from itertools import islice
from pkgutil import resolve_name

import msgspec
from twisted.logger import Logger

from gamehub.diagram import Diagram
from gamehub.foundation.errors import first_line
from gamehub.interfaces import JSON, IGame, IState, Move
from gamehub.parts import parts_of
from gamehub.web.live import plainview

_log = Logger()
_MOST_MOVES = 5000


class DiagramView:
    def __init__(self, diagram: Diagram) -> None:
        self._gesture = diagram.gesture
        self.description: JSON = {
            "pieces": {symbol: asdict(piece) for symbol, piece in diagram.pieces.items()},
            "cells": diagram.cells,
            "blurb": diagram.blurb,
            "rules": list(diagram.rules),
            "edges": diagram.edges,
            "ownGestures": diagram.gesture is not None,
        }

    def effect(self, move: Move, before: IState, after: IState) -> dict[str, JSON]:
        try:
            return {"gesture": self._gesture and msgspec.to_builtins(self._gesture(move))}
        except Exception as error:
            # The match must stay playable, so the board goes by the moves' JSON forms from now on.
            _log.warn("dropped a diagram's gesture: {why}", why=first_line(error))
            self._gesture = None
            return {"gesture": None}

    def choices(self, game: IGame, state: IState, seat: int, query: JSON) -> JSON:
        plainview.refuse_query(query)
        moves = islice(plainview.open_moves(state, seat), _MOST_MOVES)
        return {
            "moves": [{"move": game.encode_move(m), **self.effect(m, state, state)} for m in moves]
        }


def diagram_view(game: IGame) -> DiagramView | None:
    """Return None for a game that has no diagram, or a board of its own, or a broken diagram."""
    parts = parts_of(game)
    return _load(f"{parts.package}.{parts.diagram}") if parts.diagram and not parts.static else None


@cache
def _load(name: str) -> DiagramView | None:
    try:
        return DiagramView(resolve_name(name))
    except Exception as error:
        _log.warn("skipped the diagram {name}: {why}", name=name, why=first_line(error))
        return None
