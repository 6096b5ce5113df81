"""A match as a file."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from gamehub.bots.notation import notation_for
from gamehub.hub.replay import last_state
from gamehub.interfaces import IGame
from gamehub.store.records import Match, Step


class Record(NamedTuple):
    text: str
    """One line, with its ending."""
    extension: str
    media_type: str


def record(game: IGame | None, match: Match, steps: Sequence[Step]) -> Record:
    """Write a match in its game's notation, or else as JSON. This is no work for the reactor."""
    notation = notation_for(game) if game else None
    if game is None or notation is None or not notation.covers(match.options):
        return Record(json.dumps(match.to_json(steps)) + "\n", "json", "application/json")
    moves = [game.decode_move(step.move) for step in steps if step.departure is None]
    names = [player.name for player in match.players]
    text = notation.record(last_state(game, match.options, steps), moves, names)
    return Record(text + "\n", notation.extension, notation.media_type)
