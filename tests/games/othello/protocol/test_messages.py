import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.foundation.names import printable
from gamehub.games.othello.protocol import messages as m
from tests.games.streams import check_any_splitting, mangled

COMMANDS = {
    b"HELLO~Client by Alice": m.Hello("Client by Alice"),
    b"HELLO~Bob's client~CHAT~RANK": m.Hello("Bob's client", ("CHAT", "RANK")),
    b"LOGIN~Johnny Flodder": m.Login("Johnny Flodder"),
    b"LIST": m.AskList(),
    b"QUEUE": m.Queue(),
    b"QUEUE~club": m.NamedQueue("club"),
    b"MOVE~0": m.Move(0),
    b"MOVE~99": m.Move(99),
    b"ERROR~why": m.Error("why"),
    rb"CHAT~a\~b\\": m.Chat("a~b\\"),
    rb"WHISPER~Bob\~a\~b": m.Whisper("Bob\\", "a~b"),
    b"RANK": m.AskRank(),
    b"CHALLENGE~Bob": m.Challenge("Bob"),
    b"ACCEPT~Alice": m.Accept("Alice"),
    b"REJECT~Alice": m.Reject("Alice"),
}
REPLIES = {
    b"HELLO~Server~RANK~CHAT": m.Hello("Server", ("RANK", "CHAT")),
    b"LOGIN": m.LoggedIn(),
    b"ALREADYLOGGEDIN": m.AlreadyLoggedIn(),
    b"LIST~Charlie~Alice~Bob": m.Players(("Charlie", "Alice", "Bob")),
    b"NEWGAME~Alice~Bob": m.NewGame("Alice", "Bob"),
    b"MOVE~15": m.Move(15),
    b"MOVE~64": m.Move(64),
    b"GAMEOVER~VICTORY~Alice": m.GameOver(m.Ending.VICTORY, "Alice"),
    b"GAMEOVER~DISCONNECT~Bob": m.GameOver(m.Ending.DISCONNECT, "Bob"),
    b"GAMEOVER~DRAW": m.GameOver(m.Ending.DRAW),
    b"ERROR~why": m.Error("why"),
    rb"CHAT~Alice~a\~b": m.Chatted("Alice", "a~b"),
    b"WHISPER~Alice~": m.Whisper("Alice", ""),
    b"CANNOTWHISPER~Bob": m.CannotWhisper("Bob"),
    b"RANK": m.Ranking(()),
    b"RANK~Alice~1605~Bob~0": m.Ranking((("Alice", 1605), ("Bob", 0))),
    b"CHALLENGE~Alice": m.Challenge("Alice"),
    b"REJECT~Bob": m.Reject("Bob"),
}


@pytest.mark.parametrize(("line", "command"), COMMANDS.items())
def test_commands(line, command):
    assert m.parse_command(line) == command
    assert m.encode(command) == line + b"\n"


@pytest.mark.parametrize(("line", "reply"), REPLIES.items())
def test_replies(line, reply):
    assert m.parse_reply(line) == reply
    assert m.encode(reply) == line + b"\n"


@given(chunks=mangled([*COMMANDS, *REPLIES], b"~"))
def test_any_splitting_gives_the_same_messages_and_only_protocol_errors(chunks):
    check_any_splitting(m.parse_command, chunks)
    check_any_splitting(m.parse_reply, chunks)


awkward = st.text(st.sampled_from("~\\\r\n\udcff") | st.characters())


@given(awkward, awkward)
def test_no_name_or_text_adds_a_field_or_a_line(name, text):
    assert m.encode(m.NewGame(name, name)).count(b"~") == 2
    (line,) = m.encode(m.Chatted(name, text)).decode().splitlines()
    assert m.parse_reply(line.encode()).text == printable(text)
