import pytest

from gamehub.games import atom4, blokus, connect4, othello, thud
from gamehub.interfaces import Malformed


@pytest.mark.parametrize(
    ("module", "data"),
    [
        *((othello, data) for data in (True, 19.0, "19", [19], None)),
        *((connect4, data) for data in ([0, True], [0], [0, 0, 0], "00", {"x": 0, "y": 0})),
        *((thud, data) for data in ("resign", "\ud800", [6, 1, 6], [6, 1, 6, 2.0], 4)),
        *((blokus, data) for data in ([0, 0, 0], [0, False, 0, 0], [0] * 5)),
    ],
)
def test_malformed_moves(module, data):
    with pytest.raises(Malformed, match="A move is"):
        module.GAME.decode_move(data)


@pytest.mark.parametrize(
    ("module", "chosen"),
    [
        *((othello, chosen) for chosen in ([], None, {"\ud800": 1})),
        *((atom4, {"round": value}) for value in (0, True, "1")),
        *((thud, {"board": value}) for value in ("", "a b", "a\n", "é", "x" * 33, 1)),
        *((blokus, {"players": value}) for value in (0, 5, True)),
        *((blokus, {"size": value}) for value in (0, 9, 10**30, 5.0)),
    ],
)
def test_malformed_options(module, chosen):
    with pytest.raises(Malformed, match="option"):
        module.GAME.options(chosen)


def test_defaults_are_filled_in():
    assert atom4.GAME.options({}) == {"round": 1}
    assert thud.GAME.options({}) == {"board": "default"}
    assert thud.GAME.options({"board": "~" * 32}) == {"board": "~" * 32}
    assert blokus.GAME.options({"size": 8}) == {"players": 2, "size": 8}
