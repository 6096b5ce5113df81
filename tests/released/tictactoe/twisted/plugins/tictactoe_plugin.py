"""Declares the game and its protocol to gamehub."""

from gamehub.plugins import Component
from tictactoe.rules import TicTacToe

game = TicTacToe()
protocol = Component("tictactoe", "tictactoe.protocol")
