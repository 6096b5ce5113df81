"""What import-linter cannot see."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import gamehub
from tests.games.builtin import GAMES

ROOT = Path(gamehub.__file__).parent


def test_no_game_is_named_outside_its_folder():
    names = [re.escape(name) for game in GAMES.values() for name in (game.name, game.title)]
    sources = [
        path
        for path in ROOT.rglob("*")
        if path.suffix in (".py", ".js", ".css", ".html") and path.parts[len(ROOT.parts)] != "games"
    ]
    assert len(sources) > 100
    assert [path for path in sources if re.search("(?i)" + "|".join(names), path.read_text())] == []


@pytest.mark.parametrize("game", GAMES)
def test_every_game_has_the_same_files(game):
    found = {path.name for path in (ROOT / "games" / game).iterdir()}
    assert found >= {"rules.py", "protocol", "strategy.py", "view.py", "static", "terminal.py"}


def test_rules_and_strategies_are_imported_without_twisted():
    modules = ", ".join(f"gamehub.games.{game}.strategy" for game in GAMES)
    script = f"import sys, {modules}; assert 'twisted' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_twisted_s_internals_are_used_in_one_folder():
    """Ruff's SLF001 finds private attributes. This finds private imports and undocumented names."""
    undocumented = re.compile(
        r"\b(writeSomeData|producerPaused|dataBuffer|lockFile|connectionCreator|defaultContext"
        r"|HTTPChannel|gotLength|handleContentChunk)\b"
        r"|\b(transport\.(protocol|getPeer)|reactor\.\w+) = "
        r"|\btwisted[\w.]*\._|from twisted\S* import (\([^)]*|.*)\b_"
    )
    users = [path for path in ROOT.rglob("*.py") if undocumented.search(path.read_text())]
    assert {path.parent.name for path in users} == {"twisted_internals"}
