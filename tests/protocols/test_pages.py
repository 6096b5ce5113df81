import re
from pathlib import Path

import pytest

from gamehub import __version__

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("game", ["othello", "connect4"])
def test_the_dialogue_on_a_games_page_is_true(start_hub, game):
    rig = start_hub(game)
    page = re.sub(r"gamehub \d[\w.]*", f"gamehub {__version__}", (DOCS / f"{game}.rst").read_text())
    clients = {name: rig.connect(game) for name in "AB"}
    expected, heard = dict.fromkeys(clients, ""), dict.fromkeys(clients, "")
    for names, direction, line in re.findall(r"^    (A|B|AB)([<>]) +(.*\n)", page, re.MULTILINE):
        if direction == ">":
            assert heard == expected
            clients[names].send(line.encode())
            rig.advance(1)
            heard = {name: heard[name] + client.read().decode() for name, client in clients.items()}
        else:
            expected |= {name: expected[name] + line for name in names}
    assert heard == expected
    assert "1605" in heard["B"], "it shows a whole match"
