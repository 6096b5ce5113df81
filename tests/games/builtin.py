"""The built-in games' parts, by the game's name."""

from gamehub.parts import load_part, parts_of
from gamehub.plugins import find_games, is_built_in
from gamehub.terminal.board import board_for

GAMES = {name: game for name, game in find_games().items() if is_built_in(parts_of(game).package)}
CLIENTS = {name: load_part(game, "client") for name, game in GAMES.items()}
BOARDS = {name: board_for(game) for name, game in GAMES.items()}
