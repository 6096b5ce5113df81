import pytest


@pytest.fixture
def rig(start_hub):
    return start_hub("othello", othello={"reply_delay": 0})


@pytest.fixture
def join(rig):
    """``join(b"Alice", b"~CHAT")`` gives a client that has logged in."""

    def join(name, extensions=b""):
        client = rig.connect("othello")
        assert client.ask(b"HELLO~test%b\n" % extensions).startswith(b"HELLO~")
        assert client.ask(b"LOGIN~%b\n" % name) == b"LOGIN\n"
        return client

    return join


@pytest.fixture
def pair(join):
    """Alice and Bob, with Alice to make the first move."""
    alice, bob = join(b"Alice"), join(b"Bob")
    assert alice.ask(b"QUEUE\n") == b""
    assert bob.ask(b"QUEUE\n") == alice.read() == b"NEWGAME~Alice~Bob\n"
    return alice, bob
