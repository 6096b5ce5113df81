"""A mistake in a game's description of its board is named when the description is made."""

import pytest

from gamehub.diagram import Diagram, Piece


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Piece("Red"), "needs a colour or a letter"),
        (lambda: Piece("Red", "url(http://example.org)"), "is no colour"),
        (lambda: Diagram(pieces={}, edges=("red", "#12")), "is no colour"),
        (lambda: Diagram(pieces={}, cells="triangles"), "cells is one of"),
        (lambda: Diagram(pieces={}, rules="One paragraph."), "list of paragraphs"),
    ],
)
def test_a_mistake_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()
