import base64
import bz2

import pytest

from gamehub.edge.client import ClientError
from gamehub.foundation.timecontrol import TimeControl
from gamehub.games.thud import Move
from gamehub.games.thud.protocol.client.player import ThudClient
from tests.games.scripted import Script

HALF, END = b"\0\0\0\1", b"\0\0\0\2"
DWARF, TROLL = bytes([6, 1, 6, 5]), bytes([7, 7, 6, 6])
"""The Troll takes the Dwarf."""


def serv(*texts, to=b"Bot1001"):
    return b"".join(b":GameServ!g@h PRIVMSG %b :%b\r\n" % (to, text) for text in texts)


def said(*texts):
    return b"".join(b"PRIVMSG GameServ :%b\r\n" % text for text in texts)


def replay(data):
    text = base64.b64encode(bz2.compress(data))
    return serv(b"DATA 7 REPLAY 1 2 " + text[:10], b"data 7 replay 2 2 " + text[10:])


def join(script, members=b"@GameServ bob", nick=b"Bot1001"):
    assert script.read().startswith(b"NICK %b\r\nUSER " % nick)
    assert script.tell(b":irc 001 %b :Welcome\r\n" % nick) == b"JOIN #Thudgame\r\n"
    names = b":irc 353 %b = #Thudgame :%b\r\n:irc 366 %b #Thudgame :End\r\n"
    return script.tell(names % (nick, members, nick))


def logged_in(first=b"", **plan):
    script = Script(ThudClient, name="Bot1001", **plan)
    assert join(script) == said(b"IDENTIFY guest")
    assert script.tell(serv(b"GOODNAME Bot1001")) == first
    return script


def playing(side=b"D", **plan):
    script = logged_in(said(b"CHALLENGE bob ? default") if "against" in plan else b"", **plan)
    assert script.tell(serv(b"PLAY 7 bob %b oak" % side)) == b""
    return script


def test_a_match():
    script = logged_in()
    assert script.tell(serv(b"challengefrom 7 bob d oak")) == said(b"ACCEPTCHALLENGE 7 bob T oak")
    script.tell(serv(b"play 7 bob t oak", b"move 7 d 0 6 1 6 5"))
    assert script.decide(Move(*TROLL)) == said(b"MOVE 7 T 7 7 6 6")
    assert script.tell(serv(b"RESIGNING 7")) == b""
    assert script.decide("accept") == said(b"ACCEPTRESIGN 7", b"REQUESTREPLAY 7 DATA")
    assert script.thinking is None
    script.tell(replay(DWARF + TROLL + HALF))
    assert (script.thinking.half, script.thinking.side) == (2, "D")
    assert script.decide("offer") == said(b"RESIGN 7")
    assert script.thinking is None
    script.tell(serv(b"REJECTEDRESIGN 7"))
    assert script.decide("offer") == said(b"RESIGN 7")
    assert script.tell(serv(b"ACCEPTEDRESIGN 7")) == b"QUIT :\r\n"
    assert script.error is None
    assert script.results == [("won", "bob", (0, 1), False)]


def test_a_server_as_slim_as_the_specification_allows():
    script = Script(ThudClient, name="Bot1001")
    script.read()
    assert script.wait(1) == b"JOIN #Thudgame\r\n"
    assert script.tell(b"Bot1001!u@h 353 x y #Thudgame :+bob @GameServ\n") == b""
    assert script.wait(1) == said(b"IDENTIFY guest")
    script.tell(b"@GameServ!g@h PRIVMSG Bot1001 :goodname Bot1001\n")
    assert script.tell(b":Bot1001!u@h PING: key\nPING\n") == b"PONG :key\r\nPONG\r\n"
    assert script.wait(1000) == b""
    assert script.tell(serv(b"CONTINUEFROM 7 bob oak")) == said(b"ACCEPTCONTINUE 7 bob oak")


def test_a_guest_takes_the_name_that_is_offered():
    script = Script(ThudClient)
    nick = script.client.name.encode()
    assert join(script, nick=nick) == said(b"GUESTME")
    answer = script.tell(serv(b"HAVENAME Guest1234", to=nick))
    assert answer == b"NICK Guest1234\r\n" + said(b"IDENTIFY guest")
    script.tell(serv(b"GOODNAME Guest1234", to=b"Guest1234"))
    assert script.notes == ["Playing Thud as Guest1234. Waiting for an opponent."]


def test_an_account():
    script = Script(ThudClient, name="annlee", password="two words")
    assert join(script, nick=b"annlee") == said(b"IDENTIFY two words")
    script.tell(serv(b"GOODNAME Ann^Lee", to=b"annlee"))
    assert script.client.name == "Ann^Lee"
    answer = script.tell(serv(b"HAVENAME Guest1234", to=b"annlee"))
    assert answer == b"NICK Guest1234\r\n" + said(b"IDENTIFY guest")
    assert "two words" not in repr(script.client.plan)


@pytest.mark.parametrize(
    ("password", "complaint"), [(None, "wants a password for ann"), ("x", "not accept that")]
)
def test_a_bad_name(password, complaint):
    script = Script(ThudClient, name="ann", password=password)
    join(script, nick=b"ann")
    script.tell(serv(b"BADNAME ann", to=b"ann"))
    assert complaint in script.complaint


def test_a_taken_nick():
    script = Script(ThudClient, name="ann")
    script.tell(b":irc 433 * ann :Nickname is in use\r\n")
    assert script.complaint == "the name ann is taken"


@pytest.mark.parametrize(
    ("members", "chosen"),
    [(b"GameServa gameservZ +GameServb", b"gameservZ"), (b"GameServz @gameserv", b"gameserv")],
)
def test_which_gameserv_it_talks_to(members, chosen):
    script = Script(ThudClient, name="Bot1001")
    assert join(script, members) == b"PRIVMSG %b :IDENTIFY guest\r\n" % chosen


def test_it_waits_for_gameserv():
    script = Script(ThudClient, name="Bot1001")
    assert join(script, b"bob") + script.wait(1000) == b""
    assert script.tell(b":GameServ!g@h JOIN\r\n") == said(b"IDENTIFY guest")


def test_only_a_gameserv_on_the_channel_is_obeyed():
    script = logged_in()
    lines = (
        b":bob!b@h PRIVMSG Bot1001 :HAVENAME x\r\n:GameServX!b@h PRIVMSG Bot1001 :NOTLOGGEDIN\r\n"
        b":GameServ!g@h NOTICE Bot1001 :NOTLOGGEDIN\r\n:bob!b@h PRIVMSG #Thudgame :\xe9\r\n"
    )
    assert script.tell(lines) == b""
    assert script.notes[-1] == "<bob> HAVENAME x"


def test_it_joins_the_channel_that_gameserv_names():
    script = logged_in()
    assert script.tell(serv(b"NOTONCHANNEL #other")) == b"JOIN #other\r\n"
    assert script.wait(1) == said(b"IDENTIFY guest")


@pytest.mark.parametrize("plan", [{"against": "GameServ"}, {"name": "a b"}, {"channel": "x y"}])
def test_impossible_plans(plan):
    with pytest.raises(ClientError):
        Script(ThudClient, **plan)


def test_challenging():
    challenge = said(b"CHALLENGE bob ? default")
    script = logged_in(challenge, against="bob")
    assert script.tell(serv(b"MESSAGE Who?", b"CANCELCHALLENGE BOB")) + script.wait(1) == challenge
    assert script.tell(serv(b"CHALLENGING bob", b"CHALLENGEFROM 8 cy T x")) == said(
        b"REJECTCHALLENGE cy 8"
    )
    script.tell(serv(b"REJECTEDCHALLENGE bob"))
    assert script.complaint == "bob has declined the challenge"


def test_a_challenge_waits_for_the_end_of_the_match():
    script = playing(matches=2)
    challenges = serv(b"CHALLENGEFROM 8 cy T x", b"CHALLENGEFROM 9 di T x", b"CANCELCHALLENGE cy")
    assert script.tell(challenges + serv(b"GAMEOVER 7")) == said(b"REQUESTREPLAY 7 DATA")
    assert script.tell(replay(HALF + END)) == said(b"ACCEPTCHALLENGE 9 di D x")


def test_an_end_that_the_rules_do_not_explain_has_no_known_winner():
    script = playing()
    script.tell(serv(b"GAMEOVER 7") + replay(DWARF + TROLL + END))
    assert script.results == [("aborted", "bob", (0, 1), True)]


def test_a_half_that_the_server_ends():
    script = playing(b"T")
    script.tell(serv(b"GAMEOVER 7") + replay(HALF))
    assert script.thinking.half == 2


def test_an_offer_in_a_match_that_it_is_not_playing():
    assert playing().tell(serv(b"RESIGNING 8")) == said(b"POSTPONE 8")


def test_leaving_postpones_the_match():
    script = playing()
    script.client.stop()
    assert script.wait(0) == said(b"POSTPONE 7") + b"QUIT :\r\n"
    assert script.error is None


def test_an_offer_that_crossed_its_move_ends_nothing():
    script = playing()
    script.decide(Move(*DWARF))
    script.tell(serv(b"RESIGNING 7"))
    script.decide("accept")
    script.tell(serv(b"MESSAGE No offer is open.") + replay(DWARF) + serv(b"MOVE 7 T 1 7 7 6 6"))
    assert (script.thinking.half, script.thinking.scores) == (1, (0, 1))


@pytest.mark.parametrize("data", [DWARF, DWARF + TROLL])
def test_a_move_that_overtakes_the_replay_is_played_once(data):
    script = logged_in()
    script.tell(serv(b"ACCEPTEDCONTINUE 7 bob D oak", b"MOVE 7 T 1 7 7 6 6") + replay(data))
    assert script.thinking.scores == (0, 1)
    assert script.wait(60) == b""


def test_it_does_without_a_replay_that_does_not_come():
    script = playing(b"T")
    script.tell(serv(b"RESIGNING 7"))
    script.decide("accept")
    script.wait(5)
    assert script.thinking.half == 2


def test_it_cannot_continue_without_one():
    script = logged_in()
    script.tell(serv(b"ACCEPTEDCONTINUE 7 bob D oak"))
    assert script.wait(5) == said(b"REQUESTREPLAY 7 DATA")
    script.tell(replay(b"\1\1\1\1"))
    script.wait(30)
    assert script.complaint == "GameServ sends no usable replay of match 7"


def test_a_rejected_move_is_taken_back():
    script = playing()
    start = script.thinking
    script.decide(Move(*DWARF))
    assert script.tell(serv(b"MOVEREJECTED 7 no")) + script.wait(2) == said(b"REQUESTREPLAY 7 DATA")
    script.tell(replay(b""))
    assert script.thinking == start


def test_the_end_of_a_half_by_capture_is_counted_once():
    def troll_hunt(state):
        return max(state.board_moves(), key=lambda move: state.play(move).effect.score)

    def dwarf_folly(state):
        return min(state.board_moves(), key=lambda m: abs(m.x2 - 8) + abs(m.y2 - 8))

    script = playing(b"T")
    while (state := script.client.match.state).half == 1:
        if state.side == "D":
            script.tell(serv(b"MOVE 7 D 0 %d %d %d %d" % dwarf_folly(state)))
        else:
            script.decide(troll_hunt(state))
    assert script.thinking is None
    assert script.tell(serv(b"GAMEOVER 7")) + script.wait(60) == b""
    assert (script.thinking.half, script.thinking.side) == (2, "D")


def test_it_reconnects_and_continues():
    script = playing()
    script.decide(Move(*DWARF))
    script.refusing = True
    script.hang_up()
    script.wait(15.75)
    script.refusing = False
    script.clock.advance(0.25)
    assert join(script) == said(b"IDENTIFY guest")
    assert script.tell(serv(b"GOODNAME Bot1001")) == said(b"REQUESTREPLAY 7 DATA")
    assert script.tell(replay(DWARF)) == said(b"CHALLENGE bob ? default")
    script.tell(serv(b"CONTINUING bob 7", b"ACCEPTEDCONTINUE 7 bob T oak") + replay(DWARF + HALF))
    assert script.client.match.seat == 0
    script.tell(serv(b"MOVE 7 D 0 6 1 6 5"))
    assert (script.thinking.half, script.thinking.side) == (2, "T")


def test_a_match_that_ended_while_it_was_away_is_counted():
    script = playing(matches=2)
    assert script.tell(serv(b"NOTLOGGEDIN")) == said(b"IDENTIFY guest")
    assert script.thinking is None
    answer = script.tell(serv(b"GOODNAME Bot1001", b"CHALLENGEFROM 8 bob D oak"))
    assert answer == said(b"REQUESTREPLAY 7 DATA")
    assert script.tell(replay(DWARF + TROLL + HALF + END)) == said(b"ACCEPTCHALLENGE 8 bob T oak")
    assert script.results == [("lost", "bob", (0, 1), False)]


def test_it_gives_up_on_a_server_after_ten_minutes():
    script = playing()
    script.refusing = True
    script.hang_up()
    script.wait(599)
    assert script.running
    script.wait(1)
    assert "refused" in script.complaint


def test_a_held_match_is_continued_when_the_opponent_asks():
    script = playing()
    assert script.tell(serv(b"HOLDGAME 7")) + script.wait(1000) == b""
    assert script.thinking is None
    assert script.tell(serv(b"CONTINUEFROM 7 bob T oak")) == said(b"ACCEPTCONTINUE 7 bob oak")
    script.tell(serv(b"ACCEPTEDCONTINUE 7 bob D oak") + replay(b""))
    assert script.thinking.side == "D"


def test_a_challenger_asks_for_a_held_match_for_ten_minutes():
    script = playing(against="bob")
    asked = script.tell(serv(b"HOLDGAME 7"))
    while script.running:
        assert asked in (b"", said(b"CHALLENGE bob ? default"))
        asked = script.tell(serv(b"CANCELCHALLENGE bob")) if asked else script.wait(0.25)
    assert script.clock.seconds() == 600
    assert script.complaint == "bob has not come back; the match stays on hold"


TOKEN = "ghub" + "a" * 28


def test_a_token_learns_its_name():
    script = Script(ThudClient, token=TOKEN)
    nick, identify = script.client.name.encode(), said(b"IDENTIFY " + TOKEN.encode())
    assert join(script, nick=nick) == identify
    assert script.tell(serv(b"HAVENAME Ann", to=nick)) == b"NICK Ann\r\n" + identify
    script.tell(serv(b"GOODNAME Ann", to=b"Ann"))
    assert script.notes == ["Playing Thud as Ann. Waiting for an opponent."]


def test_an_account_whose_nick_is_taken_proves_it_once():
    script = Script(ThudClient, name="Ann", password="two words")
    assert b"PASS" not in script.read()
    taken = b":irc 433 * Ann :In use\r\n"
    assert script.tell(taken) == b"PASS :two words\r\nNICK Ann\r\n"
    script.tell(taken)
    assert script.complaint == "the name Ann is taken"


@pytest.mark.parametrize(
    "news", [b":irc 465 Bot1001 :Banned\r\n", serv(b"MESSAGE Banned", b"BADNAME Bot1001")]
)
def test_a_ban_is_final(news):
    script = logged_in()
    script.tell(news)
    assert (script.complaint, script.connections) == ("Banned", 1)


def test_it_asks_for_a_clock_and_believes_only_gameserv_about_it():
    asked = said(b"CHALLENGE bob ? default 1+0")
    script = logged_in(asked, against="bob", clock=TimeControl.parse("1+0"))
    clock = b"MESSAGE Match 7 is played with 2 minutes each."
    script.tell(serv(b"PLAY 7 bob D oak", clock, b"MESSAGE <bob> 1 second each"))
    assert script.client.time_left() == 120
    script.tell(serv(b"HOLDGAME 7", b"ACCEPTEDCONTINUE 7 bob D oak"))
    script.tell(serv(clock + b" Time left: Bot1001 12.5 s, bob 99.0 s.") + replay(b""))
    assert script.client.time_left() == 12.5


@pytest.mark.parametrize(
    ("summary", "verdict"),
    [
        (b"Match 7 is over: Bot1001 0, bob 0. bob has given up, so Bot1001 wins.", "won"),
        (b"Match 7 is over: Bot1001 0, bob 0. Bot1001 has run out of time, so bob wins.", "lost"),
        (b"The server has broken match 7 off.", "aborted"),
    ],
)
def test_an_early_end_has_the_verdict_that_gameserv_gives(summary, verdict):
    script = playing()
    script.tell(serv(b"GAMEOVER 7", b"GAMEOVER 7", b"MESSAGE " + summary))
    assert (script.error, script.results) == (None, [(verdict, "bob", (0, 0), True)])
