import itertools
import random
from dataclasses import replace

import pytest

from gamehub.bots import strategy
from gamehub.bots.levels import LEVELS, chooser
from gamehub.bots.montecarlo import MonteCarlo
from gamehub.bots.strategy import Budget
from gamehub.bots.timeleft import TimeLeft
from gamehub.games import atom4, blokus, connect4, othello
from gamehub.plugins import find_games
from tests.games.checks import after

every_game = pytest.mark.parametrize("game", list(find_games().values()), ids=lambda g: g.name)
QUICK = replace(LEVELS["hard"], work=3000)


def play(state, *players):
    moves = []
    while state.outcome is None:
        moves.append(players[state.turn](state))
        state = state.play(moves[-1])
    return state, moves


def first_state(game):
    return game.start(game.options({}))


@every_game
def test_even_a_short_search_beats_random_play(game):
    players = chooser(game, "random", 1), chooser(game, replace(QUICK, work=6000), 1)
    end, _ = play(first_state(game), *players)
    assert end.outcome.winner == 1


@every_game
def test_a_legal_move_is_found_with_no_budget_at_all(game):
    state = first_state(game)
    assert chooser(game, replace(QUICK, work=0), 0)(state) in state.moves()


@every_game
def test_a_seed_repeats_a_match_whatever_the_clock_says(game, monkeypatch):
    level = replace(QUICK, work=500, slips=0.2)
    before = play(first_state(game), chooser(game, level, 1), chooser(game, level, 2))
    monkeypatch.setattr(strategy.time, "monotonic", itertools.count(step=100).__next__)
    assert play(first_state(game), chooser(game, level, 1), chooser(game, level, 2)) == before


@every_game
def test_without_a_seed_the_clock_ends_the_search(game, monkeypatch):
    clock = itertools.count(step=0.125)
    monkeypatch.setattr(strategy.time, "monotonic", clock.__next__)
    chooser(game, "hard")(first_state(game))
    monkeypatch.undo()
    assert next(clock) == 1


def test_othello_plays_the_end_perfectly():
    def best_lead(state):
        if state.outcome is not None:
            return state.scores[0] - state.scores[1]
        return (max, min)[state.turn](best_lead(state.play(move)) for move in state.moves())

    for seed in range(5):
        _, moves = play(othello.State(), *[chooser(othello.GAME, "random", seed)] * 2)
        state = after(othello.State(), *moves[:-6])
        assert best_lead(state.play(chooser(othello.GAME, "hard", 0)(state))) == best_lead(state)


@pytest.mark.parametrize("seed", [1, 2])
def test_othello_is_exact_from_twelve_empty_squares(seed):
    def lead(state, alpha=-64, beta=64):
        if state.outcome is not None:
            return state.scores[state.turn] - state.scores[1 - state.turn]
        for move in sorted(state.moves(), key=lambda move: len(list(state.play(move).moves()))):
            if (alpha := max(alpha, -lead(state.play(move), -beta, -alpha))) >= beta:
                break
        return alpha

    _, moves = play(othello.State(), *[chooser(othello.GAME, "random", seed)] * 2)
    state = after(othello.State(), *moves[:48])
    end, _ = play(state, *[chooser(othello.GAME, "hard", 0)] * 2)
    result = end.scores[state.turn] - end.scores[1 - state.turn]
    assert (sum(state.scores), lead(state, result - 1, result + 1)) == (52, result)


@every_game
def test_a_clock_cuts_even_a_seeded_search_short(game, monkeypatch):
    clock = itertools.count(step=0.125)
    monkeypatch.setattr(strategy.time, "monotonic", clock.__next__)
    chooser(game, "hard", 0)(first_state(game), TimeLeft(10))
    monkeypatch.undo()
    assert next(clock) == 0.375


def test_connect_four_blocks_and_wins():
    threatened = after(connect4.State(), (0, 0), (0, 3), (1, 0), (1, 3), (2, 0))
    choose = chooser(connect4.GAME, "medium", 0)
    assert choose(threatened) == (3, 0)
    assert choose(threatened.play((2, 3))) == (3, 0)


def test_connect_four_makes_a_double_threat():
    state = after(connect4.State(), (1, 0), (1, 3), (2, 0), (3, 2), (0, 1), (2, 2), (0, 2), (2, 2))
    assert chooser(connect4.GAME, "medium", 0)(state) == (0, 0)


def test_atom4_takes_a_win():
    rows = [row.ljust(16, ".") for row in (".WWWcc", "y", *[""] * 14)]
    state = atom4.State.from_rows(rows, "r")
    assert state.play(chooser(atom4.GAME, "medium", 0)(state)).outcome.winner == 0


@pytest.mark.parametrize("players", [1, 3, 4])
def test_blokus_with_any_number_of_players(players):
    end, _ = play(blokus.State.new(players, 4), *[chooser(blokus.GAME, QUICK, 0)] * players)
    assert sum(end.score(colour) for colour in range(4)) > 80


def test_blokus_opens_with_a_largest_piece_on_the_largest_board():
    assert len(chooser(blokus.GAME, QUICK, 0)(blokus.State.new(4, 8)).cells) == 8


def test_the_general_search_needs_no_knowledge_of_the_game():
    state = after(connect4.State(), (0, 0), (0, 3), (1, 0), (1, 3), (2, 0), (2, 3))
    assert MonteCarlo().best_move(state, Budget(100_000, 1), random.Random(0)) == (3, 0)


@pytest.mark.parametrize("players", [1, 3])
def test_the_general_search_plays_a_game_that_it_has_never_heard_of(players):
    game = blokus.Blokus()
    game.name = "unknown"
    end, moves = play(blokus.State.new(players, 3), *[chooser(game, QUICK, 0)] * players)
    assert len(moves) > 8
    assert len(end.outcome.ranks) == players
