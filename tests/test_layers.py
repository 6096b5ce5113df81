"""What import-linter cannot see."""

import re
from pathlib import Path

import pytest

import gamehub
from gamehub.plugins import find_games


@pytest.mark.parametrize("package", ["edge", "hub", "store"])
def test_no_game_is_named_in_what_all_games_share(package):
    names = [re.escape(name) for game in find_games().values() for name in (game.name, game.title)]
    sources = list((Path(gamehub.__file__).parent / package).rglob("*.py"))
    assert sources
    assert [path for path in sources if re.search("(?i)" + "|".join(names), path.read_text())] == []
