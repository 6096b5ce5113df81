"""Proving a name, tokens, and what a moderator or the operator does to those on IRC."""

from base64 import b64encode

import pytest

from gamehub.foundation.names import Kind
from gamehub.store import accounts, sanctions
from gamehub.store.sanctions import Penalty
from tests.games.thud.protocol.outside import says, welcome
from tests.games.thud.protocol.users import User


def order(rig, query, *values):
    """Do as a command does, and let the hub notice."""
    rig.run(rig.hub.store.write(query, *values))
    rig.advance(1)


def impose(rig, penalty, who, seconds=None):
    order(rig, sanctions.impose, "op", rig.clock.seconds(), penalty, who, seconds, "r\xfcde")


def token_of(rig, name):
    identity = rig.run(rig.hub.accounts.find(name)).identity
    return rig.run(rig.hub.accounts.add_token(identity))[1].encode()


def plain(name, secret, acting_as=b""):
    credentials = b64encode(b"\0".join([acting_as, name, secret]))
    return b"AUTHENTICATE PLAIN\nAUTHENTICATE %b\n" % credentials


def codes(data):
    return b" ".join(line.split()[1] for line in data.splitlines())


@pytest.fixture
def alice(rig):
    rig.run(rig.hub.accounts.register("Alice", "secret"))


PROOFS = {
    "pass": lambda name, secret: b"PASS %b\nNICK %b\n" % (secret, name),
    "sasl": lambda name, secret: (
        b"CAP LS 302\nNICK %b\nCAP REQ sasl\n%bCAP END\n" % (name, plain(name, secret))
    ),
}


@pytest.mark.parametrize("way", PROOFS)
@pytest.mark.parametrize("by_token", [False, True])
def test_whoever_proves_a_name_takes_it(rig, alice, join, way, by_token):
    squatter, impostor, owner = join(b"a_lice"), rig.connect("ircd"), rig.connect("ircd")
    assert codes(impostor.ask(PROOFS[way](b"Alice", b"wrong"))).endswith(b"433")
    assert squatter.client.read() == b""
    secret = token_of(rig, "Alice") if by_token else b"secret"
    assert b" 001 Alice " in owner.ask(PROOFS[way](b"Alice", secret))
    renaming, notice = squatter.client.read().splitlines()
    assert renaming.startswith(b":a_lice!user@hidden NICK :Anon")
    assert notice.endswith(b":The owner of the name a_lice has come.")
    assert b":GOODNAME Alice" in owner.ask(b"JOIN #Thudgame\nPRIVMSG GameServ :IDENTIFY\n")


@pytest.mark.parametrize("way", PROOFS)
def test_a_newer_login_takes_the_nick_and_the_login_from_an_older(rig, ann, bob, way):
    token, fresh = token_of(rig, "Ann"), rig.connect("ircd")
    ann.say(b"IDENTIFY " + token, b"CHALLENGE Bob")
    ann.heard()
    welcome = fresh.ask(PROOFS[way](b"Ann", token))
    assert (b" 001 Ann " in welcome, b"BADNAME" in welcome) == (True, False)
    # BADNAME tells a client that is alive not to take the name back.
    assert ann.heard() == [b"MESSAGE You have come in by another client.", b"BADNAME Ann"]
    assert b":GOODNAME Ann" in fresh.ask(b"JOIN #Thudgame\nPRIVMSG GameServ :IDENTIFY\n")
    bob.say(b"CHALLENGE Ann")
    assert (b":CHALLENGEFROM 2 Bob" in fresh.read(), ann.heard()) == (True, [])


def test_a_token_given_to_gameserv_takes_over_from_a_connection_that_hangs(rig, ann, join):
    ann.client.transport.producer.pauseProducing()
    fresh, identify = join(b"Anon1"), b"IDENTIFY " + token_of(rig, "Ann")
    assert fresh.ask(identify) == [b"HAVENAME Ann"]
    fresh.client.send(b"NICK Ann\nPRIVMSG GameServ :%b\n" % identify)
    assert fresh.heard() == [b"GOODNAME Ann"]
    assert [each.name for each in rig.hub.lobbies["thud"].players] == ["Ann"]


def test_a_newer_login_leaves_a_match_alone(playing, rig, ann, bob):
    assert codes(rig.connect("ircd").ask(PROOFS["pass"](b"Ann", token_of(rig, "Ann")))) == b"433"
    assert ann.ask(b"MOVE 1 D 6 1 6 5", b"POSTPONE 1", b"PLAYERS")[-1].endswith(b"Ann, Bob.")


@pytest.mark.parametrize("in_a_match", [False, True])
def test_on_an_outside_server_an_equivalent_nick_takes_over(start_hub, in_a_match):
    rig = start_hub("thud", thud={"server": "tcp:127.0.0.1:1", "send_rate": 0})
    rig.run(rig.hub.accounts.register("Ann", "secret"))
    server, identify = welcome(rig, b"Ann Ann^ Bot1001"), b"IDENTIFY " + token_of(rig, "Ann")
    server.ask(says(b"Ann", identify) + says(b"Bot1001", b"IDENTIFY"))
    if in_a_match:
        server.ask(says(b"Ann", b"CHALLENGE Bot1001"))
        assert b"PLAY" in server.ask(says(b"Bot1001", b"ACCEPTCHALLENGE 1 Ann"))
    heard = server.ask(says(b"Ann^", identify))
    assert (b"PRIVMSG Ann^ :BADNAME" in heard) is in_a_match
    assert (b"PRIVMSG Ann^ :GOODNAME Ann" in heard) is not in_a_match
    assert (b"PRIVMSG Ann :BADNAME Ann" in heard) is not in_a_match


def test_one_account_s_proof_takes_no_other_s_name(rig, alice, join):
    rig.run(rig.hub.accounts.register("Eve", "secret"))
    join(b"Alice")
    assert codes(rig.connect("ircd").ask(b"PASS %b\nNICK Alice\n" % token_of(rig, "Eve"))) == b"433"


def test_a_squatter_finishes_its_match_first_and_starts_no_other(rig, join, ann, bob):
    squatter, owner = join(b"[bot]x").identify(), rig.connect("ircd")
    squatter.say(b"CHALLENGE Ann")
    ann.say(b"ACCEPTCHALLENGE 1 [bot]x")
    rig.run(rig.hub.accounts.register("botx", "secret"))
    assert codes(owner.ask(b"PASS secret\nNICK botx\n")) == b"433"
    assert squatter.ask(b"CHALLENGE Bob")[-1] == b"CANCELCHALLENGE Bob"
    assert squatter.ask(b"POSTPONE 1")[-1] == b"BADNAME [bot]x"
    assert b" 001 botx " in owner.ask(b"NICK botx\n")


@pytest.mark.parametrize(
    ("lines", "answers"),
    [
        (b"AUTHENTICATE EXTERNAL\n", b"908 904"),
        (b"AUTHENTICATE PLAIN\nAUTHENTICATE *\n", b"+ 906"),
        (b"AUTHENTICATE PLAIN\nCAP END\n", b"+ 906"),
        (b"AUTHENTICATE PLAIN\nAUTHENTICATE \xe9\n", b"+ 904"),
        (b"AUTHENTICATE PLAIN\nAUTHENTICATE +\n", b"+ 904"),
        (b"AUTHENTICATE PLAIN\nAUTHENTICATE " + b"A" * 401 + b"\n", b"+ 905"),
        (b"AUTHENTICATE PLAIN\n" + b"AUTHENTICATE %b\n" % (b"A" * 400) * 5, b"+ 905"),
        (b"CAP REQ -sasl\nAUTHENTICATE PLAIN\n", b"CAP 904"),
        (plain(b"Alice", b"secret", b"Bob"), b"+ 904"),
        (plain(b"alice", b"secret", b"Alice") + b"AUTHENTICATE PLAIN\n", b"+ 900 903 907"),
        (plain(b"Alice", b"x") * 5 + plain(b"Alice", b"secret"), b" ".join([b"+ 904"] * 6)),
    ],
    ids=lambda value: value[:30],
)
def test_sasl(rig, alice, lines, answers):
    client = rig.connect("ircd")
    assert client.ask(b"CAP REQ :sasl\n") == b":irc.gamehub CAP * ACK :sasl\r\n"
    assert codes(client.ask(lines)) == answers


def test_a_name_that_looks_like_an_account_s_is_refused(start_hub, rig, alice):
    assert codes(rig.connect("ircd").ask(b"NICK AIice\n")) == b"433"
    rig.run(rig.hub.accounts.register("[bot]Al", "secret"))
    rig.stop()
    rig = start_hub("thud", thud={"server": "tcp:127.0.0.1:1", "send_rate": 0})
    server = welcome(rig, b"AIice [bot]AI")
    assert b"GOODNAME" not in server.ask(says(b"AIice", b"REGISTER x"))
    assert b":BADNAME [bot]AI" in server.ask(says(b"[bot]AI", b"IDENTIFY"))


def test_a_token_under_another_nick_is_offered_its_own(rig, alice, join):
    join(b"Alice")
    bot, token = join(b"Anon1"), token_of(rig, "Alice")
    assert bot.ask(b"IDENTIFY " + token) == [b"HAVENAME Alice"]
    bot.rename(b"Alice")
    assert bot.ask(b"IDENTIFY " + token) == [b"GOODNAME Alice"]


@pytest.mark.parametrize("slip", [lambda t: t, lambda t: t[:-3], bytes.upper])
def test_a_token_goes_no_further(rig, join, ann, bob, log, slip):
    token, guest = token_of(rig, "Ann"), rig.enter("thud", "Guest10001", kind=Kind.GUEST)
    lines = (
        b"USER @ 0 * :@|AWAY :@|NICK @|@|JOIN #@|WHOIS @|PRIVMSG @ :a|PRIVMSG #Thudgame :@|"
        b"NOTICE Bob :@|PRIVMSG Guest10001,Bob :@|CAP @|MODE @|TOPIC @|WHO @|NAMES @|"
    )
    ann.client.send(lines.replace(b"@", slip(token)).replace(b"|", b"\n"))
    for command in (b"@", b"CHALLENGE @", b"CHALLENGE Bob D @", b"BLOCK @", b"REGISTER @"):
        ann.say(command.replace(b"@", slip(token)))
    bob.client.send(b"WHOIS Ann\nLIST\n")
    ann.client.send(b"PART #Thudgame :%b\nJOIN #Thudgame\nQUIT :%b\n" % ((slip(token),) * 2))
    heard = bob.client.read()
    assert heard.count(b"[token]") == 7
    said = "".join(getattr(event, "text", "") for event in guest.listener) + log.text()
    assert token[:10] not in (heard + ann.client.read() + said.encode()).lower()


@pytest.mark.parametrize("change", ["removal", "password", "token"])
def test_a_lapsed_login_ends(rig, join, bob, change):
    identity = rig.run(rig.hub.accounts.register("Ann", "secret")).identity
    secret = token_of(rig, "Ann") if change == "token" else b"secret"
    ann, proved = join(b"Ann"), rig.connect("ircd")
    proved.send(b"CAP REQ sasl\nNICK other\n%bCAP END\n" % plain(b"Ann", secret))
    ann.say(b"IDENTIFY " + secret, b"CHALLENGE Bob")
    bob.ask(b"ACCEPTCHALLENGE 1 Ann")
    ann.heard()
    if change == "token":
        rig.run(rig.hub.accounts.revoke_token(identity, 1))
    elif change == "removal":
        order(rig, accounts.remove, "Ann")
    else:
        order(rig, accounts.set_password, "Ann", "another hash")
    assert ann.heard()[1:] == [b"NOTLOGGEDIN"]
    assert bob.heard() == [b"HOLDGAME 1"]
    assert ann.ask(b"IDENTIFY " + secret)[0] == b"BADNAME Ann"
    assert proved.closed
    assert list(rig.hub.getServiceNamed("thud").link.users) == ["Bob"]


def test_a_banned_name_is_disconnected_and_told_why(playing, rig, ann, bob):
    impose(rig, Penalty.BAN, "a_nn", 60)
    again = rig.connect("ircd")
    for heard in (ann.client.read(), again.ask(b"NICK ANN\n")):
        assert b" 465 " in heard
        assert b"r\xc3\xbcde" in heard.partition(b"ERROR :")[2]
    assert (ann.client.closed, again.closed, bob.heard()) == (True, True, [b"HOLDGAME 1"])
    assert codes(bob.client.ask(b"NICK Ann\n")) == b"432"
    rig.advance(60)
    User(rig, b"Ann").join().identify()


def test_on_an_outside_server_a_ban_or_a_kick_ends_the_login(start_hub):
    rig = start_hub("thud", thud={"server": "tcp:127.0.0.1:1", "send_rate": 0})
    server = welcome(rig, b"Bot1001")
    identify = b":Bot1001!u@192.0.2.7 PRIVMSG GameServ :IDENTIFY\r\n"
    assert b"GOODNAME" in server.ask(identify)
    order(rig, sanctions.kick, "op", rig.clock.seconds(), "Bot1001")
    assert server.read().endswith(b":BADNAME Bot1001\r\n")
    assert b"GOODNAME" in server.ask(identify)
    impose(rig, Penalty.BAN, "192.0.2.0/24")
    assert server.read().endswith(b":BADNAME Bot1001\r\n")
    assert server.ask(identify).startswith(b"PRIVMSG Bot1001 :BADNAME Bot1001\r\n")


def test_a_muted_player_plays_on_and_no_word_of_its_gets_out(playing, rig, join, ann, bob):
    eve = join(b"Eve").register()
    impose(rig, Penalty.MUTE, "Ann")
    assert ann.ask(b"MOVE 1 D 6 1 6 5", b"CHALLENGE Eve")[1] == b"CANCELCHALLENGE Eve"
    assert (bob.heard(), eve.heard()) == ([b"MOVE 1 D 0 6 1 6 5"], [])
    talk = b"PRIVMSG #Thudgame,Bob :rude\nNOTICE Bob :rude\nAWAY :rude\n"
    assert codes(ann.client.ask(talk + b"NICK Anon\n" + talk)).count(b"404") == 4
    bob.client.send(b"WHOIS Anon\n")
    ann.client.send(b"PART #Thudgame :rude\nJOIN #Thudgame\nQUIT :rude\n")
    assert b"rude" not in bob.client.read()


def test_a_block_stops_chat_and_challenges_from_irc_and_from_elsewhere(rig, join, ann, bob):
    eve, zoe = join(b"Eve").register(), rig.enter("thud", "Zoe")
    assert ann.ask(b"BLOCK eve", b"BLOCK Zoe")[1] == b"MESSAGE You block: eve, Zoe."
    assert eve.ask(b"CHALLENGE Ann")[1] == b"CANCELCHALLENGE Ann"
    eve.client.send(b"PRIVMSG #Thudgame,Ann :rude\nPART #Thudgame :rude\n")
    rig.hub.lobbies["thud"].chat.to_lobby(zoe, "rude")
    assert ann.client.read() == b":Eve!user@hidden PART #Thudgame :Eve\r\n"
    assert bob.client.read().count(b"rude") == 3
    assert ann.ask(b"UNBLOCK Eve") == [b"MESSAGE You block: Zoe."]
    eve.client.send(b"PRIVMSG Ann :sorry\n")
    assert b"sorry" in ann.client.read()


def test_where_accounts_are_required_a_guest_only_watches(start_hub):
    rig = start_hub("ircd", "thud", accounts={"required": True})
    ann, guest = User(rig, b"Ann").join().register(), User(rig, b"Guest1234").join().identify()
    assert guest.ask(b"CHALLENGE Ann")[0].startswith(b"MESSAGE Only accounts may play")
    assert ann.ask(b"CHALLENGE Guest1234")[1] == b"CANCELCHALLENGE Guest1234"
    assert guest.ask(b"PLAYERS")[-1] == b"MESSAGE On IRC: Ann, Guest1234."


def test_irc_and_the_web_share_one_allowance_of_new_accounts(start_hub):
    rig = start_hub("ircd", "thud", "web", web={"listen": [], "registrations_per_hour": 1})
    rig.run(rig.hub.accounts.sign_up("Ann", "long enough", "192.0.2.1"))
    assert User(rig, b"Bob", "192.0.2.1").join().ask(b"REGISTER x") == [
        b"MESSAGE Too many new accounts; try again later."
    ]


def test_chat_cannot_cost_a_slow_reader_its_seat(start_hub):
    rig = start_hub("ircd", "thud", limits={"unsent_output": 2000})
    ann, zoe = User(rig, b"Ann").join().register(), rig.enter("thud", "Zoe")
    ann.client.transport.producer.pauseProducing()
    lobby = rig.hub.lobbies["thud"]
    for _ in range(9):
        lobby.chat.to_lobby(zoe, "x" * 300)
        lobby.chat.whisper(zoe, "x" * 300, lobby.players.named("Ann"))
    rig.run(lobby.invitations.challenge(zoe, lobby.players.named("Ann")))
    ann.client.transport.producer.resumeProducing()
    assert ann.heard() == [b"CHALLENGEFROM 1 Zoe D default"]
