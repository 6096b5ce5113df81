import pytest

from tests.hub.race import GAMES
from tests.tournaments.scenes import Venue


@pytest.fixture
def open_venue(start_hub):
    return lambda *more, games=GAMES, **sections: Venue(
        start_hub("tournaments", *more, games=games, **sections)
    )


@pytest.fixture
def venue(open_venue):
    return open_venue()
