"""Situations from which the hub's tests start."""

from contextlib import contextmanager

import pytest

from gamehub.foundation.errors import Refused
from gamehub.store import history


def start_match(rig, game="race", names=("ann", "ben"), **options):
    """Return a new room, then its players, whose inboxes are empty."""
    players = [rig.enter(game, name, **options) for name in names]
    tables = rig.hub.lobbies[game].tables
    table = rig.run(tables.open(players[0], {"seats": len(players)}))
    for player in players[1:]:
        rig.run(tables.join(player, table))
    for player in players:
        player.listener.clear()
    return players[0].rooms[-1], *players


def play(rig, room, *moves):
    for move in moves:
        rig.run(room.play(room.seats[room.state.turn], move))


def stored(rig, match_id):
    """Return the published form of a match, as the store has it."""
    match, steps = rig.read(history.load, match_id)
    return match.to_json(steps)


@contextmanager
def refused(reason):
    with pytest.raises(Refused) as caught:
        yield
    assert caught.value.reason is reason
