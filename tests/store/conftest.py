from contextlib import closing

import pytest

from gamehub.store import upgrade
from gamehub.store.backends import make_database
from tests.hub.race import GAMES


@pytest.fixture
def database_url(either_url):
    return either_url


@pytest.fixture
def database(database_url, tmp_path, monkeypatch):
    """A database that has yet to be touched."""
    monkeypatch.chdir(tmp_path)
    with closing(make_database(database_url)) as database:
        yield database


@pytest.fixture
def connection(database):
    upgrade.prepare(database)
    with database.writing() as connection:
        yield connection


@pytest.fixture
def rig(start_hub):
    return start_hub(games=GAMES)
