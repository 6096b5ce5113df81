import pytest

from tests.hub.race import GAMES


@pytest.fixture
def rig(start_hub):
    return start_hub(games=GAMES)


@pytest.fixture
def lobby(rig):
    return rig.hub.lobbies["race"]
