"""Hex for gamehub: a whole game with a board in the browser, and no JavaScript."""

from gamehub.parts import declare
from hexgame.rules import Hex

GAME = declare(Hex(), __name__, diagram="board:DIAGRAM")
