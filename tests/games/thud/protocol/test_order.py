"""Commands take effect in the order sent, however they arrive and whatever they are."""

import re

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.games.thud.protocol.users import User
from tests.harness import Rig

SCRIPT = (
    b"NICK somebody\r\nPRIVMSG GameServ :BOARD 1\r\nJOIN #thudgame\nPRIVMSG gameserv :IDENTIFY\r\n"
    b"NICK Bot1002\r\nPRIVMSG GameServ :IDENTIFY\r\nPRIVMSG GameServ :CHALLENGE Bot1001 T oak\r\n"
    b"PING :one\r\nPRIVMSG GameServ :REQUESTPLAYERINFO Bot1001\r\nNICK bot^1002\r\n"
    b"PRIVMSG GameServ :REJECTCHALLENGE Bot1001 1\r\nPART #Thudgame\r\nPRIVMSG GameServ :HELP\r\n"
    b"PING :two\r\nQUIT\r\n"
)


def test_byte_by_byte_is_the_same_as_all_at_once(tmp_path, log):
    transcripts = []
    for size in (1, len(SCRIPT)):
        rig = Rig(f"sqlite:///{tmp_path}/{size}.db", ["ircd", "thud"], {})
        other = User(rig, b"Bot1001").join()
        other.ask(b"IDENTIFY")
        client = rig.connect("ircd")
        for start in range(0, len(SCRIPT), size):
            client.send(SCRIPT[start : start + size])
        transcripts.append((client.read(), other.heard()))
        rig.stop()
    assert transcripts[0] == transcripts[1]
    assert re.findall(rb"(?:PRIVMSG|PONG) \S+ :(\w+)", transcripts[0][0]) == [
        *(b"NOTONCHANNEL", b"BADNAME", b"MESSAGE", b"GOODNAME", b"CHALLENGING", b"one"),
        *(b"PLAYERINFO", b"MESSAGE", b"CANCELCHALLENGE", b"NOTONCHANNEL", b"two"),
    ]


def test_a_flood_pauses_its_sender_alone_and_loses_nothing(start_hub):
    rig = start_hub("ircd", "thud", limits={"command_rate": 10, "command_burst": 20})
    ann, bob = (User(rig, nick).join().register() for nick in (b"Ann", b"Bob"))
    rig.advance(2)
    assert len(ann.ask(*[b"BOARD 1"] * 100)) == 20
    assert len(bob.ask(b"BOARD 1")) == 1
    rig.advance(8)
    assert len(ann.heard()) == 80


def test_legal_moves_do_not_count_against_the_rate(start_hub):
    rig = start_hub("ircd", "thud", limits={"command_rate": 1, "command_burst": 6})
    ann, bob = (User(rig, nick).join().register() for nick in (b"Ann", b"Bob"))
    ann.say(b"CHALLENGE Bob D")
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    ann.heard()
    for _ in range(5):
        for dwarf, troll in ((b"6 1 6 2", b"9 9 9 10"), (b"6 2 6 1", b"9 10 9 9")):
            ann.say(b"MOVE 1 D " + dwarf)
            bob.say(b"MOVE 1 T " + troll)
    assert len(ann.heard()) == 10


VERBS = (
    b"GUESTME REGISTER HELP CHALLENGE ACCEPTCHALLENGE REJECTCHALLENGE ACCEPTCONTINUE "
    b"REJECTCONTINUE MOVE RESIGN ACCEPTRESIGN REJECTRESIGN POSTPONE REQUESTUPDATE REQUESTREPLAY "
    b"REQUESTGAMEINFO REQUESTPLAYERINFO BOARD"
)
WORDS = st.sampled_from(
    [*b"1 2 Ann Bob T D ? WEB -1 \x10n \xa0 \xef\xbb\xbf\xff".split(b" "), b"x" * 400, b"\0"]
)
COMMANDS = st.tuples(st.sampled_from(VERBS.split()), st.lists(WORDS, max_size=4))


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.booleans(), COMMANDS), max_size=6))
def test_whatever_is_said_gameserv_answers_in_whole_lines(playing, rig, ann, bob, log, script):
    for first, (verb, words) in script:
        (ann if first else bob).say(b" ".join([verb, *words]))
    rig.advance(1)
    for line in (ann.client.read() + bob.client.read()).splitlines():
        assert re.fullmatch(rb":GameServ!\S+ PRIVMSG (Ann|Bob) :[A-Z]+( [ -~\xa0-\xff]+)?", line)
        assert len(line) < 510
    assert not log.flush()
