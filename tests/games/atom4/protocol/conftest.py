import pytest

from tests.games.atom4.protocol.dialogue import HELLO


@pytest.fixture
def sections():
    """Parametrize this to configure the hub."""
    return {}


@pytest.fixture
def rig(start_hub, sections):
    return start_hub("atom4", **sections)


@pytest.fixture
def join(rig):
    """``join(b"ann", *others)`` gives a client past its handshake. All have read their lines."""

    def join(nick=None, *others):
        client = rig.connect("atom4")
        assert client.ask(HELLO).endswith(b"BEND\nPOW?\n")
        if nick:
            assert client.ask(b"NAME %b\n" % nick).endswith(b" 0 %b\n" % nick)
        for other in others:
            other.read()
        return client

    return join


@pytest.fixture
def trio(join):
    """Ann, Bob and the watcher Cy, whose ids are 1, 2 and 3. Ann is to make the first move."""
    clients = ann, bob, _ = join(b"ann"), join(b"bob"), join(b"cy")
    ann.send(b"PLAY\n")
    bob.send(b"PLAY\n")
    for client in clients:
        assert client.read().endswith(b"BEND\nTURN 1 r\n")
    return clients
