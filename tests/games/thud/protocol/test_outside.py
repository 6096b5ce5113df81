"""GameServ on somebody else's IRC server, which the test plays."""

import pytest
from twisted.internet.error import ConnectionRefusedError as RefusedConnection
from twisted.python.failure import Failure

from gamehub.foundation.errors import SetupError
from gamehub.store.service import Store
from tests.games.thud.protocol.outside import END_OF_NAMES, JOINED, accept, says, welcome

HINT = (
    b"PRIVMSG Bot1001 :MESSAGE To log in, REGISTER <password> once, and IDENTIFY <password> from "
    b"then on. Or send GUESTME, take the name with /nick, and send IDENTIFY. HELP says more."
)


@pytest.fixture
def start(start_hub):
    def start(limits=(), **settings):
        thud = {"server": "tcp:127.0.0.1:1", "send_rate": 0} | settings
        return start_hub("thud", thud=thud, limits=dict(limits))

    return start


def health(rig):
    return rig.hub.health["gameserv"]()


def test_it_signs_on_with_all_that_it_is_given(start, log):
    rig = start(
        password="hunter2 \xe4",
        sasl_user="thud",
        sasl_password="hunter3",
        oper_name="op",
        oper_password="hunter4",
        modes="+BF",
        channel_key="hunter5",
    )
    server = accept(rig)
    assert server.read() == (
        b"PASS :hunter2 \xc3\xa4\r\nCAP REQ :sasl\r\nNICK GameServ\r\nUSER gamehub 0 * :gamehub\r\n"
    )
    assert (
        server.ask(b":s 439 * :Please wait\r\nPING :123\r\n:s CAP * ACK :sasl\r\n")
        == b"PONG :123\r\nAUTHENTICATE PLAIN\r\n"
    )
    assert server.ask(b"AUTHENTICATE +\r\n") == b"AUTHENTICATE AHRodWQAaHVudGVyMw==\r\n"
    assert server.ask(b":s 900 * a b :In\r\n:s 903 * :Yes\r\n") == b"CAP END\r\n"
    assert server.ask(b":s 001 GameServ :Hi\r\n") == (
        b"OPER op :hunter4\r\nMODE GameServ +BF\r\nJOIN #Thudgame hunter5\r\n"
    )
    assert health(rig) == "GameServ is not on #Thudgame: it is connecting"
    assert server.ask(JOINED % b"+Ann @ChanServ GameServ2" + END_OF_NAMES) == (
        b"PRIVMSG Ann :NOTLOGGEDIN\r\n"
    )
    assert health(rig) is None
    assert "hunter" not in repr(log)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        (b":s 464 * :Bad password", "the server said: 464 Bad password"),
        (b":s 904 * :SASL failed", "the server said: 904 SASL failed"),
        (b":s CAP * NAK :sasl", "the server does not offer SASL"),
        (b":s 001 GameServ :Hi", "the server does not offer SASL"),
        (b"ERROR :Banned", "the server said: Banned"),
    ],
)
def test_a_refusal_is_reported(start, log, line, why):
    rig = start(sasl_user="thud", sasl_password="x")
    server = accept(rig)
    server.send(line + b"\r\n")
    assert server.closed
    assert health(rig) == f"GameServ is not on #Thudgame: {why}"
    assert why in log.text()


def test_it_backs_off_until_it_has_joined(start):
    rig = start()

    def delay():
        (timer,) = rig.timers
        rig.advance(seconds := timer.getTime() - rig.clock.seconds())
        return seconds

    refused = Failure(RefusedConnection(111))
    rig.clock.tcpClients.pop()[2].clientConnectionFailed(None, refused)
    assert health(rig) == "GameServ is not on #Thudgame: Connection refused"
    delays = [delay()]
    for _ in range(7):
        accept(rig).disconnect()
        delays.append(delay())
    welcome(rig).disconnect()
    delays.append(delay())
    for seconds, least in zip(delays, [0.5, 1, 2, 4, 8, 16, 30, 30, 0.5], strict=True):
        assert least <= seconds <= least + 1


def test_a_silent_link_is_pinged_and_then_given_up(start):
    rig = start()
    server = welcome(rig)
    rig.advance(60)
    assert server.ask(b":s PONG s :gamehub\r\n") == b"PING :gamehub\r\n"
    rig.advance(119)
    assert not server.closed
    rig.advance(1)
    assert server.closed
    assert health(rig).endswith("no answer from the server in 120 s")


def test_it_wins_its_nick_back(start):
    rig = start()
    server = accept(rig)
    assert server.ask(b":s 433 * GameServ :In use\r\n").endswith(b"NICK GameServ_\r\n")
    server.ask(b":s 001 GameServ_ :Hi\r\n" + END_OF_NAMES)
    rig.advance(10)
    assert server.ask(b":s 433 GameServ_ GameServ :In use\r\n") == b"NICK GameServ\r\n"
    assert server.ask(b":gameserv!u@h QUIT\r\n") == b"NICK GameServ\r\n"
    server.send(b":GameServ_!g@h NICK :GameServ\r\n")
    rig.advance(30)
    assert server.ask(says(b"Ann", b"HELP")) == b"PRIVMSG Ann :NOTONCHANNEL #Thudgame\r\n"


def test_an_old_refusal_is_not_blamed_for_a_lost_link(start):
    rig = start()
    server = welcome(rig)
    server.send(b":s 491 GameServ :No O-lines for your host\r\n")
    server.disconnect()
    assert health(rig) == "GameServ is not on #Thudgame: the connection closed"


def test_loopback_registers_freely_under_its_name_too(start_hub):
    thud = {"server": "tcp:127.0.0.1:1", "send_rate": 0}
    rig = start_hub("thud", "web", thud=thud, web={"listen": [], "registrations_per_hour": 1})
    server = welcome(rig, b"Ann Bob")
    for nick in (b"Ann", b"Bob"):
        assert b":GOODNAME" in server.ask(
            b":%b!u@localhost PRIVMSG GameServ :REGISTER x\r\n" % nick
        )


@pytest.fixture
def match(start):
    rig = start()
    server = welcome(rig, b"Bot1001 Bot1002")
    server.send(says(b"Bot1002", b"IDENTIFY"))
    server.send(says(b"Bot1001", b"IDENTIFY", b"CHALLENGE Bot1002 D"))
    assert server.ask(says(b"Bot1002", b"ACCEPTCHALLENGE 1 Bot1001")).count(b":PLAY 1") == 2
    return rig, server


def test_it_rejoins_after_a_kick_and_everybody_logs_in_again(match):
    rig, server = match
    server.send(b":op!u@h KICK #Thudgame gameserv :out\r\n")
    assert health(rig) == "GameServ is not on #Thudgame: it was put off #Thudgame"
    rig.advance(1)
    assert server.ask(b":s 474 GameServ #Thudgame :Banned\r\n") == b"JOIN #Thudgame\r\n"
    rig.advance(10)
    assert server.ask(JOINED % b"Bot1001" + END_OF_NAMES + says(b"Bot1001", b"BOARD 1")) == (
        b"JOIN #Thudgame\r\n" + b"PRIVMSG Bot1001 :NOTLOGGEDIN\r\n" * 2 + HINT + b"\r\n"
    )
    assert (health(rig), len(rig.hub.rooms)) == (None, 0)


def test_a_kicked_player_is_logged_out(match):
    _, server = match
    assert server.ask(b":op!u@h KICK #Thudgame BOT1001\r\n") == b"PRIVMSG Bot1002 :HOLDGAME 1\r\n"


def test_a_nicks_doings_take_effect_in_order_though_the_link_cannot_wait(match):
    rig, server = match
    rig.hold_writes()
    server.send(
        says(b"Bot1001", b"MOVE 1 D 6 1 6 5", b"REQUESTGAMEINFO 1")
        + b":Bot1001!u@h QUIT :bye\r\n:Bot1001!u@h JOIN #Thudgame\r\n"
        + says(b"Bot1001", b"BOARD 1", b"IDENTIFY", b"CHALLENGE Bot1002")
    )
    rig.release_writes()
    assert server.read().splitlines() == [
        b"PRIVMSG Bot1001 :NOTLOGGEDIN",
        HINT,
        b"PRIVMSG Bot1002 :MOVE 1 D 0 6 1 6 5",
        b"PRIVMSG Bot1001 :GOODNAME Bot1001",
        b"PRIVMSG Bot1002 :HOLDGAME 1",
        b"PRIVMSG Bot1002 :CONTINUEFROM 1 Bot1001 D default",
        b"PRIVMSG Bot1001 :CONTINUING Bot1002 1",
    ]


@pytest.mark.parametrize("nick", [b"bot^1001", b"Observer", b"Bot1" + b"0" * 19])
def test_nicks_that_only_this_server_allows_are_bad_names(match, nick):
    _, server = match
    heard = server.ask(b":%b!u@h JOIN #Thudgame\r\n" % nick + says(nick, b"IDENTIFY"))
    assert heard.startswith(b"PRIVMSG %b :BADNAME %b\r\n" % (nick, nick))


def test_odd_lines_and_other_gameservs_are_ignored(match):
    _, server = match
    odd = b"\r\n:s\r\nQUIT\r\nNICK\r\nKICK\r\n353\r\n366\r\nPRIVMSG\r\n:a!b@c PRIVMSG #x :\xe9\r\n"
    assert server.ask(odd + says(b"gameservZ", b"NOTLOGGEDIN") + b"PING\r\n") == b"PONG\r\n"
    assert server.ask(says(b"Bot1001", b"CHALLENGE a\x10nQUIT")).count(b"\n") == 2


def test_the_send_rate_is_shared_fairly_and_a_pong_goes_first(start):
    rig = start(send_rate=1)
    server = welcome(rig)
    rig.advance(5)
    assert server.ask(says(b"Ann", *[b"HELP"] * 20)).count(b"\n") == 5
    assert server.ask(says(b"Bob", b"HELP") + b"PING :x\r\n") == b"PONG :x\r\n"
    rig.advance(4)
    assert [line.split()[1] for line in server.read().splitlines()] == [b"Ann", b"Bob", b"Ann"]


def test_what_waits_follows_a_new_nick_and_is_dropped_at_a_quit(start):
    rig = start(send_rate=1)
    server = welcome(rig)
    server.ask(says(b"Ann", *[b"HELP"] * 9) + b":Ann!u@h NICK Anna\r\n")
    rig.advance(1)
    assert server.ask(b":Anna!u@h QUIT\r\n") == b"PRIVMSG Anna :NOTONCHANNEL #Thudgame\r\n"
    rig.advance(20)
    assert server.read() == b""


def test_a_flood_is_bounded_and_its_sender_is_told(start):
    rig = start(send_rate=10, limits={"command_burst": 10})
    server = welcome(rig)
    server.send(says(b"Ann", *[b"HELP"] * 1000))
    rig.advance(30)
    heard = server.read()
    assert heard.count(b"too fast") == 1
    assert 60 < heard.count(b"\n") < 70
    assert rig.hub.getServiceNamed("thud").link.users == {}


def test_a_guest_name_is_checked_with_the_server(start):
    server = welcome(start())
    taken = server.ask(says(b"Ann", b"GUESTME")).removeprefix(b"ISON ")
    free = server.ask(b":s 303 GameServ :" + taken).removeprefix(b"ISON ")
    assert free != taken
    assert server.ask(b":s 303 GameServ :\r\n") == b"PRIVMSG Ann :HAVENAME " + free


def test_it_tells_the_players_before_it_quits(match):
    rig, server = match
    stopped = rig.begin(rig.hub.stopService())
    assert sorted(server.read().splitlines()) == [
        b"ISON GameServ",
        b"PRIVMSG Bot1001 :HOLDGAME 1",
        b"PRIVMSG Bot1002 :HOLDGAME 1",
    ]
    assert server.ask(b":s 303 GameServ :GameServ\r\n").startswith(b"QUIT :")
    stopped()
    assert rig.timers == []


def test_it_serves_only_while_it_has_the_role(start, monkeypatch):
    roles = {}
    monkeypatch.setattr(
        Store, "campaign", lambda _, role, elected, fit=None: roles.update({role: elected})
    )
    rig = start(network="ours")
    elected = roles["thud ours #thudgame"]
    assert (rig.clock.tcpClients, health(rig)) == ([], None)
    elected(True)
    server = welcome(rig)
    elected(False)
    rig.advance(60)
    assert (server.closed, rig.clock.tcpClients, health(rig)) == (True, [], None)
    elected(True)
    assert accept(rig).read().startswith(b"NICK GameServ")


@pytest.mark.parametrize(
    ("settings", "why"),
    [
        ({"server": "irc.example.org"}, "thud.server: 'irc.example.org' is not a usable endpoint"),
        ({"server": "ssl:127.0.0.1:1"}, "need not check the certificate"),
        ({"server": "tls:localhost:99999"}, "must be from 1 to 65535"),
        ({"server": "tcp:127.0.0.1:port=0:timeout=5"}, "must be from 1 to 65535"),
        ({"ca_file": __file__}, "is not a file of PEM certificates"),
        ({"server": ""}, "there is no embedded IRC server"),
        ({"nick": "Game Serv"}, "nick must be"),
        ({"channel": "Thud"}, "channel must be"),
        ({"sasl_user": "thud"}, "go together"),
        ({"password": "a\nQUIT"}, "thud.password"),
    ],
)
def test_bad_settings_stop_the_start(start, settings, why):
    with pytest.raises(SetupError, match=why):
        start(**settings)
