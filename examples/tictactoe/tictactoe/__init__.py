"""Tic-tac-toe for gamehub: the worked example of adding a game."""

from gamehub.parts import declare
from tictactoe.rules import TicTacToe

GAME = declare(
    TicTacToe(),
    __name__,
    protocol="protocol",
    client="client:TicTacToeClient",
    strategy="strategy:Perfect",
    static="static",
    terminal="terminal:Grid",
)
