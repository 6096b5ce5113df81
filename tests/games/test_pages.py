import re
from pathlib import Path

import pytest

from gamehub import __version__

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize(
    ("game", "ending", "result"),
    [
        ("othello", "\n", "1605"),
        ("connect4", "\n", "1605"),
        ("atom4", "\n", "WIN"),
        ("blokus", "", "DONE"),
    ],
)
def test_the_dialogue_on_a_games_page_is_true(start_hub, game, ending, result):
    rig = start_hub(game)
    page = re.sub(
        r"gamehub \d[\w.]*\w", f"gamehub {__version__}", (DOCS / f"{game}.rst").read_text()
    )
    page = re.sub(r"\\x(\w\w)", lambda escape: chr(int(escape[1], 16)), page)
    clients = {name: rig.connect(game) for name in "AB"}
    expected, heard = dict.fromkeys(clients, ""), dict.fromkeys(clients, "")

    def check(names):
        for name in names:
            heard[name] += re.sub(
                r"(BROW .*\n){16}", "BROW ...\n", clients[name].read().decode("latin-1")
            )
            assert heard[name] == expected[name]

    speakers = set()
    for names, direction, line in re.findall(r"^    (A|B|AB)([<>]) +(.*)", page, re.MULTILINE):
        if direction == ">":
            speakers.add(names)
            check(speakers)
            clients[names].send((line + ending).encode("latin-1"))
            rig.advance(1)
        else:
            expected |= {name: expected[name] + line + ending for name in names}
    check("AB")
    assert result in heard["B"], "it shows a whole match"
