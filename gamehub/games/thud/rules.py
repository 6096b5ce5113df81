"""Thud, in two halves. Seat 0 plays the Dwarfs in the first and the Trolls in the second.

A move is a `Move` on the board, or one of the words with which the players agree to end a
half: `OFFER`, `ACCEPT` and `DECLINE`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, NamedTuple

import msgspec
from zope.interface import implementer

from gamehub.games.base import OptionsForm, Rules, match_over
from gamehub.games.bitboards import Cell, indices
from gamehub.games.thud import geometry as board
from gamehub.interfaces import (
    JSON,
    IGame,
    IInterjections,
    IllegalMove,
    IStalemate,
    IState,
    Options,
    Outcome,
)

DWARFS, TROLLS, STONE = "D", "T", "*"
OFFER, ACCEPT, DECLINE = "offer", "accept", "decline"

_TARGETS = {DWARFS: board.dwarf_targets, TROLLS: board.troll_targets}
_NAMES = {DWARFS: "Dwarf", TROLLS: "Troll"}
_HOW_TO_MOVE = {
    DWARFS: "A Dwarf goes straight over empty cells, and lands on a Troll only from as far away "
    "as its line of Dwarfs is long.",
    TROLLS: "A Troll steps to an empty cell, or is shoved straight over empty cells, as far as "
    "its line of Trolls is long, to a cell that touches a Dwarf.",
}


class Move(NamedTuple):
    """From (x1, y1) to (x2, y2). Coordinates are 1 to 15."""

    x1: int
    y1: int
    x2: int
    y2: int


class Score(NamedTuple):
    """What each side has taken in one half: 4 for a Troll, 1 for a Dwarf."""

    dwarfs: int
    trolls: int


class Effect(NamedTuple):
    """What a move on the board did, even if it ended the half and the board was set up again."""

    side: str
    captured: tuple[Cell, ...]
    score: int
    """The mover's score in that half, after the move."""

    ended_half: bool


@implementer(IState, IInterjections, IStalemate)
@dataclass(frozen=True, slots=True)
class State:
    """A Thud position. ``state[x, y]`` is `DWARFS`, `TROLLS`, `STONE` or None."""

    dwarf_bits: int
    troll_bits: int
    slots: bytes = field(compare=False)
    """The bit of each of the 32 Dwarfs, then of the 8 Trolls; 0 once it is taken."""

    side: str = DWARFS
    """The side to move on the board. While an offer is open, its seat may not be `turn`."""

    first_half: Score | None = None
    """The result of the first half, once there is one."""

    offered_by: int | None = None
    outcome: Outcome | None = None
    effect: Effect | None = field(default=None, compare=False)
    """What the last move did, if it was a move on the board."""

    @classmethod
    def new(
        cls,
        dwarfs: Sequence[Cell | None] = board.DWARF_START,
        trolls: Sequence[Cell | None] = board.TROLL_START,
        side: str = DWARFS,
        first_half: Score | None = None,
    ) -> State:
        """Set up the board. Pieces that are None, or left out, count as taken."""
        dwarf_slots, troll_slots = (
            bytes(board.INDEX[cell] if cell else 0 for cell in cells).ljust(count, b"\0")
            for cells, count in ((dwarfs, 32), (trolls, 8))
        )
        dwarf_bits, troll_bits = (
            sum(1 << index for index in slots if index) for slots in (dwarf_slots, troll_slots)
        )
        return cls(dwarf_bits, troll_bits, dwarf_slots + troll_slots, side, first_half)

    @property
    def half(self) -> int:
        """1 or 2."""
        return 1 if self.first_half is None else 2

    @property
    def sides(self) -> tuple[str, str]:
        """The side that each seat plays in this half."""
        return (DWARFS, TROLLS) if self.first_half is None else (TROLLS, DWARFS)

    @property
    def turn(self) -> int:
        return self.sides.index(self.side) if self.offered_by is None else 1 - self.offered_by

    @property
    def score(self) -> Score:
        """The score of this half."""
        return Score(32 - 4 * self.troll_bits.bit_count(), 32 - self.dwarf_bits.bit_count())

    @property
    def scores(self) -> tuple[int, ...]:
        now, first = self.score, self.first_half
        if first is None:
            return now.dwarfs, now.trolls
        return first.dwarfs + now.trolls, first.trolls + now.dwarfs

    @property
    def dwarfs(self) -> list[Cell | None]:
        """Where each Dwarf stands, in starting order by (y, x); None for one that is taken."""
        return [board.CELL.get(index) for index in self.slots[:32]]

    @property
    def trolls(self) -> list[Cell | None]:
        """The same for the Trolls."""
        return [board.CELL.get(index) for index in self.slots[32:]]

    @property
    def rows(self) -> list[str]:
        """The board as ``rows[y - 1][x - 1]``, with ``.`` for empty and a space for no cell."""
        outside = board.LAYOUT.everywhere() ^ board.FLOOR ^ board.STONE
        return board.LAYOUT.draw(
            {DWARFS: self.dwarf_bits, TROLLS: self.troll_bits, STONE: board.STONE, " ": outside}
        )

    def __getitem__(self, cell: Cell) -> str | None:
        if cell not in board.INDEX:
            raise IndexError("That cell is off the board.")
        planes = (DWARFS, self.dwarf_bits), (TROLLS, self.troll_bits), (STONE, board.STONE)
        return next((piece for piece, bits in planes if bits >> board.INDEX[cell] & 1), None)

    def __str__(self) -> str:
        return "\n".join(" ".join(row).rstrip() for row in self.rows)

    def board_moves(self) -> Iterator[Move]:
        """Yield the moves of the pieces of `side`, whether or not an offer is open."""
        if self.outcome is None:
            for origin in indices(self.dwarf_bits if self.side == DWARFS else self.troll_bits):
                for target in _TARGETS[self.side](self.dwarf_bits, self.troll_bits, origin):
                    yield Move(*board.CELL[origin], *board.CELL[target])

    def moves(self) -> Iterator[Move | str]:
        if self.outcome is None:
            if self.sides[self.turn] == self.side:
                yield from self.board_moves()
            yield from (OFFER,) if self.offered_by is None else (ACCEPT, DECLINE)

    def interjections(self, seat: int) -> Iterator[str]:
        if self.outcome is None and self.offered_by is None:
            yield OFFER

    @property
    def progress(self) -> tuple[int, Score]:
        return self.half, self.score

    def closing_moves(self) -> tuple[str, ...]:
        return (OFFER, ACCEPT) if self.offered_by is None else (ACCEPT,)

    def play(self, move: Move | str) -> State:
        if self.outcome is not None:
            raise match_over()
        if move == OFFER:
            return self.interject(self.turn, move)
        if isinstance(move, str):
            return self._answer(move)
        if self.sides[self.turn] != self.side:
            raise IllegalMove("offer-open", "Accept or decline the offer to end the half.")
        return self._move(*self._check(move))

    def interject(self, seat: int, move: Move | str) -> State:
        if self.outcome is not None:
            raise match_over()
        if self.offered_by is not None:
            raise IllegalMove("offer-open", "An offer to end the half is waiting for its answer.")
        if move in (ACCEPT, DECLINE):
            raise IllegalMove("no-offer", "Nobody has offered to end the half.")
        if move != OFFER:
            raise IllegalMove("turn", "It is not your turn.")
        return replace(self, offered_by=seat, effect=None)

    def leave(self, seat: int) -> None:
        return None

    def _answer(self, word: str) -> State:
        if word not in (ACCEPT, DECLINE):
            raise IllegalMove("unknown", f"The words are {OFFER}, {ACCEPT} and {DECLINE}.")
        if self.offered_by is None:
            raise IllegalMove("no-offer", "Nobody has offered to end the half.")
        answered = replace(self, offered_by=None)
        return answered._end_half() if word == ACCEPT else answered

    def _check(self, move: Move) -> tuple[int, int]:
        x1, y1, x2, y2 = move
        origin, target = board.INDEX.get((x1, y1)), board.INDEX.get((x2, y2))
        if origin is None or target is None:
            raise IllegalMove("off-board", "That cell is off the board.")
        if self[x1, y1] != self.side:
            raise IllegalMove("no-piece", f"There is no {_NAMES[self.side]} on {x1},{y1}.")
        if target not in _TARGETS[self.side](self.dwarf_bits, self.troll_bits, origin):
            raise IllegalMove("unreachable", _HOW_TO_MOVE[self.side])
        return origin, target

    def _move(self, origin: int, target: int) -> State:
        dwarfs, trolls, path = self.dwarf_bits, self.troll_bits, 1 << origin | 1 << target
        if self.side == DWARFS:
            taken = trolls & 1 << target
            dwarfs, trolls, side = dwarfs ^ path, trolls ^ taken, TROLLS
        else:
            taken = dwarfs & board.around(1 << target)
            dwarfs, trolls, side = dwarfs ^ taken, trolls ^ path, DWARFS
        slots = bytearray(self.slots)
        for index in indices(taken):
            slots[slots.index(index)] = 0
        slots[slots.index(origin)] = target
        after = State(dwarfs, trolls, bytes(slots), side, self.first_half)
        # At 32 points the other side has no piece, and so no move.
        ended = next(after.board_moves(), None) is None
        captured = tuple(board.CELL[index] for index in indices(taken))
        score = after.score.dwarfs if self.side == DWARFS else after.score.trolls
        effect = Effect(self.side, captured, score, ended)
        return replace(after._end_half() if ended else after, effect=effect)

    def _end_half(self) -> State:
        if self.first_half is None:
            return State.new(first_half=self.score)
        return replace(self, outcome=Outcome.by_score(self.scores))


class _Options(OptionsForm):
    board: Annotated[str, msgspec.Meta(pattern=r"\A[!-~]{1,32}\Z")] = "default"


@implementer(IGame)
class Thud(Rules):
    name = "thud"
    title = "Thud"
    adjournable = True
    options_form = _Options
    options_help = 'The only option is "board", a word of at most 32 printable ASCII characters.'
    move_form = Move | Literal["offer", "accept", "decline"]
    move_help = 'A move is [x1, y1, x2, y2], "offer", "accept" or "decline".'

    def start(self, options: Options) -> State:
        return State.new()

    def encode_state(self, state: State) -> JSON:
        return {
            "rows": state.rows,
            "turn": state.turn,
            "scores": list(state.scores),
            "side": state.side,
            "sides": list(state.sides),
            "half": state.half,
            "score": state.score._asdict(),
            "first_half": state.first_half and state.first_half._asdict(),
            "offered_by": state.offered_by,
            "dwarfs": [cell and list(cell) for cell in state.dwarfs],
            "trolls": [cell and list(cell) for cell in state.trolls],
            "over": state.outcome is not None,
        }

    def decode_state(self, data: JSON) -> State:
        dwarfs, trolls = (
            [cell and tuple(cell) for cell in data[key]] for key in ("dwarfs", "trolls")
        )
        first_half = data["first_half"] and Score(**data["first_half"])
        state = State.new(dwarfs, trolls, data["side"], first_half)
        outcome = Outcome.by_score(state.scores) if data["over"] else None
        return replace(state, offered_by=data["offered_by"], outcome=outcome)


GAME = Thud()
