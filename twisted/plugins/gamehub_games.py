"""Declares the built-in games as any other package would, in the order in which pages list them."""

from gamehub.plugins import Game

othello = Game("othello", "gamehub.games.othello")
connect4 = Game("connect4", "gamehub.games.connect4")
atom4 = Game("atom4", "gamehub.games.atom4")
blokus = Game("blokus", "gamehub.games.blokus")
thud = Game("thud", "gamehub.games.thud")
