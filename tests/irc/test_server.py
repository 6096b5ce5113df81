import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gamehub import __version__


@pytest.fixture
def rig(start_hub):
    return start_hub("ircd", ircd={"service_password": "sesame"})


def enter(rig, nick, address="127.0.0.1"):
    client = rig.connect("ircd", address)
    assert b" 366 " in client.ask(b"NICK %b\r\nJOIN #a\r\n" % nick)
    return client


@pytest.fixture
def pair(rig):
    ann, bob = enter(rig, b"Ann"), enter(rig, b"Bob")
    assert ann.read() == b":Bob!user@hidden JOIN #a\r\n"
    return ann, bob


def test_a_thud_client_needs_only_nick_join_and_a_bare_pong(rig):
    client = rig.connect("ircd")
    assert client.ask(b"JOIN #a\n") == b":irc.gamehub 451 * :Send NICK first\r\n"
    assert client.ask(b"NICK Ann\n").startswith(b":irc.gamehub 001 Ann :")
    assert client.ask(b"PONG\nPONG :\nJOIN #a\n") == (
        b":Ann!user@hidden JOIN #a\r\n"
        b":Ann!user@hidden 353 Ann = #a :Ann\r\n"
        b":irc.gamehub 366 Ann #a :End of NAMES\r\n"
    )


def test_an_ordinary_client_is_welcomed_and_shown_the_way(start_hub):
    client = start_hub("ircd", "thud").connect("ircd")
    greeting = b"CAP LS 302\r\nPASS other\r\nNICK Ann\r\nUSER a@b 0 * :A B\r\nCAP END\r\n"
    assert client.ask(greeting).decode().splitlines() == [
        ":irc.gamehub CAP * LS :sasl=PLAIN",
        ":irc.gamehub 001 Ann :Welcome to gamehub, Ann",
        f":irc.gamehub 002 Ann :Your host is irc.gamehub, running gamehub {__version__}",
        ":irc.gamehub 003 Ann :This server is for playing games",
        f":irc.gamehub 004 Ann irc.gamehub gamehub-{__version__} i :nt",
        ":irc.gamehub 005 Ann AWAYLEN=200 CASEMAPPING=ascii CHANLIMIT=#&:10 CHANMODES=b,,,nt "
        "CHANNELLEN=50 CHANTYPES=#& ELIST=M NETWORK=gamehub NICKLEN=22 "
        "TARGMAX=NAMES:10,NOTICE:10,PRIVMSG:10 :are supported by this server",
        ":irc.gamehub 251 Ann :There are 1 users and 1 services on 1 servers",
        ":irc.gamehub 254 Ann 1 :channels formed",
        ":irc.gamehub 255 Ann :I have 2 clients and 0 servers",
        ":irc.gamehub 375 Ann :- irc.gamehub message of the day -",
        ":irc.gamehub 372 Ann :- To play, /join #Thudgame and /msg GameServ HELP",
        ":irc.gamehub 376 Ann :End of the message of the day",
    ]
    assert client.ask(b"JOIN #thudgame\r\n").splitlines()[:4] == [
        b":Ann!ab@hidden JOIN #Thudgame",
        b":irc.gamehub 332 Ann #Thudgame :To play Thud, /msg GameServ HELP",
        b":irc.gamehub 333 Ann #Thudgame GameServ :1800000000",
        b":irc.gamehub 353 Ann = #Thudgame :GameServ Ann",
    ]


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (b"PING :a b", b"PONG irc.gamehub :a b"),
        (b"PING", b"409 Ann "),
        (b"CAP REQ :sasl batch", b"CAP Ann NAK :sasl batch"),
        (b"CAP LS", b"CAP Ann LS :sasl\r\n"),
        (b"CAP LIST", b"CAP Ann LIST :\r\n"),
        (b"CAP WHAT", b"410 Ann WHAT "),
        (b"PASS late", b"462 Ann "),
        (b"USER ann", b"461 Ann USER "),
        (b"USERHOST", b"461 Ann USERHOST "),
        (b"JOIN :", b"461 Ann JOIN "),
        (b"WHOIS", b"431 Ann "),
        (b"WHOIS Eve", b"401 Ann Eve "),
        (b"WHOIS elsewhere Bob", b"402 Ann elsewhere "),
        (b"MODE Eve", b"401 Ann Eve "),
        (b"MODE Bob", b"502 Ann "),
        (b"MODE Ann +z", b"501 Ann "),
        (b"MODE #a +Z", b"472 Ann Z "),
        (b"MODE #b b", b"403 Ann #b "),
        (b"TOPIC #a :mine", b"482 Ann #a "),
        (b"VERSION", b"351 Ann gamehub-"),
        (b"LUSERS", b"251 Ann :There are 2 users "),
        (b"NICK H0useEasy", b"433 "),
        (b"MODE Ann +i", b"221 Ann :+i"),
        (b"MODE #a", b"324 Ann #a :+nt"),
        (b"MODE #a b", b"368 Ann #a "),
        (b"MODE #a +o Ann", b"482 Ann #a "),
        (b"TOPIC #a", b"331 Ann #a "),
        (b"WHO #a", b"352 Ann #a user hidden irc.gamehub Ann H :0 Ann"),
        (b"WHOIS bob", b"311 Ann Bob user hidden * :Bob"),
        (b"ISON bob Eve", b"303 Ann :Bob\r\n"),
        (b"USERHOST Bob", b"302 Ann :Bob=+user@hidden"),
        (b"LIST", b"322 Ann #a 2 :"),
        (b"KICK #a Bob", b"421 Ann KICK "),
        (b"JOIN", b"461 Ann JOIN "),
        (b"JOIN a", b"403 Ann a "),
        (b"PART #b", b"403 Ann #b "),
        (b"PRIVMSG", b"411 Ann "),
        (b"PRIVMSG Bob :", b"412 Ann "),
        (b"PRIVMSG Eve :hi", b"401 Ann Eve "),
        (b"NICK", b"431 Ann "),
        (b"NICK b^O^b", b"433 Ann b^O^b "),
        (b"NICK HouseEasy", b"433 "),
        (b"NICK Game^S-erv", b"432 "),
        (b"NICK a!b", b"432 "),
        (b"NICK ^^", b"432 "),
        (b"NICK " + b"a" * 23, b"432 "),
    ],
)
def test_answers(pair, question, answer):
    ann, bob = pair
    assert ann.ask(question + b"\r\n").startswith(b":irc.gamehub " + answer)
    assert bob.read() == b""


def test_errors_notices_and_blanks_are_not_answered(pair):
    assert pair[0].ask(b"ERROR :x\r\n401 a\r\nNOTICE Eve :x\r\n\r\n  \r\n:prefix\r\n") == b""


def test_others_hear_talk_and_changes(pair):
    ann, bob = pair
    ann.send(
        b":Bob PRIVMSG #A :caf\xe9 \xe2\x82\xac\r\nNOTICE bob :psst\r\nPRIVMSG Bob no colon\r\n"
        b"NICK Anna\r\nPART #a :bye\r\nPRIVMSG #a :unheard\r\nJOIN #a\r\nQUIT :done\r\n"
    )
    assert bob.read() == (
        b":Ann!user@hidden PRIVMSG #a :caf\xe9 \xe2\x82\xac\r\n"
        b":Ann!user@hidden NOTICE Bob :psst\r\n"
        b":Ann!user@hidden PRIVMSG Bob :no colon\r\n"
        b":Ann!user@hidden NICK :Anna\r\n"
        b":Anna!user@hidden PART #a :bye\r\n"
        b":Anna!user@hidden JOIN #a\r\n"
        b":Anna!user@hidden QUIT :Quit: done\r\n"
    )
    assert ann.closed


def test_a_message_may_have_several_receivers(pair):
    ann, bob = pair
    assert ann.ask(b"PRIVMSG Bob,Eve,#a,Bob :hi\r\n").startswith(b":irc.gamehub 401 Ann Eve ")
    assert bob.read() == b":Ann!user@hidden PRIVMSG Bob :hi\r\n:Ann!user@hidden PRIVMSG #a :hi\r\n"


def test_a_long_line_is_cut_and_a_bare_return_ends_one(pair):
    ann, bob = pair
    ann.send(b"PRIVMSG Bob :" + b"x" * 100_000 + b"\r\nPRIVMSG Bob :a\r:GameServ NOTICE Bob :b\r\n")
    assert bob.read().splitlines() == [
        b":Ann!user@hidden PRIVMSG Bob :".ljust(510, b"x"),
        b":Ann!user@hidden PRIVMSG Bob :a",
        b":Ann!user@hidden NOTICE Bob :b",
    ]


def test_a_crowd_is_listed_in_whole_lines(rig):
    nicks = [b"%022d" % number for number in range(40)]
    channel = b"#" + b"c" * 49
    for nick in nicks:
        heard = rig.connect("ircd").ask(b"NICK %b\nJOIN %b\n" % (nick, channel))
    lists = [line.split(b" :")[1] for line in heard.splitlines() if b" 353 " in line]
    assert b" ".join(lists).split() == nicks


def test_a_reserved_nick_needs_the_secret_and_sees_addresses(rig):
    assert b" 432 " in rig.connect("ircd").ask(b"PASS wrong\r\nNICK GameServ\r\n")
    service = rig.connect("ircd")
    assert b" 001 " in service.ask(b"PASS sesame\r\nNICK GameServ\r\n")
    enter(rig, b"Ann", "192.0.2.1").send(b"PRIVMSG GameServ :hi\r\nQUIT\r\n")
    assert service.read() == (
        b":Ann!user@192.0.2.1 PRIVMSG GameServ :hi\r\n:Ann!user@hidden QUIT :Quit\r\n"
    )


def test_the_secret_cannot_be_guessed_quickly_or_be_empty(rig, start_hub):
    guesses = b"PASS wrong\r\n" * 5 + b"PASS sesame\r\nNICK GameServ\r\n"
    assert b" 432 " in rig.connect("ircd").ask(guesses)
    rig.stop()
    assert b" 432 " in start_hub("ircd").connect("ircd").ask(b"PASS :\r\nNICK GameServ\r\n")


def test_chat_is_limited_and_the_sender_is_told(rig, pair):
    ann, bob = pair
    refusal = b":irc.gamehub 404 Ann #a :You are chatting too fast\r\n"
    assert ann.ask(b"PRIVMSG #a :hi\r\n" * 22) == refusal * 2
    rig.advance(1)
    assert ann.ask(b"PRIVMSG #a :hi\r\n" * 6) == refusal
    assert bob.read().count(b"\n") == 25


def test_what_everybody_hears_is_paced(rig, pair):
    ann, bob = pair
    rig.advance(10)
    ann.send(b"NICK Anna\r\nNICK Ann\r\n" * 15)
    assert bob.read().count(b"\n") == 20
    rig.advance(2.1)
    assert bob.read().count(b"\n") == 10


def test_channels_are_limited(pair):
    assert b" 405 Ann #9 " in pair[0].ask(b"JOIN #0,#1,#2,#3,#4,#5,#6,#7,#8,#9\r\n")


def test_only_those_without_a_nick_are_timed_out(rig, pair):
    silent = rig.connect("ircd")
    rig.advance(120)
    assert silent.read() == b"ERROR :You took too long to log in.\r\n"
    assert (silent.closed, pair[0].closed) == (True, False)


def test_a_full_server_says_so(start_hub):
    rig = start_hub("ircd", "thud", limits={"connections": 1})
    enter(rig, b"Ann")
    assert rig.connect("ircd").read() == b"ERROR :The server is full.\r\n"


def test_one_who_does_not_read_loses_chat_and_is_dropped_only_for_its_own_questions(start_hub):
    rig = start_hub("ircd", limits={"unsent_output": 1000})
    deaf, bob = enter(rig, b"Ann"), enter(rig, b"Bob")
    deaf.transport.producer.pauseProducing()
    bob.send(b"PRIVMSG #a :%b\r\n" % (b"x" * 400) * 3 + b"PART #a\r\nJOIN #a\r\n" * 9)
    bob.read()
    assert not deaf.closed
    deaf.send(b"MOTD\r\n" * 20)
    assert bob.read() == b":Ann!user@hidden QUIT :Connection closed\r\n"


def test_the_welcome_waits_for_the_end_of_negotiation(rig, pair):
    client = rig.connect("ircd")
    assert client.ask(b"CAP LS 302\nNICK Bob\nNICK Cy\nUSER c 0 * :C\nJOIN #a\n").splitlines() == [
        b":irc.gamehub CAP * LS :sasl=PLAIN",
        b":irc.gamehub 433 * Bob :Nickname is already in use",
        b":irc.gamehub 451 * :Send CAP END first",
    ]
    assert client.ask(b"CAP END\n").startswith(b":irc.gamehub 001 Cy ")
    assert client.ask(b"CAP END\n") == b""


def test_a_nick_that_goes_during_negotiation_is_refused_at_its_end(rig):
    client = rig.connect("ircd")
    client.ask(b"CAP REQ :sasl\nNICK Cy\n")
    enter(rig, b"Cy")
    assert client.ask(b"CAP END\n").startswith(b":irc.gamehub 433 * Cy ")
    assert client.ask(b"NICK Di\n").startswith(b":irc.gamehub 001 Di ")


def test_being_away_shows_wherever_one_is_asked_about(pair):
    ann, bob = pair
    assert bob.ask(b"USER b 0 * :Bob B\nAWAY :at lunch\n").startswith(b":irc.gamehub 306 Bob ")
    assert ann.ask(b"NOTICE Bob :a\nPRIVMSG Bob :b\nWHOIS Bob\nUSERHOST Bob\nWHO Bob\n") == (
        b":irc.gamehub 301 Ann Bob :at lunch\r\n"
        b":irc.gamehub 311 Ann Bob b hidden * :Bob B\r\n"
        b":irc.gamehub 319 Ann Bob :#a\r\n"
        b":irc.gamehub 312 Ann Bob irc.gamehub :gamehub\r\n"
        b":irc.gamehub 301 Ann Bob :at lunch\r\n"
        b":irc.gamehub 318 Ann Bob :End of WHOIS\r\n"
        b":irc.gamehub 302 Ann :Bob=-b@hidden\r\n"
        b":irc.gamehub 352 Ann * b hidden irc.gamehub Bob G :0 Bob B\r\n"
        b":irc.gamehub 315 Ann Bob :End of WHO\r\n"
    )
    assert b" 305 Bob " in bob.ask(b"AWAY\n")
    assert ann.ask(b"PRIVMSG Bob :c\n") == b""


@pytest.mark.parametrize(
    ("question", "field", "answers"),
    [
        (b"LIST", 3, b"#a #b[1] #c :End"),
        (b"LIST #c,#A,#none", 3, b"#c #a :End"),
        (b"LIST #b[?]", 3, b"#b[1] :End"),
        (b"NAMES #a,#none,#c", 1, b"353 366 366 353 366"),
        (b"NAMES #?", 4, b"#a #c :End"),
        (b"NAMES", 4, b"#a #b[1] #c :End"),
        (b"WHO b*", -4, b"Bob b*"),
        (b"WHO", -4, b"Ann Bob *"),
        (b"WHO 0", -4, b"Ann Bob 0"),
        (b"WHO ?nn!*@*", -4, b"Ann ?nn!*@*"),
        (b"WHO #c", -4, b"Bob #c"),
        (b"WHO * o", -4, b"*"),
        (b"WHO " + b"*a" * 200 + b"*", 1, b"315"),
        (b"WHOIS Bob,Eve", 1, b"311 319 312 318 401 318"),
    ],
)
def test_lists_and_masks(pair, question, field, answers):
    ann, bob = pair
    bob.send(b"JOIN #b[1],#c\n")
    lines = ann.ask(question + b"\n").splitlines()
    assert b" ".join(line.split()[field] for line in lines) == answers


@pytest.mark.parametrize("shift", range(4))
@pytest.mark.parametrize("character", "\xe9\u20ac\U0001f3b2")
def test_a_long_line_is_cut_between_characters(pair, shift, character):
    ann, bob = pair
    text = "x" * shift + character * 300
    ann.send(f"PRIVMSG #a :{text}\nQUIT :{text}\n".encode())
    for line in bob.read().splitlines():
        assert len(line) > 505
        assert line.decode().endswith(character)


def test_reconnecting_earns_no_more_chat(rig, pair):
    for _ in range(3):
        enter(rig, b"Eve").send(b"PRIVMSG Bob :spam\n" * 15 + b"QUIT :spam\n")
    assert pair[1].read().count(b"spam") == 20


VERBS = (
    b"NICK USER PASS CAP JOIN PART PRIVMSG NOTICE MODE TOPIC WHO WHOIS ISON USERHOST LIST NAMES "
    b"PING PONG MOTD AWAY QUIT VERSION LUSERS AUTHENTICATE \xff"
)
WORDS = st.sampled_from(
    [
        *b"Eve Bob #a #b,#a 0 : :x b sesame LS REQ END sasl PLAIN * \xa0 \0 ,".split(b" "),
        b"",
        b"y" * 600,
    ]
)
LINES = st.tuples(st.sampled_from(VERBS.split()), st.lists(WORDS, max_size=3))


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(LINES, max_size=8))
def test_any_lines_get_whole_lines_and_leave_nothing_behind(rig, pair, log, lines):
    rig.advance(5)
    client = rig.connect("ircd")
    client.send(b"NICK Cy\n" + b"".join(b" ".join([verb, *rest]) + b"\n" for verb, rest in lines))
    client.disconnect()
    for line in (client.read() + pair[1].read()).split(b"\r\n"):
        assert len(line) <= 510
        assert not set(line) & set(b"\0\r\n")
    network = rig.hub.getServiceNamed("ircd").factory.network
    assert (list(network.users), list(network.channels)) == (["ann", "bob"], ["#a"])
    assert not log.flush()
