"""Tic-tac-toe for gamehub: the worked example of adding a game."""
