import json

import pytest

from gamehub.bots.records import record
from gamehub.games import blokus, othello
from gamehub.games.othello.notation import Othello


def played(rig, game, moves, names=("ann", "ben"), options=None):
    people = [rig.enter(game, name) for name in names]
    for person in people:
        rig.run(rig.hub.lobbies[game].tables.queue(person, options=options))
    [room] = people[0].rooms
    for move in moves:
        rig.run(room.play(room.seats[room.state.turn], move))
    rig.run(room.resign(people[0]))
    return record(room.game, room.match, room.steps)


def test_othello_is_a_transcript(start_hub):
    assert played(start_hub(), "othello", [37, 43, 18])[:2] == ("f5d6c3\n", "txt")


def test_passes_are_left_out_but_change_the_colour():
    moves = [37, othello.PASS, 18]
    assert Othello().record(None, moves, []) == "f5c3"
    assert Othello().commands(None, moves)[2:] == ["play black f5", "play black c3"]


def test_classic_blokus_is_pentobis_format_and_names_stay_text(start_hub):
    moves = map(blokus.Move.covering, [[(0, 0), (0, 1), (1, 0)], [(0, 19)], [(19, 19)], [(19, 0)]])
    assert played(start_hub(), "blokus", moves, ("a];1[b", "c\\"))[:2] == (
        "(;FF[4]CA[UTF-8]GM[Blokus Two-Player]PB[a\\];1[b]PW[c\\\\]"
        ";1[a19,a20,b20];2[t20];3[t1];4[a1])\n",
        "blksgf",
    )


@pytest.mark.parametrize(
    ("game", "move", "options"),
    [("connect4", (1, 2), None), ("blokus", blokus.Move(0, 0, 0, 0), {"size": 3})],
)
def test_any_other_match_is_json(start_hub, game, move, options):
    text, extension, _ = played(start_hub(), game, [move], options=options)
    assert (json.loads(text)["moves"], extension) == ([list(move)], "json")
