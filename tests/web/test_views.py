"""What the boards are told, as literal JSON."""

import json
import random

import pytest

from gamehub.games import atom4, blokus, connect4, othello, thud
from gamehub.interfaces import Malformed
from gamehub.web.live import views
from gamehub.web.live.plainview import MOST_MOVES

OTHELLO, CONNECT4, ATOM4, BLOKUS, THUD = GAMES = [
    module.GAME for module in (othello, connect4, atom4, blokus, thud)
]
every_game = pytest.mark.parametrize("game", GAMES, ids=lambda game: game.name)


def start(game, **options):
    return game.start(game.options(options))


def last_shown(game, before, move):
    return views.position(game, {}, before.play(move), (before.turn, move, before))["last"]


def offered(game, state, seat):
    """Return every move that a board can learn of."""
    choices = views.choices(game, state, seat)
    if game is not BLOKUS:
        return [each["move"] for each in choices["moves"]] + choices.get("words", [])
    answers = (views.choices(game, state, seat, {"piece": n}) for n in choices["placeable"])
    return [move for answer in answers for move in answer["placements"]]


@every_game
def test_a_board_is_offered_exactly_the_legal_moves(game):
    chance = random.Random(6)
    state = start(game)
    for _ in range(70):
        legal = list(state.moves())
        assert sorted(map(str, offered(game, state, state.turn))) == sorted(
            str(game.encode_move(move)) for move in legal
        )
        may_offer = game is THUD and state.offered_by is None
        assert offered(game, state, 1 - state.turn) == (["offer"] if may_offer else [])
        if not legal:
            break
        state = state.play(chance.choice(legal))


@every_game
def test_all_that_a_board_is_told_is_json(game):
    options = game.options({})
    before = game.start(options)
    move = next(before.moves())
    after = before.play(move)
    told = [
        views.position(game, options, before, None),
        views.position(game, options, after, (before.turn, move, before)),
        views.choices(game, after, after.turn),
    ]
    assert json.loads(json.dumps(told)) == told
    assert told[0] == {"options": options, "state": game.encode_state(before), "last": None}


@every_game
@pytest.mark.parametrize(
    "query",
    [0, "piece", [], {}, {"piece": True}, {"piece": 1.0}, {"piece": -1}, {"piece": 21}, {"x": 1}],
    ids=json.dumps,
)
def test_a_bad_query_is_malformed(game, query):
    with pytest.raises(Malformed):
        views.choices(game, start(game), 0, query)


def test_othello_shows_the_discs_turned():
    state = start(OTHELLO)
    assert views.choices(OTHELLO, state, 0)["moves"][0] == {"move": 19, "flips": [27]}
    assert last_shown(OTHELLO, state, 44) == {"seat": 0, "move": 44, "flips": [36]}


def test_othello_offers_the_pass_alone():
    state = othello.State.from_rows(["ox......"] + ["........"] * 7)
    assert views.choices(OTHELLO, state, 0) == {"moves": [{"move": 64, "flips": []}]}


def test_connect4_shows_where_a_piece_comes_to_rest():
    state = start(CONNECT4).play((0, 0))
    assert views.choices(CONNECT4, state, 1)["moves"][:2] == [
        {"move": [0, 0], "level": 1},
        {"move": [1, 0], "level": 0},
    ]
    assert last_shown(CONNECT4, state, (0, 0)) == {"seat": 1, "move": [0, 0], "level": 1}


def test_atom4_shows_the_colours_that_change():
    changes = [{"cell": [7, 7], "was": "g", "becomes": "y"}]
    state = start(ATOM4)
    assert views.choices(ATOM4, state, 0)["moves"] == [
        {"move": [8, 6], "changes": changes},
        {"move": [8, 8], "changes": changes},
    ]
    assert last_shown(ATOM4, state, (8, 6))["changes"] == changes


def test_blokus_lists_the_placements_of_the_piece_in_hand_only():
    state = start(BLOKUS, size=2)
    nothing_in_hand = {"placeable": [0, 1], "corners": [[0, 0]], "piece": None, "placements": []}
    assert views.choices(BLOKUS, state, 0) == nothing_in_hand
    domino = views.choices(BLOKUS, state, 0, {"piece": 1})
    assert domino["piece"] == 1
    assert sorted(blokus.Move(*move).cells for move in domino["placements"]) == [
        [(0, 0), (0, 1)],
        [(0, 0), (1, 0)],
    ]


def test_blokus_bears_a_question_that_comes_too_late():
    state = start(BLOKUS, players=1)
    for x, y in state.board.homes:
        state = state.play(blokus.Move(0, 0, x, y))
    assert views.choices(BLOKUS, state, 0, {"piece": 0})["placements"] == []
    assert views.choices(BLOKUS, start(BLOKUS), 1, {"piece": 0})["placements"] == []


def test_blokus_shows_the_colour_and_cells_of_the_last_piece():
    before = start(BLOKUS).play(blokus.Move(0, 0, 0, 0))
    last = last_shown(BLOKUS, before, blokus.Move.covering([(0, 18), (0, 19)]))
    assert (last["colour"], last["cells"]) == (1, [[0, 18], [0, 19]])


def test_the_largest_blokus_board_gets_small_answers():
    state = start(BLOKUS, size=8)
    piece = views.choices(BLOKUS, state, 0)["placeable"][-1]
    answer = views.choices(BLOKUS, state, 0, {"piece": piece})
    assert {move[0] for move in answer["placements"]} == {piece}
    assert len(json.dumps(answer)) < 4000


def test_thud_shows_what_a_move_takes():
    state = thud.State.new([(5, 5), (6, 5), (12, 12)], [(5, 7), (7, 5)])
    moves = views.choices(THUD, state, 0)["moves"]
    assert [each for each in moves if each["takes"]] == [
        {"move": [6, 5, 7, 5], "takes": [[7, 5]]},
    ]
    state = state.play(thud.Move(12, 12, 12, 11))
    step = {"move": [5, 7, 5, 6], "takes": [[5, 5], [6, 5]]}
    assert step in views.choices(THUD, state, 1)["moves"]
    assert last_shown(THUD, state, thud.Move(5, 7, 5, 6)) == {"seat": 1, "new_half": False, **step}


def test_thud_shows_the_end_of_a_half():
    state = start(THUD).interject(1, "offer")
    assert views.choices(THUD, state, 0)["words"] == ["accept", "decline"]
    assert views.choices(THUD, state, 1) == {"moves": [], "words": []}
    assert last_shown(THUD, state, "accept")["new_half"]
    assert not last_shown(THUD, state, "decline")["new_half"]


def test_a_strangers_game_gets_its_moves_up_to_a_limit():
    class Reversi(othello.Othello):
        name = "reversi"

    class Hnefatafl(thud.Thud):
        name = "hnefatafl"

    few = start(Reversi())
    assert views.choices(Reversi(), few, 0) == {"moves": [19, 26, 37, 44], "more": False}
    assert last_shown(Reversi(), few, 19) == {"seat": 0, "move": 19}
    many = start(Hnefatafl())
    choices = views.choices(Hnefatafl(), many, 0)
    assert (len(choices["moves"]), choices["more"]) == (MOST_MOVES, True)
    assert views.choices(Hnefatafl(), many, 1) == {"moves": ["offer"], "more": False}
