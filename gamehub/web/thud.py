"""The bytes behind the URLs that GameServ gives out in ``WEBUPDATE``."""

from typing import cast

from sqlalchemy import Connection

from gamehub.games import thud_data
from gamehub.games.thud import GAME, State
from gamehub.hub import replay
from gamehub.store import history


def download(
    connection: Connection, match_id: int, content: str, count: int | None
) -> bytes | None:
    """Return the "update" or the "replay" after ``count`` steps; None for no match of Thud."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != GAME.name:
        return None
    match, steps = found[0], found[1][:count]
    if content == "replay":
        return thud_data.replay(step.move for step in steps)
    return thud_data.update(cast(State, replay.last_state(GAME, match.options, steps)))
