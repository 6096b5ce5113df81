import io
from itertools import islice
from random import Random

import pytest
from rich.console import Console

from gamehub.cli.play.person import Person
from gamehub.edge.client import Match, Result, Verdict
from gamehub.games import othello
from gamehub.terminal import cells
from tests.games.builtin import BOARDS, CLIENTS, GAMES


class Terminal:
    def __init__(self, name, state=None, opponent="Bob"):
        game = CLIENTS[name].game
        self.screen = io.StringIO()
        self.person = Person(Console(file=self.screen, markup=False), 1, BOARDS[name])
        self.match = Match(state or game.start(game.options({})), 0, ["Ann", opponent])
        self.person.began(self.match)
        self.answer = self.person.choose(self.match.state)

    def read(self):
        text = self.screen.getvalue()
        self.screen.truncate(self.screen.seek(0))
        return text

    def type(self, line):
        self.read()
        self.person.typed(line, echoed=True)
        return self.read()


def test_the_first_screen():
    lines = [line.rstrip() for line in Terminal("othello").read().splitlines()]
    assert lines[:8] == [
        "You play black (X) against Bob.",
        "",
        "    a b c d e f g h",
        "  1 . . . . . . . .",
        "  2 . . . . . . . .",
        "  3 . . . * . . . .",
        "  4 . . * O X . . .",
        "  5 . . . X O * . .",
    ]
    assert lines[-1] == "Your move:"


@pytest.mark.parametrize(
    ("game", "line", "move"),
    [
        ("othello", "D3", 19),
        ("othello", "19", 19),
        ("othello", "3 2", 19),
        ("connect4", "b3", (1, 2)),
        ("connect4", "(1, 2)", (1, 2)),
        ("atom4", "i7", (8, 6)),
        ("blokus", "a2, a1", (1, 0, 0, 0)),
        ("thud", "f1-f5", (6, 1, 6, 5)),
        ("thud", "f1f5", (6, 1, 6, 5)),
        ("thud", "6 1 6 5", (6, 1, 6, 5)),
        ("thud", "Offer", "offer"),
    ],
)
def test_typed_moves(game, line, move):
    terminal = Terminal(game)
    assert terminal.type(line) == ""
    assert terminal.answer.result == move


@pytest.mark.parametrize(
    ("game", "line", "reply"),
    [
        ("othello", "d4", "That square is taken. You could play d3."),
        ("othello", "i2", "That is off the board."),
        ("othello", "pass", "You may pass only when you have no other move."),
        ("othello", "hello?", "A cell is a column's letter and a row's number."),
        ("othello", "9" * 1000, "That is off the board."),
        ("othello", "moves", "d3, c4, f5, e6\n"),
        ("othello", "help", "Type a square"),
        ("connect4", "a0", "That is off the board."),
        ("connect4", "a1 a2", "A move is one cell."),
        ("atom4", "a1", "A piece must touch two pieces"),
        ("blokus", "c3", "The first blue piece must cover a1."),
        ("blokus", "a1 b2", "Those cells are no piece"),
        ("blokus", "a1 a2 a3 a4 a5 a6", "A piece has at most 5 squares."),
        ("thud", "g7 f6", "The first cell must hold a Dwarf."),
        ("thud", "accept", "Nobody has offered"),
        ("thud", "f1", "A move is two cells"),
    ],
)
def test_a_bad_move_is_explained_and_asked_for_again(game, line, reply):
    terminal = Terminal(game)
    text = terminal.type(line)
    assert text.startswith(reply)
    assert text.endswith("\nYour move: ")
    assert not terminal.answer.called


def test_a_move_that_is_no_longer_wanted():
    terminal = Terminal("othello")
    terminal.answer.addErrback(lambda failure: None).cancel()
    assert terminal.type("d3") == "It is not your turn.\n"


def test_a_forced_pass_is_not_asked_for():
    state = othello.State.from_rows(["ox......", *["........"] * 7])
    assert Terminal("othello", state).answer == 64


def test_a_name_cannot_drive_the_terminal():
    terminal = Terminal("othello", opponent="[red]\x1b[2J\n")
    terminal.person.ended(Result(terminal.match, Verdict.WON, (2, 2), early=True))
    terminal.person.note("\x1b[2J")
    text = terminal.read()
    assert "\x1b" not in text
    assert "Match 1: won against [red] [2J , by forfeit.\n" in text


@pytest.mark.parametrize("name", GAMES)
def test_a_whole_match_can_be_typed_and_fits_a_terminal(name):
    game, board, chance = CLIENTS[name].game, BOARDS[name], Random(0)
    state, move, ply = game.start(game.options({})), None, 0
    while state.outcome is None:
        if (ply := ply + 1) % 5 == 1:
            lines = board.draw(state, move, to_move=True).plain.splitlines()
            assert max(map(len, lines)) <= 80
            assert len(lines) <= 21
        move = board.forced(state)
        if move is None:
            moves = list(islice(state.moves(), 1000))
            move = moves[-2] if "accept" in moves else chance.choice(moves)
            assert board.read(board.write(move)) == move
        state = state.play("offer" if name == "thud" and ply % 40 == 0 else move)
    assert board.draw(state, move, to_move=False).plain


def test_the_columns_of_a_large_board():
    assert [cells.name((x, 134)) for x in (25, 26, 134)] == ["z135", "aa135", "ee135"]
    assert cells.read("z135 aa135 ee135") == [(25, 134), (26, 134), (134, 134)]
