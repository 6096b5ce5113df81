"""Chat between IRC and a player on another protocol."""

import pytest

from gamehub.foundation.names import Identity, Kind
from gamehub.hub.events import Said
from gamehub.hub.players import Ability
from tests.games.thud.protocol.outside import says, welcome


class Zoe:
    def __init__(self, rig):
        self.lobby, self.chat = rig.hub.lobbies["thud"], []
        identity = Identity.of(Kind.UNVERIFIED, "Zoe")
        self.player = self.lobby.enter(identity, self._hear, Ability.CHAT | Ability.CHALLENGE)

    def _hear(self, event):
        if isinstance(event, Said):
            self.chat.append((event.sender.name, event.text))


@pytest.fixture
def zoe(rig):
    return Zoe(rig)


@pytest.mark.parametrize("text", [b"caf\xe9", b"caf\xc3\xa9", b"\xef\xbb\xbfcaf\xc3\xa9"])
def test_a_players_channel_talk_reaches_the_lobby_and_is_not_repeated(ann, bob, zoe, text):
    ann.client.read()
    bob.client.read()
    assert ann.client.ask(b"PRIVMSG #thudgame :%b\r\n" % text) == b""
    assert zoe.chat == [("Ann", "caf\xe9")]
    assert bob.client.read() == b":Ann!user@hidden PRIVMSG #Thudgame :%b\r\n" % text


def test_nothing_else_on_irc_reaches_the_lobby(join, ann, zoe):
    join(b"Eve").client.send(b"PRIVMSG #Thudgame :I am not logged in\r\n")
    ann.client.send(
        b"NOTICE #Thudgame :a\r\nPRIVMSG #Thudgame :\x01VERSION\x01\r\nPRIVMSG Eve :b\r\n"
        b"PRIVMSG GameServ :IDENTIFY secret\r\n"
    )
    assert zoe.chat == []


def test_the_lobbys_chat_is_one_line_on_the_channel(rig, ann, zoe):
    zoe.lobby.chat.to_lobby(zoe.player, "5 \u20ac\r\nQUIT\x01")
    rig.settle()
    assert ann.client.read() == (
        b":Zoe!player@hidden JOIN #Thudgame\r\n"
        b":GameServ!gamehub@hidden PRIVMSG #Thudgame :\xef\xbb\xbf<Zoe> 5 \xe2\x82\xac  QUIT \r\n"
    )


def test_a_matchs_chat_and_a_whisper_are_messages(rig, ann, bob, zoe):
    ann.say(b"CHALLENGE Zoe")
    rig.run(zoe.lobby.invitations.accept(zoe.player, *zoe.player.tables))
    ann.heard()
    zoe.lobby.chat.to_room(zoe.player, "good luck", *zoe.player.rooms)
    zoe.lobby.chat.whisper(zoe.player, "psst", zoe.lobby.players.named("Bob"))
    rig.settle()
    assert (ann.heard(), bob.heard()) == ([b"MESSAGE <Zoe> good luck"], [b"MESSAGE <Zoe> psst"])


def test_chat_cannot_crowd_play_off_a_slow_link_or_reach_a_nicks_next_holder(start_hub):
    rig = start_hub("thud", thud={"server": "tcp:127.0.0.1:1"}, limits={"chat_burst": 100})
    server, zoe = welcome(rig, b"Bot1001"), Zoe(rig)
    server.send(says(b"Bot1001", b"IDENTIFY"))
    server.read()
    for _ in range(100):
        zoe.lobby.chat.whisper(zoe.player, "psst", zoe.lobby.players.named("Bot1001"))
    server.send(says(b"Bot1001", b"RESIGN 1"))
    rig.advance(2)
    assert server.ask(b":Bot1001!u@h QUIT\r\n").splitlines() == [
        b"PRIVMSG Bot1001 :MESSAGE <Zoe> psst",
        b"PRIVMSG Bot1001 :HOLDGAME 1",
    ]
    rig.advance(1)
    zoe.lobby.chat.to_lobby(zoe.player, "hello")
    rig.advance(20)
    assert server.read() == b"PRIVMSG #Thudgame :<Zoe> hello\r\n"
