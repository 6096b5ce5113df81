import pytest

from gamehub.games.thud import ACCEPT, DECLINE, OFFER, Effect, Move, Score, State
from tests.games.checks import HUGE, after, perft, refusal

OPENING = Move(6, 1, 6, 2)


@pytest.mark.parametrize(
    ("depth", "count"), [(1, 656), (2, 21736), pytest.param(3, 13584144, marks=pytest.mark.slow)]
)
def test_perft(depth, count):
    assert perft(State.new(), depth, State.board_moves) == count


def test_the_board():
    state = State.new()
    assert len("".join(state.rows).replace(" ", "")) == 165
    assert state.rows[:2] == ["     DD.DD     ", "    D.....D    "]
    assert state.rows[6:8] == ["D.....TTT.....D", "......T*T......"]
    assert (state[6, 1], state[7, 7], state[8, 8], state[8, 1]) == ("D", "T", "*", None)
    assert state.dwarfs[:5] == [(6, 1), (7, 1), (9, 1), (10, 1), (5, 2)]
    assert state.trolls[:4] == [(7, 7), (8, 7), (9, 7), (7, 8)]


def test_refusals():
    play = State.new().play
    for move in (6, 1, 5, 1), (0, 0, 6, 2), (6, 1, 22, 1), (6, 1, HUGE, -HUGE):
        assert refusal(play, move) == "off-board"
    assert refusal(play, (7, 7, 6, 6)) == refusal(play, (8, 1, 8, 2)) == "no-piece"
    for move in (6, 1, 6, 1), (6, 1, 7, 3), (6, 1, 8, 1), (7, 1, 7, 7):
        assert refusal(play, move) == "unreachable"
    assert refusal(play, "resign") == "unknown"


def test_nothing_lands_on_the_stone_or_crosses_it():
    state = State.new([(8, 6), (8, 7)], [(8, 9)])
    assert refusal(state.play, (8, 7, 8, 8)) == refusal(state.play, (8, 7, 8, 9)) == "unreachable"


def test_the_longest_hurl_needs_the_whole_line():
    line, trolls = [(x, 6) for x in range(1, 8)], [(14, 6), (8, 15)]
    state = State.new(line, trolls).play(Move(7, 6, 14, 6))
    assert (state[14, 6], state.effect.captured) == ("D", ((14, 6),))
    assert (state.dwarfs[6], state.trolls[:2]) == ((14, 6), [None, (8, 15)])
    assert refusal(State.new(line[1:], trolls).play, (7, 6, 14, 6)) == "unreachable"


def test_a_shove_must_take_and_takes_all_that_it_touches():
    state = State.new([(9, 4), (9, 6), (8, 15)], [(4, 5), (5, 5), (6, 5)], "T")
    assert state.play(Move(6, 5, 8, 5)).effect == Effect("T", ((9, 4), (9, 6)), 31, False)
    assert refusal(state.play, (6, 5, 10, 5)) == "unreachable"
    assert refusal(state.play, (4, 5, 2, 5)) == "unreachable"


def test_a_blocked_side_ends_the_half():
    # The Troll in the corner is walled in once the last gap is closed.
    state = State.new([(7, 1), (5, 2), (7, 2), (6, 9)], [(6, 1)]).play(Move(6, 9, 6, 2))
    assert state.effect == Effect("D", (), 28, True)
    assert (state.half, state.first_half, state.rows) == (2, Score(28, 28), State.new().rows)
    assert (state.sides, state.side, state.turn) == (("T", "D"), "D", 1)


def test_the_higher_total_wins():
    state = State.new([(8, 2)], [(8, 4)], "T", Score(4, 10)).play(Move(8, 4, 8, 3))
    assert state.effect == Effect("T", ((8, 2),), 32, True)
    assert (state.scores, state.outcome.winner) == ((36, 38), 1)
    assert refusal(state.interject, 0, OFFER) == refusal(state.play, OFFER) == "over"


def test_the_movers_offer_must_be_answered():
    offered = State.new().play(OFFER)
    assert (offered.turn, list(offered.moves())) == (1, [ACCEPT, DECLINE])
    assert not list(offered.interjections(0))
    assert refusal(offered.interject, 0, OPENING) == "offer-open"
    assert refusal(offered.play, OPENING) == refusal(offered.play, OFFER) == "offer-open"
    assert offered.play(DECLINE) == State.new()


def test_an_offer_out_of_turn_is_refused_by_moving():
    state = State.new()
    assert list(state.interjections(1)) == [OFFER]
    assert refusal(state.interject, 1, OPENING) == "turn"
    assert refusal(state.play, ACCEPT) == refusal(state.interject, 1, ACCEPT) == "no-offer"
    offered = state.interject(1, OFFER)
    assert offered.turn == 0
    assert offered.play(OPENING) == state.play(OPENING)


def test_two_agreements_end_the_match():
    second = after(State.new(), OPENING, OFFER, ACCEPT)
    assert (second.half, second.effect, second.outcome) == (2, None, None)
    assert after(second, OFFER, ACCEPT).outcome.ranks == (0, 0)
