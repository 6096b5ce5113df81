import pytest

from tests.games.thud.protocol.users import User


@pytest.fixture
def rig(start_hub):
    return start_hub("ircd", "thud")


@pytest.fixture
def join(rig):
    """``join(b"Ann")`` gives a user on the channel."""
    return lambda nick, address="127.0.0.1": User(rig, nick, address).join()


@pytest.fixture
def ann(join):
    return join(b"Ann").register()


@pytest.fixture
def bob(join):
    return join(b"Bob").register()


@pytest.fixture
def playing(ann, bob):
    """Match 1, in which Ann has the Dwarfs and is to move."""
    assert ann.ask(b"CHALLENGE Bob D oak") == [b"CHALLENGING Bob 1"]
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann T oak") == [
        b"CHALLENGEFROM 1 Ann D oak",
        b"PLAY 1 Ann T oak",
    ]
    assert ann.heard() == [b"PLAY 1 Bob D oak"]
