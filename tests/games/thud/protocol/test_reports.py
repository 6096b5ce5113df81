import random
import re

import pytest

from gamehub.games.thud import State
from tests.games.thud.protocol.users import unpacked


@pytest.fixture
def captured(playing, ann, bob):
    """A Troll has taken the first Dwarf."""
    ann.say(b"MOVE 1 D 6 1 6 5")
    bob.ask(b"MOVE 1 T 7 7 7 6")
    ann.heard()


@pytest.mark.parametrize("held", [False, True])
def test_game_info_is_from_the_askers_seat(captured, join, ann, bob, held):
    ann.say(*[b"POSTPONE 1"] * held)
    assert bob.ask(b"REQUESTGAMEINFO 1")[-1] == b"GAMEINFO 1 Ann T D 1 0 oak"
    for user in (ann, join(b"Eve").register()):
        assert user.ask(b"REQUESTGAMEINFO 1") == [b"GAMEINFO 1 Bob D D 1 0 oak"]


def test_an_update_follows_the_game_info(captured, ann):
    info, *data = ann.ask(b"requestupdate 1 data")
    assert info == b"GAMEINFO 1 Bob D D 1 0 oak"
    assert data[0].startswith(b"DATA 1 UPDATE 1 1 ")
    update = list(unpacked(data))
    assert (len(update), update[:4], update[64:68]) == (80, [0, 0, 7, 1], [7, 6, 8, 7])


def test_a_long_replay_comes_in_slices_of_300(playing, ann, bob):
    state, chooser, expected = State.new(), random.Random(1), b""
    while len(expected) < 400:
        move = chooser.choice(list(state.board_moves()))
        (ann, bob)[state.turn].ask(b"MOVE 1 %b %d %d %d %d" % (state.side.encode(), *move))
        state, expected = state.play(move), expected + bytes(move)
    ann.heard()
    _, *data = ann.ask(b"REQUESTREPLAY 1 DATA")
    assert len(data) > 1
    assert {len(line.split()[-1]) for line in data[:-1]} == {300}
    assert unpacked(data) == expected


def test_web_gets_a_url_or_else_the_data(captured, rig, ann):
    assert ann.ask(b"REQUESTREPLAY 1 WEB")[1].startswith(b"DATA 1 REPLAY 1 1 ")
    rig.hub.site_url = lambda: "https://hub.test"
    assert ann.ask(b"REQUESTUPDATE 1 web", b"REQUESTREPLAY 1 WEB") == [
        b"GAMEINFO 1 Bob D D 1 0 oak",
        b"WEBUPDATE 1 UPDATE https://hub.test/api/matches/1/thud/update?steps=2",
        b"GAMEINFO 1 Bob D D 1 0 oak",
        b"WEBUPDATE 1 REPLAY https://hub.test/api/matches/1/thud/replay?steps=2",
    ]


def test_the_board_is_drawn(captured, ann):
    lines = ann.ask(b"BOARD 1")
    assert len(lines) == 17
    assert lines[:3] + lines[7:10] == [
        b"MESSAGE Match 1, half 1: Ann (Dwarfs) 0, Bob (Trolls) 1; Dwarfs to move.",
        b"MESSAGE y\\x  1  2  3  4  5  6  7  8  9 10 11 12 13 14 15",
        b"MESSAGE 01|                 .  D  .  D  D",
        b"MESSAGE 06|  D  .  .  .  .  .  T  .  .  .  .  .  .  .  D",
        b"MESSAGE 07|  D  .  .  .  .  .  .  T  T  .  .  .  .  .  D",
        b"MESSAGE 08|  .  .  .  .  .  .  T  *  T  .  .  .  .  .  .",
    ]


def test_the_boards_heading_says_how_the_match_stands(captured, ann, bob):
    def heading():
        return ann.ask(b"BOARD 1")[-17].removeprefix(b"MESSAGE Match 1, half ")

    bob.say(b"RESIGN 1")
    assert heading().endswith(b"move. Bob offers to end the half: ACCEPTRESIGN or REJECTRESIGN.")
    ann.say(b"ACCEPTRESIGN 1", b"POSTPONE 1")
    assert heading() == b"2: Ann (Trolls) 0, Bob (Dwarfs) 0; on hold. First half: Ann 0, Bob 1."
    ann.say(b"CHALLENGE Bob")
    bob.say(b"ACCEPTCONTINUE 1 Ann", b"RESIGN 1")
    ann.say(b"ACCEPTRESIGN 1")
    assert heading().endswith(b"; finished. Match 1 is over: Ann 0, Bob 1. Bob wins.")


@pytest.mark.parametrize("number", [b"2", b"0", b"-1", b"9" * 19])
def test_there_is_no_such_match(playing, rig, ann, number):
    for name in ("Cy", "Di"):
        rig.run(rig.hub.lobbies["othello"].tables.queue(rig.enter("othello", name)))
    verbs = (b"REQUESTGAMEINFO", b"REQUESTUPDATE", b"REQUESTREPLAY", b"BOARD")
    answers = ann.ask(*(b"%b %b" % (verb, number) for verb in verbs))
    assert answers == [b"MESSAGE There is no Thud match %b." % number] * 4


def test_player_info_has_no_rank_before_a_rated_match(join, ann):
    join(b"Bob^B").register().client.disconnect()
    join(b"Guest1234").say(b"IDENTIFY")
    names = (b"ANN", b"bobb", b"guest1234", b"bot1001", b"Nobody", b"\xff")
    assert ann.ask(*(b"REQUESTPLAYERINFO " + name for name in names)) == [
        b"PLAYERINFO Ann - - online, registered",
        b"PLAYERINFO Bob^B - - offline, registered",
        b"PLAYERINFO Guest1234 - - online, guest",
        b"PLAYERINFO Bot1001 - - offline, not registered",
        b"PLAYERINFO Nobody - - offline, not registered",
        b"MESSAGE That is not a nick.",
    ]


@pytest.mark.parametrize(
    "command", [b"REQUESTSKIN 1 WEB", b"GIVE Bob 1 hat", b"wager 1 1 hat", b"UNDO 1", b"hunter2"]
)
def test_what_is_not_supported_says_so_and_is_not_repeated(ann, command):
    (answer,) = ann.ask(command)
    assert answer.startswith(b"MESSAGE ")
    assert b"not supported" in answer
    assert command not in answer


def test_helps_example_is_a_legal_move(playing, ann):
    (move,) = re.findall(rb"MOVE 7 (D[ \d]+\d)", b" ".join(ann.ask(b"HELP")))
    assert ann.ask(b"MOVE 1 " + move) == []


def test_help_explains_every_command_that_it_lists(ann):
    listed = ann.ask(b"HELP")[-1].removesuffix(b".").split(b"any of ")[1].split()
    assert len(listed) == 23
    for verb in listed:
        (line,) = ann.ask(b"help " + verb.lower())
        assert line.startswith(b"MESSAGE %b " % verb)
    assert ann.ask(b"HELP RULES")[0].startswith(b"MESSAGE Dwarfs move first.")
