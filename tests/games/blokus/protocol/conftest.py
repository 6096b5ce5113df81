import pytest

from tests.games.blokus.protocol.dialogue import CLIENT_MAGIC, SERVER_MAGIC, Speaker


@pytest.fixture
def sections():
    """Parametrize this to configure the hub."""
    return {}


@pytest.fixture
def rig(start_hub, sections):
    return start_hub("blokus", **sections)


@pytest.fixture
def greet(rig):
    """Gives an UNREGISTERED `Speaker`."""

    def greet(address="127.0.0.1"):
        client = rig.connect("blokus", address)
        assert client.ask(CLIENT_MAGIC) == SERVER_MAGIC
        return Speaker(client)

    return greet


@pytest.fixture
def meet(greet):
    """``meet(3)`` gives MEETING speakers named a, b and c, whose IDs are 1, 2 and 3."""

    def meet(count):
        speakers = [greet() for _ in range(count)]
        for name, speaker in zip(b"abcdef", speakers, strict=False):
            speaker.say(b'REG:1"%c' % name)
        for speaker in speakers:
            speaker.hear()
        return speakers

    return meet


@pytest.fixture
def begin(meet):
    """``begin(2, 5)`` gives the players of a new match with pieces of that size."""

    def begin(seats, size):
        speakers = meet(seats)
        speakers[0].say(b'NEWGAME:"%d#%d#"' % (seats, size))
        for speaker in speakers[1:]:
            speaker.say(b'JOIN:+o1"1')
        for speaker in speakers:
            assert speaker.hear()[-1].startswith(b"TURN:")
        return speakers

    return begin
