import pytest


@pytest.fixture
def rig(start_hub):
    return start_hub("connect4")


@pytest.fixture
def join(rig):
    """``join(b"bob 01")`` gives a client that has connected with those arguments."""

    def join(arguments):
        client = rig.connect("connect4")
        assert client.ask(b"CONNECT %b\n" % arguments) == b"CONFIRM 012\n"
        return client

    return join


@pytest.fixture
def pair(join):
    """Bob and Hans, who have every extension, with Bob to make the first move."""
    bob, hans = join(b"bob 012"), join(b"hans 012")
    assert bob.ask(b"GAME READY\n") == b""
    assert hans.ask(b"GAME READY\n") == bob.read() == b"GAME START bob hans\n"
    return bob, hans
