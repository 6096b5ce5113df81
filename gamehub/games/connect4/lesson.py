"""Connect Four's lesson: seeing lines in three dimensions."""

from dataclasses import replace

from gamehub.games.connect4.rules import State
from gamehub.web.live.lessons import Exercise, defends, played, wins

_STAIRS = (0, 3), (1, 3), (1, 3), (2, 3), (3, 3), (2, 3), (2, 3), (3, 3), (0, 0), (3, 3)
_DIAGONAL = (0, 0), (1, 1), (1, 1), (2, 2), (3, 3), (2, 2), (2, 2), (3, 3), (3, 0), (3, 3)


def _threatens_twice(before: State, after: State) -> bool:
    again = replace(after, turn=before.turn)
    return sum(wins(again, again.play(move)) for move in again.moves()) > 1


LESSON = [
    Exercise(
        "Four in a row",
        "You are Red, and have three beads in a row on the bottom level. Add the fourth.",
        played(State(), (0, 3), (0, 0), (1, 3), (3, 1), (2, 3), (1, 1)),
        wins,
        solved="Any row, column or diagonal of a level wins.",
        missed="Look along the front row.",
    ),
    Exercise(
        "Up a peg",
        "Lines go upwards too, and Gold is about to finish one. Stop it.",
        played(State(), (0, 0), (2, 1), (3, 3), (2, 1), (1, 3), (2, 1)),
        defends,
        solved="Before each move, look for three of your opponent's beads in a line.",
        missed="Now Gold puts a fourth bead on C2, and wins.",
    ),
    Exercise(
        "A staircase",
        "A line may climb one level with each peg. Finish Red's staircase.",
        played(State(), *_STAIRS),
        wins,
        solved="In the small grids, a staircase moves one step from each level to the next.",
        missed="Follow the red beads that rise along the front row.",
    ),
    Exercise(
        "Through the middle",
        "The hardest line to see runs from a bottom corner to the opposite top corner. Win.",
        played(State(), *_DIAGONAL),
        wins,
        solved="Seven lines pass through each corner and each middle cell, and four elsewhere.",
        missed="Start from A1 on level 1, and go to B2 on level 2.",
    ),
    Exercise(
        "Two threats at once",
        "One threat is simply blocked. Find the move that makes two lines of three.",
        played(State(), (1, 0), (1, 1), (2, 0), (3, 2), (0, 1), (2, 3), (0, 2), (2, 3)),
        _threatens_twice,
        solved="Gold can block only one, and you win with the other.",
        missed="Look for the peg where your row and your column cross.",
    ),
]
