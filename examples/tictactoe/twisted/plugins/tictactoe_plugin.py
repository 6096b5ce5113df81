"""Declares the game to gamehub, without importing it."""

from gamehub.plugins import Game

tictactoe = Game("tictactoe", "tictactoe")
