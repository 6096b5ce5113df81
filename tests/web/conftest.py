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
def restart(start_web):
    """Ends some users' hub by ``how``, which is stop or crash, and gives them a new one."""

    def again(how, *users, components=()):
        getattr(users[0].rig, how)()
        rig = start_web(*components)
        for user in users:
            user.rig = rig
        return rig

    return again


@pytest.fixture
def rig(start_web):
    return start_web()


@pytest.fixture
def ann(rig):
    return Browser(rig)


@pytest.fixture
def bob(rig):
    return Browser(rig)
