"""Every later migration, on a database that release 2 wrote and was killed over."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from gamehub.store import schema
from tests.hub.scenes import stored
from tests.tournaments.scenes import Venue
from tests.web.bots import Bot

FILES = Path(__file__).parents[1] / "released" / "database2"


@pytest.fixture
def published(database_url):
    return json.loads((FILES / "published.json").read_text())[database_url.partition(":")[0]]


@pytest.fixture
def rig(database_url, start_hub, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if database_url.startswith("sqlite"):
        with closing(sqlite3.connect(tmp_path / "hub.db")) as database:
            database.executescript((FILES / "sqlite.sql").read_text())
    else:
        with psycopg.connect(database_url) as database:
            database.execute((FILES / "postgresql.sql").read_text())
    rig = start_hub("web", "tournaments")
    for _ in range(15):  # On PostgreSQL, a dead hub's matches are left alone for a while.
        rig.advance(1)
    return rig


def as_before(now, before):
    """Return ``now`` without the fields that have been added since ``before``."""
    if isinstance(before, dict):
        return {key: as_before(now[key], before[key]) for key in before}
    if isinstance(before, list) and len(now) == len(before):
        return list(map(as_before, now, before))
    return now


def test_it_has_today_s_tables_and_reads_as_it_did(rig, published):
    differences = rig.read(
        lambda it: compare_metadata(MigrationContext.configure(it), schema.metadata)
    )
    assert differences == []
    for match in published["matches"][2:]:
        assert as_before(stored(rig, match["id"]), match) == match
    for report in published["tournaments"]:
        assert as_before(Venue(rig, id=report["id"]).report, report) == report


def test_what_was_running_goes_on(rig, published):
    bots = [Bot(rig, name, "connect4", token) for name, token in published["tokens"].items()]
    assert [bot.status for bot in bots] == ["waiting", "playing"]
    assert bots[0].sees("match", "ply") == (published["matches"][0]["id"], 1)
    venue = Venue(rig, "othello", id=5)
    venue.ask("ann ben")
    for _ in range(10):
        rig.advance(1)
    assert venue.playing == ["ann ben"]
