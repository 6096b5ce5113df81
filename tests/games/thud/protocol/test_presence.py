"""Those who are in Thud's lobby but not on IRC."""

import pytest

from gamehub.foundation.names import Identity, Kind
from gamehub.hub.events import Said
from gamehub.hub.players import Ability
from tests.games.thud.protocol.outside import says, welcome
from tests.games.thud.protocol.users import User
from tests.harness import Inbox


@pytest.fixture
def lobby(rig):
    return rig.hub.lobbies["thud"]


def visit(rig, name="Guest10001"):
    player = rig.enter("thud", name, kind=Kind.GUEST)
    rig.settle()
    return player


def chat(player):
    return [(e.sender.name, e.text) for e in player.listener.take() if isinstance(e, Said)]


def test_the_house_bots_are_on_the_channel(start_hub):
    rig = start_hub("ircd", "bots", "thud")
    ann = User(rig, b"Ann")
    assert b" = #Thudgame :GameServ HouseEasy HouseMedium HouseHard Ann\r\n" in ann.client.ask(
        b"JOIN #Thudgame\r\n"
    )
    ann.register()
    assert ann.client.ask(b"PRIVMSG HouseEasy :hi\r\n") == (
        b":irc.gamehub 404 Ann HouseEasy :HouseEasy does not chat. "
        b"Send GameServ: CHALLENGE HouseEasy\r\n"
    )


def test_a_visitor_joins_is_found_and_parts(rig, lobby, ann):
    guest = visit(rig)
    assert ann.client.read() == b":Guest10001!player@hidden JOIN #Thudgame\r\n"
    assert b" player hidden irc.gamehub Guest10001 H " in ann.client.ask(b"WHO #Thudgame\r\n")
    assert b" 433 " in ann.client.ask(b"NICK guest10001\r\n")
    lobby.rename(guest, Identity.account("Zoe", 99))
    lobby.leave(guest)
    assert ann.client.read().splitlines() == [
        b":Guest10001!player@hidden PART #Thudgame :Guest10001",
        b":Zoe!player@hidden JOIN #Thudgame",
        b":Zoe!player@hidden PART #Thudgame :Zoe",
    ]


def test_a_private_message_reaches_a_visitor_only_from_a_login(rig, join, ann):
    guest = visit(rig)
    assert b" 404 Eve " in join(b"Eve").client.ask(b"PRIVMSG Guest10001 :hi\r\n")
    ann.client.send(b"PRIVMSG guest10001 :caf\xc3\xa9\r\nPRIVMSG Guest10001 :\x01VERSION\x01\r\n")
    assert chat(guest) == [("Ann", "caf\xe9")]


def test_an_account_in_a_browser_can_come_on_irc_too(rig, lobby, join, ann):
    identity = rig.run(rig.hub.accounts.register("Zoe", "secret")).identity
    tab, other = (lobby.enter(identity, Inbox(), ~Ability.NONE, unique=False) for _ in "ab")
    join(b"Zoe").identify().client.disconnect()
    lobby.leave(tab)
    assert [line.split()[:2] for line in ann.client.read().splitlines()] == [
        [b":Zoe!player@hidden", b"JOIN"],
        [b":Zoe!player@hidden", b"PART"],
        [b":Zoe!user@hidden", b"JOIN"],
        [b":Zoe!user@hidden", b"QUIT"],
        [b":Zoe!player@hidden", b"JOIN"],
    ]
    lobby.leave(other)
    assert b" PART " in ann.client.read()


@pytest.mark.parametrize("shift", range(3))
@pytest.mark.parametrize("target", [b"#Thudgame", b"Guest10001"])
def test_a_long_line_stays_utf_8(rig, ann, shift, target):
    guest, text = visit(rig), "x" * shift + "\u20ac" * 200
    ann.client.send(b"PRIVMSG %b :%b\r\n" % (target, text.encode()))
    ((_, heard),) = chat(guest)
    assert text.startswith(heard)
    assert len(heard) > 150


def test_on_an_outside_server_they_are_listed_on_request(start_hub):
    rig = start_hub("bots", "thud", thud={"server": "tcp:127.0.0.1:1", "send_rate": 0})
    server, guest = welcome(rig, b"Bot1001"), visit(rig)
    assert server.ask(says(b"Bot1001", b"IDENTIFY", b"PLAYERS")).splitlines()[1:] == [
        b"PRIVMSG Bot1001 :MESSAGE House bots: HouseEasy, HouseMedium, HouseHard.",
        b"PRIVMSG Bot1001 :MESSAGE Not on IRC: Guest10001.",
        b"PRIVMSG Bot1001 :MESSAGE On IRC: Bot1001.",
    ]
    server.send(b":Bot1001!u@h PRIVMSG #Thudgame :%b\r\n" % ("\u20ac" * 150).encode()[:-1])
    assert chat(guest) == [("Bot1001", "\u20ac" * 149)]


def test_a_crowd_is_listed_in_whole_names(rig, ann):
    for number in range(205):
        rig.enter("thud", f"Guest{10000 + number}", kind=Kind.GUEST)
    text = b" ".join(line.removeprefix(b"MESSAGE ") for line in ann.ask(b"WHO"))
    assert text.count(b" Guest1") == 200
    assert b"Guest10199, and 5 more." in text


def test_the_first_notloggedin_says_what_to_do(rig, join):
    person, program = join(b"Ann"), join(b"Bob")
    person.client.send(b"USER ann 0 * :Ann\r\n")
    first, hint, second = person.ask(b"BOARD 1", b"BOARD 1")
    assert first == second == b"NOTLOGGEDIN"
    assert hint.startswith(b"MESSAGE To log in, REGISTER")
    program.say(b"BOARD 1", b"BOARD 1")
    assert program.client.read().count(b" NOTICE Bob :To log in, REGISTER") == 1
