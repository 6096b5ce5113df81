import pytest

from gamehub.plugins import find_games
from tests.hub.race import GAMES
from tests.web.pages import Browser


@pytest.fixture
def start_web(start_hub):
    """Start a hub that has the five games and a stranger's."""

    def start(*components, **sections):
        return start_hub("web", *components, games=find_games() | GAMES, **sections)

    return start


@pytest.fixture
def rig(start_web):
    return start_web()


@pytest.fixture
def ann(rig):
    return Browser(rig)


@pytest.fixture
def bob(rig):
    return Browser(rig)
