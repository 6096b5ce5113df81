"""ATOM-4's lesson: placing marbles, and mixing them to white and to black."""

from gamehub.games.atom4.rules import State
from gamehub.web.live.lessons import Exercise, any_move, defends, played, wins

_START = State.new()
_ATTACK = (8, 6), (7, 6), (9, 6), (9, 7), (10, 6), (9, 5), (9, 8), (6, 7), (6, 6), (7, 5)
_DEFENCE = (
    *((8, 6), (8, 8), (9, 8), (9, 6), (7, 8), (7, 6), (8, 5), (7, 5)),
    *((6, 7), (6, 5), (7, 9), (9, 5), (6, 6), (10, 6), (10, 5)),
)


def _mixes_own_colour(before: State, after: State) -> bool:
    return after.goals[before.turn] != before.goals[before.turn]


LESSON = [
    Exercise(
        "Place a marble",
        "A marble must touch two marbles that touch each other: the rings show where. "
        "You are White, and the wheel gives you red. Play it.",
        _START,
        any_move,
        solved="Red was added to its neighbours. Green and red make yellow; purple had red in it.",
        missed="",
    ),
    Exercise(
        "Mix white",
        "The dots show what is in a marble, and one with all three is white. "
        "You play green. Put it beside the marble that lacks only green.",
        played(_START, (8, 6), (7, 6)),
        _mixes_own_colour,
        solved="Purple is red and blue, so green makes it white.",
        missed="Purple has a red and a blue dot. Touch that one.",
    ),
    Exercise(
        "Mix black",
        "Now you are Black, whose marbles take away the dot that they lack. "
        "Cyan lacks red. Leave a marble with no dot at all.",
        played(_START, (8, 6), (8, 8), (7, 6)),
        _mixes_own_colour,
        solved="Red without its red is black. Black wins with four of those in a line.",
        missed="Touch the marble that has nothing but red in it.",
    ),
    Exercise(
        "Reach past your own",
        "A colour passes through marbles of your own goal colour, to the next one in that line. "
        "You are White, with blue. Make the marble on 7,7 white without touching it.",
        played(_START, (8, 6), (7, 6), (9, 6), (8, 5)),
        lambda before, after: after[7, 7] == "W" and after[9, 7] is not None,
        solved="Blue went through the white marble. That is how lines grow.",
        missed="Play on the far side of the white marble, in line with the yellow one.",
    ),
    Exercise(
        "Four in a line",
        "One marble can change several. You are White, with blue: win.",
        played(_START, *_ATTACK),
        wins,
        solved="Both yellow marbles gained blue at once.",
        missed="Find the ring that touches both yellow marbles.",
    ),
    Exercise(
        "Spoil a line",
        "You are Black, with cyan, and White's blue comes next. It would make four white marbles "
        "in a line. Take the red out of one of them first.",
        played(_START, *_DEFENCE),
        defends,
        solved="A white marble is never safe. Always look at the next colour on the wheel.",
        missed="White still wins. The line runs down to the right from 6,5.",
    ),
]
