"""Replay the games of independent engines. See reference/README.rst."""

import json
from pathlib import Path

import pytest

from gamehub.games import atom4, blokus, othello, thud

HERE = Path(__file__).parent
# Larger collections, which are not ours to publish, are replayed too if they are present.
FOLDERS = [HERE / "reference", HERE.parents[2] / "shared" / "games"]


def reference(name):
    games = [
        pytest.param(json.loads(line), id=f"{folder.name}/{path.stem}:{number}")
        for folder in FOLDERS
        for path in sorted(folder.glob(f"{name}*.jsonl"))
        for number, line in enumerate(path.read_text().splitlines(), 1)
    ]
    assert games
    return pytest.mark.parametrize("record", games)


def count(moves):
    return sum(1 for _ in moves)


@reference("othello")
def test_othello(record):
    state = othello.State()
    for move, legal in zip(record["moves"], record["legal_counts"], strict=True):
        assert count(square for square in state.moves() if square != othello.PASS) == legal
        state = state.play(move)
    assert "".join(state.rows) == record["board"].replace("-", ".")
    assert state.scores == (record["black"], record["white"])
    assert state.outcome.winner == {"black": 0, "white": 1, "draw": None}[record["winner"]]


@reference("thud")
def test_thud(record):
    # As a second half, so that the final position stays on the board.
    state = thud.State.new(first_half=thud.Score(0, 0))
    for move in record["moves"]:
        assert (state.side, count(state.board_moves())) == (move["side"], move["legal"])
        state = state.play(thud.Move(move["x1"], move["y1"], move["x2"], move["y2"]))
        assert sorted(map(list, state.effect.captured)) == sorted(move["captured"])
    assert state.score == (record["score_d"], record["score_t"])
    assert sorted(list(cell) for cell in state.dwarfs if cell) == record["final"]["dwarfs"]
    assert sorted(list(cell) for cell in state.trolls if cell) == record["final"]["trolls"]
    assert (state.outcome is None) == (record["end"] == "cutoff")


@reference("atom4")
def test_atom4(record):
    state = atom4.GAME.start({"round": record["round"]})
    assert state.rows == record["start"]
    for move in record["moves"]:
        assert (state.turn + 1, state.piece) == (move["player"], move["piece"])
        assert count(state.moves()) == move["legal"]
        state = state.play((move["x"], move["y"]))
        if "board" in move:
            assert state.rows == move["board"]
    assert state.outcome.winner == {"WIN 1": 0, "WIN 2": 1, "DRAW": None}[record["result"]]


@reference("blokus")
def test_blokus(record):
    state = blokus.State.new(players=4)
    for move in record["moves"]:
        assert (state.colour, count(state.moves())) == (move["colour"], move["legal"])
        state = state.play(blokus.Move.covering(map(tuple, move["cells"])))
    assert state.outcome is not None
    assert ["".join(state.rows).count(digit) for digit in "0123"] == record["squares"]
    assert [not state.hand(colour) for colour in range(4)] == record["all_played"]
    assert list(state.scores) == [100 if n == 89 else n for n in record["squares"]]
