import pytest

from gamehub.plugins import find_games
from tests.bots.conftest import processes  # noqa: F401
from tests.days.scenes import Member
from tests.hub.race import GAMES


@pytest.fixture
def start_web(start_hub):
    return lambda *more, **sections: start_hub("web", *more, games=find_games() | GAMES, **sections)


@pytest.fixture
def rig(start_web):
    return start_web()


@pytest.fixture
def ann(rig):
    return Member(rig, "ann")


@pytest.fixture
def ben(rig):
    return Member(rig, "ben")
