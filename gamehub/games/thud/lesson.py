"""Thud's lesson: how each side takes, and how a half ends."""

from dataclasses import replace

from gamehub.games.thud.geometry import DWARF_START, TROLL_START
from gamehub.games.thud.rules import DWARFS, TROLLS, Score, State
from gamehub.web.live.lessons import Exercise


def _taken(before: State, after: State) -> int:
    return len(after.effect.captured) if after.effect else 0


def _can_take(state: State, side: str) -> bool:
    state = replace(state, side=side, offered_by=None)
    return any(_taken(state, state.play(move)) for move in state.board_moves())


LESSON = [
    Exercise(
        "A Troll steps",
        "A Troll steps one cell, and takes every Dwarf that it then touches. Take three.",
        State.new([(5, 5), (6, 5), (5, 6), (12, 4), (10, 14)], [(7, 7), (9, 9)], TROLLS),
        lambda before, after: _taken(before, after) == 3,
        solved="Each Dwarf is a point.",
        missed="Find the empty cell that touches all three.",
    ),
    Exercise(
        "A Dwarf runs",
        "A Dwarf goes any distance in a straight line. One of yours is two cells from a Troll, "
        "and so within its reach. Get it to safety.",
        State.new([(6, 5), (12, 3), (5, 13)], [(7, 7), (9, 9)]),
        lambda before, after: not _can_take(after, TROLLS),
        solved="Three cells from a lone Troll is safe.",
        missed="A Troll can still step up to a Dwarf. Move the one on 6,5 well away.",
    ),
    Exercise(
        "Hurl a Dwarf",
        "The Dwarf at the head of a line can be hurled onto a Troll, as many cells as there are "
        "Dwarfs in the line. Take a Troll.",
        State.new([(3, 6), (4, 6), (5, 6), (10, 14)], [(8, 6), (10, 9)]),
        _taken,
        solved="A line of three reaches three cells. Each Troll is 4 points.",
        missed="Choose the Dwarf on 5,6, and then the Troll.",
    ),
    Exercise(
        "Build a line",
        "Your line of two falls one cell short of the Troll. Threaten it, "
        "and keep out of its reach.",
        State.new([(4, 6), (5, 6), (3, 11)], [(8, 6), (11, 10)]),
        lambda before, after: _can_take(after, DWARFS) and not _can_take(after, TROLLS),
        solved="Dwarfs are strong in lines and blocks, and helpless alone.",
        missed="Bring the third Dwarf to the back of the line.",
    ),
    Exercise(
        "Shove a Troll",
        "The Troll at the head of a line can be shoved as many cells as there are Trolls in the "
        "line, if it then takes something. Take three Dwarfs.",
        State.new([(12, 9), (12, 10), (12, 11), (6, 2)], [(6, 10), (7, 10), (8, 10)], TROLLS),
        lambda before, after: _taken(before, after) == 3,
        solved="So a line of Trolls reaches much further than one alone.",
        missed="Choose the Troll on 8,10, and then the red ring.",
    ),
    Exercise(
        "Agree to stop",
        "You play each side for one half, and the higher total wins. This is the second half, "
        "and you lead by 32 to 30. Offer to end the match.",
        State.new(DWARF_START[:14], TROLL_START[:5], first_half=Score(12, 20)),
        lambda before, after: after.offered_by is not None,
        solved="A half ends when the other accepts, or when a side cannot move.",
        missed="The button is under the board.",
    ),
]
