import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.games.connect4.protocol import messages as m
from tests.games.streams import check_any_splitting, mangled

COMMANDS = {
    b"CONNECT stevejobs 01": m.Connect("stevejobs", "01"),
    b"CONNECT hans": m.Connect("hans"),
    b"DISCONNECT": m.Disconnect(),
    b"GAME READY": m.Ready(),
    b"GAME UNREADY": m.Unready(),
    b"GAME MOVE 0 2": m.Move(0, 2),
    b"PLAYERS ALL": m.AskPlayers(),
    b"PLAYERS 02": m.AskPlayers("02"),
    b"ERROR 010": m.Error(m.Code.UNKNOWN_COMMAND),
    b"CHALLENGE REQUEST hans": m.Challenge("hans"),
    b"CHALLENGE CONFIRM bob": m.Accept("bob"),
    b"CHALLENGE DENY bob": m.Deny("bob"),
    b"CHAT MESSAGE GLOBAL a  b": m.Chat(m.Audience.GLOBAL, None, "a  b"),
    b"CHAT MESSAGE GAME a b": m.Chat(m.Audience.GAME, None, "a b"),
    b"CHAT MESSAGE PRIVATE a b": m.Chat(m.Audience.PRIVATE, "a", "b"),
    b"CHAT USER hans": m.AskUser("hans"),
    b"LEADERBOARD ALL": m.AskLeaderboard(),
    b"LEADERBOARD USER hans": m.AskScores("hans"),
}
REPLIES = {
    b"CONFIRM 012": m.Confirm("012"),
    b"CONFIRM": m.Confirm(),
    b"GAME START bob peter": m.GameStart("bob", "peter"),
    b"GAME MOVE bob 2 0 hans": m.Played("bob", 2, 0, "hans"),
    b"GAME MOVE hans 2 2": m.Played("hans", 2, 2),
    b"GAME END PLAYER hans": m.GameEnd("hans"),
    b"GAME END PLAYER DRAW": m.GameEnd("DRAW"),
    b"GAME END DRAW": m.GameEnd(),
    b"PLAYERS ALL hans peter dirk jan": m.Players("ALL", ("hans", "peter", "dirk", "jan")),
    b"PLAYERS 0 hans": m.Players("0", ("hans",)),
    b"PLAYERS 0": m.Players("0", ()),
    b"ERROR 120": m.Error(m.Code.ILLEGAL_MOVE),
    b"CHALLENGE REQUEST bob": m.Challenge("bob"),
    b"CHALLENGE DENY hans": m.Deny("hans"),
    b"CHAT MESSAGE GLOBAL bob a  b": m.Chat(m.Audience.GLOBAL, "bob", "a  b"),
    b"CHAT MESSAGE GAME bob a": m.Chat(m.Audience.GAME, "bob", "a"),
    b"CHAT MESSAGE PRIVATE bob a": m.Chat(m.Audience.PRIVATE, "bob", "a"),
    b"CHAT USER bob 01 INGAME": m.User("bob", "01", m.Presence.INGAME),
    b"CHAT USER bob - NOTFOUND": m.User("bob", "", m.Presence.NOTFOUND),
    b"LEADERBOARD LIST": m.Leaderboard(()),
    b"LEADERBOARD LIST a 1600 3 2 1 b 0 0 0 9": m.Leaderboard(
        (m.Scores("a", 1600, 3, 2, 1), m.Scores("b", 0, 0, 0, 9))
    ),
}


@pytest.mark.parametrize(("line", "command"), COMMANDS.items())
def test_commands(line, command):
    assert m.parse_command(line) == command
    assert m.encode(command) == line + b"\n"


@pytest.mark.parametrize(("line", "reply"), REPLIES.items())
def test_replies(line, reply):
    assert m.parse_reply(line) == reply
    assert m.encode(reply) == line + b"\n"


@given(chunks=mangled([*COMMANDS, *REPLIES], b" "))
def test_any_splitting_gives_the_same_messages_and_only_protocol_errors(chunks):
    check_any_splitting(m.parse_command, chunks)
    check_any_splitting(m.parse_reply, chunks)


@given(st.text(st.characters(), min_size=1), st.text(st.characters()))
def test_no_name_adds_a_word_and_no_text_a_line(name, text):
    assert len(m.encode(m.GameStart(name, name)).decode().split()) == 4
    assert len(m.encode(m.Players("ALL", (name, name))).decode().split()) == 4
    assert len(m.encode(m.Chat(m.Audience.GAME, name, text)).decode().splitlines()) == 1
