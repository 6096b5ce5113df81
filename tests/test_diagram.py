"""A mistake in a game's description of its board is named when the description is made."""

import pytest

from gamehub.diagram import Diagram, Piece
from gamehub.web.live.diagramview import DiagramView
from tests.hub.race import GAMES


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Piece("Red"), "needs a colour or a letter"),
        (lambda: Piece("Red", "url(http://example.org)"), "is no colour"),
        (lambda: Diagram(pieces={}, edges=("#f00", "blakc")), "is no colour"),
        (lambda: Diagram(pieces={}, cells="triangles"), "cells is one of"),
        (lambda: Diagram(pieces={}, rules="One paragraph."), "list of paragraphs"),
    ],
)
def test_a_mistake_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_gesture_that_fails_is_reported_and_the_match_stays_playable(log):
    view = DiagramView(Diagram(pieces={}, gesture=lambda move: move[4]))
    game = GAMES["race"]
    offered = view.choices(game, game.start(game.options({})), 0, None)["moves"]
    assert offered == [{"move": 1, "gesture": None}, {"move": 2, "gesture": None}]
    assert log.text().count("dropped a diagram's gesture") == 1
