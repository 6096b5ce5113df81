"""Declares the game to gamehub, without importing it."""

from gamehub.plugins import Game

hex_game = Game("hex", "hexgame")
