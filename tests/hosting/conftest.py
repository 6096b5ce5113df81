import pytest

from gamehub.plugins import find_games
from tests.hosting.scenes import Author, Runner
from tests.hub.race import GAMES


@pytest.fixture
def start(start_hub):
    def begin(*more, hosting=(), **sections):
        settings = {"uploaders": "accounts", **dict(hosting)}
        components = "web", "tournaments", "hosting", *more
        return start_hub(*components, games=find_games() | GAMES, hosting=settings, **sections)

    return begin


@pytest.fixture
def rig(start):
    return start()


@pytest.fixture
def runner(rig):
    return Runner(rig)


@pytest.fixture
def ann(rig):
    return Author(rig, "ann")


@pytest.fixture
def ben(rig):
    return Author(rig, "ben")
