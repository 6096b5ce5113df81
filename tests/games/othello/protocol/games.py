"""Whole games that an independent engine played."""

import json
from pathlib import Path

_REFERENCE = Path(__file__).parents[2] / "reference" / "othello.jsonl"
GAMES = [json.loads(line) for line in _REFERENCE.read_text().splitlines()]
WITH_PASSES = next(game for game in GAMES if 64 in game["moves"] and game["winner"] == "white")
