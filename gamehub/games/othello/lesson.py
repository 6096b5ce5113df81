"""Othello's lesson: outflanking, corners and passing."""

from gamehub.games.othello.rules import State, playable
from gamehub.web.live.lessons import Exercise, any_move, played, wins

_CORNERS = 1 << 0 | 1 << 7 | 1 << 56 | 1 << 63
_LAST_TWO = [
    "xxx.oxo.",
    "xxxxxxoo",
    "xoxxoxoo",
    "xxxoxxoo",
    "xxoxxxoo",
    "xoxooooo",
    "xxooxxoo",
    "xxxooooo",
]


def _wins_after_the_reply(before: State, after: State) -> bool:
    state = after
    while state.outcome is None:
        state = state.play(next(state.moves()))
    return wins(before, state)


LESSON = [
    Exercise(
        "Outflank",
        "You are Black. Put a disc so that a white one lies between it and another of yours.",
        State(),
        any_move,
        solved="Every move must turn at least one disc.",
        missed="",
    ),
    Exercise(
        "In every direction",
        "A move turns every run that it outflanks: across, down and diagonally. Turn six or more.",
        played(State(), 26, 20, 29, 18, 19, 34, 11, 21, 25, 10, 13, 12, 2, 16),
        lambda before, after: (before.white & after.black).bit_count() >= 6,
        solved="But discs in the middle are soon turned back. Where they stand matters more.",
        missed="Look for a square with white discs on three sides of it.",
    ),
    Exercise(
        "Take a corner",
        "Nothing can outflank a corner. Take one.",
        played(State(), 44, 45, 26, 34, 43, 52, 60, 61, 54, 18, 51, 38, 53, 62),
        lambda before, after: after.black & _CORNERS,
        solved="Those discs are yours for good.",
        missed="Look along the bottom edge.",
    ),
    Exercise(
        "Give no corner away",
        "Three of your four moves let White into a corner. Find the one that does not.",
        played(State(), 19, 34, 42, 50, 41, 21, 37, 40),
        lambda before, after: not playable(*after.discs) & _CORNERS,
        solved="The squares beside an empty corner are the most dangerous on the board.",
        missed="Now White can take a corner.",
    ),
    Exercise(
        "Pass",
        "You have nowhere to play. Only then may you pass.",
        played(State(), 19, 18, 17, 9, 37, 16, 0, 2),
        any_move,
        solved="When neither player can move, the match is over.",
        missed="",
    ),
    Exercise(
        "Count to the end",
        "Two squares are left, and whoever then has more discs wins. Choose the one that wins.",
        State.from_rows(_LAST_TWO),
        _wins_after_the_reply,
        solved="Whatever White does now, you have more discs.",
        missed="The corner is tempting, but White ends with too many discs.",
    ),
]
