from base64 import b64encode

import pytest

from gamehub.edge.framing import ProtocolError
from gamehub.games.othello.protocol.channel import Channel
from gamehub.store import accounts, ratings
from tests.games.othello.protocol.initiator import KEY, OTHER_KEY, Initiator

FAILED = b"ERROR~The Noise handshake has failed.\n"


class Encrypted:
    def __init__(self, rig, key=KEY):
        self.client, self.noise = rig.connect("othello"), Initiator(key)
        assert self.client.ask(b"HELLO~c~NOISE~CHAT\n").endswith(b"~CHAT~NOISE\n")
        assert self.client.ask(self.noise.third(self.client.ask(self.noise.first()))) == b""

    def ask(self, *commands):
        return self.noise.open(self.client.ask(self.noise.seal(*commands)))


def test_everything_after_the_handshake_is_encrypted(rig, join):
    alice, bob = Encrypted(rig), join(b"Bob", b"~CHAT")
    assert alice.ask(b"LIST", b"", b"ERROR") == [b"ERROR~Log in first."]
    assert alice.ask(b"LOGIN~Alice", b"QUEUE") == [b"LOGIN"]
    bob.ask(b"CHAT~hi\nQUEUE\n")
    assert alice.ask(b"MOVE~19", b"CHAT~a\nb") == [b"CHAT~Bob~hi", b"NEWGAME~Alice~Bob", b"MOVE~19"]
    assert bob.read() == b"MOVE~19\nCHAT~Alice~a b\n"
    bob.send(b"MOVE~18\n")
    bob.disconnect()
    assert alice.ask() == [b"MOVE~18", b"GAMEOVER~DISCONNECT~Alice"]
    assert [each.player.verified for each in rig.read(ratings.leaderboard, "othello")] == [
        True,
        False,
    ]


def test_a_name_stays_with_its_key_until_it_is_released(rig, join):
    alice = Encrypted(rig)
    assert alice.ask(b"LOGIN~Alice") == [b"LOGIN"]
    alice.client.disconnect()
    assert rig.connect("othello").ask(b"HELLO~c\nLOGIN~Alice\n").endswith(b"\nALREADYLOGGEDIN\n")
    other = Encrypted(rig, OTHER_KEY)
    assert other.ask(b"LOGIN~Alice") == [b"ALREADYLOGGEDIN"]
    again = Encrypted(rig)
    assert again.ask(b"LOGIN~Alice") == [b"LOGIN"]
    again.client.disconnect()
    rig.run(rig.hub.store.write(accounts.release, "Alice"))
    assert other.ask(b"LOGIN~Alice") == [b"LOGIN"]


def test_a_refused_login_binds_nothing(rig, join):
    plain = join(b"Alice")
    assert Encrypted(rig).ask(b"LOGIN~Alice") == [b"ALREADYLOGGEDIN"]
    plain.disconnect()
    join(b"Alice")


@pytest.mark.parametrize("size", [1, 5, 1000])
def test_the_splitting_of_the_bytes_makes_no_difference(start_hub, size):
    rig = start_hub("othello")
    client, noise = rig.connect("othello"), Initiator(KEY)

    def ask(data):
        for start in range(0, len(data), size):
            client.send(data[start : start + size])
        rig.advance(1)
        return client.read()

    hello, second = ask(b"HELLO~c~NOISE\r\n" + noise.first()).splitlines(keepends=True)
    assert hello.endswith(b"~NOISE\n")
    rest = noise.third(second).replace(b"\n", b"\r\n\n") + noise.seal(b"LOGIN~Alice", b"LIST")
    assert noise.open(ask(rest)) == [b"LOGIN", b"LIST~Alice"]


@pytest.mark.parametrize(
    "first", [b"LOGIN~Alice", b"\xff", b"AAAA", b64encode(bytes(32)), b64encode(b"x" * 33)]
)
def test_a_bad_first_message_closes_that_connection(rig, join, first):
    bob, client = join(b"Bob"), rig.connect("othello")
    client.ask(b"HELLO~c~NOISE\n")
    assert (client.ask(first + b"\nLOGIN~Alice\n"), client.closed) == (FAILED, True)
    assert bob.ask(b"LIST\n") == b"LIST~Bob\n"


def test_a_bad_third_message_closes_the_connection(rig):
    client = rig.connect("othello")
    client.ask(b"HELLO~c~NOISE\n" + Initiator(KEY).first())
    assert (client.ask(b64encode(b"x" * 64) + b"\n"), client.closed) == (FAILED, True)


def test_a_plain_error_ends_the_session_unanswered(rig):
    client = rig.connect("othello")
    client.ask(b"HELLO~c~NOISE\n")
    assert (client.ask(b"ERROR~no key\n"), client.closed) == (b"", True)


@pytest.mark.parametrize(
    "spoil",
    [lambda line: line.swapcase(), lambda line: line * 2, lambda line: b"QUEUE\n"],
    ids=["changed", "repeated", "plain"],
)
def test_a_tampered_line_closes_that_connection(rig, join, spoil):
    alice, bob = Encrypted(rig), join(b"Bob")
    alice.ask(b"LOGIN~Alice")
    reply = alice.client.ask(spoil(alice.noise.seal(b"QUEUE")))
    assert alice.noise.open(reply) == [b"ERROR~That line could not be decrypted."]
    assert alice.client.closed
    assert bob.ask(b"QUEUE\nLIST\n") == b"LIST~Bob\n"


def test_hello_may_be_repeated_if_the_key_could_not_be_had(rig):
    client = rig.connect("othello")
    rig.break_store()
    assert client.ask(b"HELLO~c~NOISE\n").startswith(b"ERROR~The server cannot reach")
    rig.heal_store()
    assert client.ask(b"HELLO~c\nLOGIN~Alice\n").endswith(b"\nLOGIN\n")


def test_what_is_too_long_for_noise_loses_its_end(rig):
    alice = Encrypted(rig)
    alice.ask(b"LOGIN~Alice")
    crowd = [rig.enter("othello", f"{number:064}") for number in range(1100)]
    rig.hub.lobbies["othello"].chat.to_lobby(crowd[0], "é~" * 30000)
    chat, listing = alice.ask(b"LIST")
    assert 65000 < len(chat) <= 65519
    assert ("CHAT~" + crowd[0].name + "~" + "é\\~" * 30000).startswith(chat.decode())
    assert listing.decode().split("~") == ["LIST", "Alice", *[p.name for p in crowd[:1007]]]


def test_a_channel_can_be_the_client_too(rig):
    client, channel = rig.connect("othello"), Channel(KEY, initiator=True)
    client.ask(b"HELLO~c~NOISE\n")
    client.send(channel.shake(client.ask(channel.begin()).rstrip()))
    assert channel.remote_key == Encrypted(rig).noise.server_key
    reply = client.ask(channel.encrypt(b"LOGIN~Alice\n")).rstrip()
    assert channel.decrypt(reply) == b"LOGIN"
    with pytest.raises(ProtocolError):
        channel.decrypt(reply)
