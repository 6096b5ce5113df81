"""Every migration in a row, on a database that release 1 wrote and was killed over."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from gamehub.foundation.errors import Reason
from gamehub.hub.players import Ability
from gamehub.store import deliveries, history, ratings, schema
from tests.harness import Inbox
from tests.hub.scenes import play, refused, stored

FILES = Path(__file__).parents[1] / "released" / "database"
PUBLISHED = json.loads((FILES / "published.json").read_text())
CUT_OFF, HELD = (match["id"] for match in PUBLISHED["matches"][:2])


@pytest.fixture
def rig(database_url, start_hub, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The migration dates held matches by the real clock, and the rig has its own.
    monkeypatch.setattr("time.time", lambda: 1_800_000_000)
    if database_url.startswith("sqlite"):
        with closing(sqlite3.connect(tmp_path / "hub.db")) as database:
            database.executescript((FILES / "sqlite.sql").read_text())
    else:
        with psycopg.connect(database_url) as database:
            database.execute((FILES / "postgresql.sql").read_text())
    rig = start_hub(clocks={"default": "1s/move"})
    rig.advance(15)  # On PostgreSQL, a dead hub's matches are left alone for a while.
    return rig


def log_in(rig, game, name):
    account = rig.run(rig.hub.accounts.authenticate(name, "secret", None))
    return rig.hub.lobbies[game].enter(account.identity, Inbox(), ~Ability.NONE)


def test_all_that_it_published_is_still_there(rig, tmp_path):
    assert (
        rig.read(lambda c: compare_metadata(MigrationContext.configure(c), schema.metadata)) == []
    )
    assert len(list(tmp_path.glob("*-format-0001.db"))) == 1
    for old in PUBLISHED["matches"]:
        added = {
            "clock": "none",
            "times": [],
            "opening": 0,
            "refused": None,
            "aborted": False,
            "players": [player | {"change": None, "version": None} for player in old["players"]],
            "status": "held" if old["id"] == CUT_OFF else old["status"],
        }
        assert stored(rig, old["id"]) == old | added
    board = rig.read(ratings.leaderboard, "othello")
    assert {s.player.name: [s.rating, s.wins, s.losses] for s in board} == PUBLISHED["ratings"]
    assert [each.provisional for each in board] == [False, False, True, True]
    assert len(rig.read(deliveries.untried, "receiver", (), 99)) == 12
    assert rig.run(rig.hub.accounts.identify("othello", "Kö 🎲", b"\0\xff")).verified


def test_its_held_matches_are_played_on_or_claimed(rig):
    alice, twin, zoe = (log_in(rig, "thud", name) for name in ("Alice", "AIice", "Zoe"))
    invitations = rig.hub.lobbies["thud"].invitations
    rig.run(invitations.accept(zoe, rig.run(invitations.challenge(alice, zoe))))
    (room,) = alice.rooms
    rig.advance(2.25)
    play(rig, room, next(room.state.moves()))
    rig.run(room.resign(alice))
    match = stored(rig, HELD)
    assert (match["times"], match["clock"]) == ([None, None, None, 2000], "none")
    assert [player["change"] for player in match["players"]] == [-105, 105]

    with refused(Reason.NOT_YOUR_TURN):
        rig.run(rig.hub.lobbies["thud"].claims.claim(zoe, CUT_OFF))
    rig.clock.wall_seconds = lambda: rig.clock.seconds() + 3 * 86400
    rig.run(rig.hub.lobbies["thud"].claims.claim(zoe, CUT_OFF))
    assert stored(rig, CUT_OFF)["result"]["winner"] == "Zoe"

    rig.run(invitations.accept(zoe, rig.run(invitations.challenge(twin, zoe))))
    newest = rig.read(history.search)[0]
    assert (newest.id > CUT_OFF, str(newest.clock)) == (True, "1s/move")
