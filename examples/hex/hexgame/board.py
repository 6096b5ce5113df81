"""The board in the browser."""

from gamehub.diagram import Diagram, Piece

RED, BLUE = "#d2402f", "#2563c9"

DIAGRAM = Diagram(
    cells="hexagons",
    pieces={"R": Piece("Red", RED, seat=0), "B": Piece("Blue", BLUE, seat=1)},
    edges=(RED, BLUE),
    blurb="Join your two sides of the board with a chain of stones.",
    rules=[
        "Take turns at putting a stone on any empty cell. Red wins with a chain of touching stones "
        "from the top to the bottom, and Blue with one from left to right. There are no draws.",
        "To move first is an advantage. So instead of a first move, Blue may swap: Red's stone "
        "becomes Blue's, mirrored to suit Blue's direction.",
    ],
)
