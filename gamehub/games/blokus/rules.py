"""Blokus, for one to four players, with pieces of up to eight squares.

There are always four colours, 0 to 3. One player has them all, two have alternate ones, and
three take turns at colour 3. Pieces and transforms are numbered by `polyominoes`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, NamedTuple

import msgspec
from zope.interface import implementer

from gamehub.games.base import OptionsForm, Rules, match_over
from gamehub.games.bitboards import Cell, Layout, indices
from gamehub.games.blokus import polyominoes
from gamehub.games.blokus.geometry import Board, board_of
from gamehub.games.blokus.polyominoes import PIECE_COUNTS, TRANSFORMS, shape_of
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Options, Outcome

COLOURS = range(4)
SIDES = {1: 3, 2: 4, 3: 7, 4: 12, 5: 20, 6: 37, 7: 69, 8: 135}
"""The board's side for each piece size, chosen to keep the density of the classic game."""


class Move(NamedTuple):
    """A transformed piece, with the least corner of its bounding box on (x, y)."""

    piece: int
    transform: int
    x: int
    y: int

    @classmethod
    def covering(cls, cells: Iterable[Cell]) -> Move:
        """Return the move that covers exactly ``cells``, or raise `ValueError`."""
        cells = list(cells)
        piece, transform = polyominoes.identify(cells)
        return cls(piece, transform, min(x for x, _ in cells), min(y for _, y in cells))

    @property
    def cells(self) -> list[Cell]:
        return [(self.x + x, self.y + y) for x, y in shape_of(self.piece, self.transform)]


@implementer(IState)
@dataclass(frozen=True, slots=True)
class State:
    """A Blokus position. ``state[x, y]`` is the colour on that cell, or None."""

    players: int
    size: int
    side: int
    covered: tuple[int, ...]
    """Each colour's bitboard."""

    hands: tuple[int, ...]
    """For each colour, a bit for each piece that it has not played."""

    colour: int = 0
    """The colour to play."""

    fourth: int = 0
    """With three players, the seat that plays colour 3 next."""

    leavers: tuple[int, ...] = ()
    outcome: Outcome | None = None
    blocked: frozenset[int] = field(default=frozenset(), compare=False)
    """The colours that were found to have no move. They will never have one again."""

    @classmethod
    def new(cls, players: int = 2, size: int = 5, side: int | None = None) -> State:
        """Return the empty board, and build the piece tables if nobody has yet."""
        polyominoes.growth_tree(size)
        hand = (1 << PIECE_COUNTS[size]) - 1
        return cls(players, size, SIDES[size] if side is None else side, (0,) * 4, (hand,) * 4)

    def with_turn(self, colour: int, fourth: int | None = None) -> State:
        """Give the turn to ``colour``. A client does this when its server names one."""
        fourth = self.fourth if fourth is None else fourth
        return replace(self, colour=colour, fourth=fourth, outcome=None)

    @property
    def board(self) -> Board:
        return board_of(self.side)

    @property
    def turn(self) -> int:
        return self.owner(self.colour)

    def owner(self, colour: int) -> int:
        """Return the seat that plays ``colour`` next."""
        return self.fourth if (self.players, colour) == (3, 3) else colour % self.players

    def score(self, colour: int) -> int:
        """Return a colour's squares on the board, and an eighth more if it has played them all."""
        squares = self.covered[colour].bit_count()
        return squares if self.hands[colour] else squares + squares // 8

    @property
    def scores(self) -> tuple[int, ...]:
        counted = range(3) if self.players == 3 else COLOURS
        return tuple(
            sum(map(self.score, counted[seat :: self.players])) for seat in range(self.players)
        )

    @property
    def rows(self) -> list[str]:
        """The board from the top: a colour's digit, or ``.`` for an empty cell."""
        return self.board.layout.draw({str(colour): self.covered[colour] for colour in COLOURS})

    def __getitem__(self, cell: Cell) -> int | None:
        if not all(0 <= coordinate < self.side for coordinate in cell):
            raise IndexError("That cell is off the board.")
        bit = self.board.bits([cell])
        return next((colour for colour in COLOURS if self.covered[colour] & bit), None)

    def __str__(self) -> str:
        return "\n".join(" ".join(row) for row in self.rows)

    def hand(self, colour: int) -> list[int]:
        """Return the pieces that ``colour`` has not played."""
        return list(indices(self.hands[colour]))

    def room(self, colour: int) -> tuple[int, int]:
        """Return the bitboards of the cells that ``colour`` may cover, and of its corners."""
        return self.board.room(colour, self.covered[colour], sum(self.covered))

    def placeable(self) -> Iterator[int]:
        """Yield, in no special order, the pieces that can be played now."""
        return self._fitting(self.colour) if self.outcome is None else iter(())

    def _fitting(self, colour: int) -> Iterator[int]:
        return self.board.fitting(self.size, self.hands[colour], *self.room(colour))

    def placements(self, piece: int) -> Iterator[Move]:
        """Yield the legal moves of one piece, no two covering the same cells."""
        if self.outcome is None and piece >= 0 and self.hands[self.colour] >> piece & 1:
            board, room = self.board, self.room(self.colour)
            for transform in polyominoes.orientations(piece):
                for x, y in board.cells(board.locations(shape_of(piece, transform), *room)):
                    yield Move(piece, transform, x, y)

    def moves(self) -> Iterator[Move]:
        """Yield each placement once. The largest board can have a million: see `placements`."""
        for piece in self.placeable():
            yield from self.placements(piece)

    def play(self, move: Move) -> State:
        if self.outcome is not None:
            raise match_over()
        piece, transform, x, y = move
        covered, hands = list(self.covered), list(self.hands)
        covered[self.colour] |= self._check_place(self._check_piece(piece, transform), x, y)
        hands[self.colour] ^= 1 << piece
        after = replace(self, covered=tuple(covered), hands=tuple(hands))
        if self.colour == 3:
            after = after._rotate_fourth()
        return after._find_turn(self.colour + 1)

    def leave(self, seat: int) -> State | None:
        if self.players == 1:
            return None
        if self.outcome is not None or seat in self.leavers:
            return self
        after = replace(self, leavers=(*self.leavers, seat))
        if seat == self.fourth:
            after = after._rotate_fourth()
        return after._find_turn(self.colour)

    def _check_piece(self, piece: int, transform: int) -> polyominoes.Shape:
        if not 0 <= piece < PIECE_COUNTS[self.size]:
            raise IllegalMove("piece", f"The pieces are 0 to {PIECE_COUNTS[self.size] - 1}.")
        if transform not in TRANSFORMS:
            raise IllegalMove("transform", "The transforms are 0 to 7.")
        if not self.hands[self.colour] >> piece & 1:
            raise IllegalMove("played", "That piece has been played already.")
        return shape_of(piece, transform)

    def _check_place(self, shape: polyominoes.Shape, x: int, y: int) -> int:
        board, own = self.board, self.covered[self.colour]
        width, height = polyominoes.extent(shape)
        if not (0 <= x <= self.side - width and 0 <= y <= self.side - height):
            raise IllegalMove("off-board", "The piece must lie wholly on the board.")
        bits = board.bits(shape) << y * board.stride + x
        if bits & sum(self.covered):
            raise IllegalMove("overlap", "The piece would overlap another.")
        if not own:
            home = board.homes[self.colour]
            if not bits & board.bits([home]):
                raise IllegalMove("home", f"This colour's first piece must cover {home}.")
        elif bits & board.beside(own):
            raise IllegalMove("edge", "The piece must not touch its own colour along an edge.")
        elif not bits & board.diagonal(own):
            raise IllegalMove("no-corner", "The piece must touch its own colour at a corner.")
        return bits

    def _rotate_fourth(self) -> State:
        if self.players != 3:
            return self
        seats = ((self.fourth + ahead) % 3 for ahead in (1, 2))
        return replace(self, fourth=next((s for s in seats if s not in self.leavers), self.fourth))

    def _find_turn(self, first: int) -> State:
        """Give the turn to the first colour from ``first`` that can play, or end the match."""
        blocked = self.blocked
        for colour in ((first + ahead) % 4 for ahead in COLOURS):
            if colour in blocked or self.owner(colour) in self.leavers:
                continue
            if next(self._fitting(colour), None) is not None:
                return replace(self, colour=colour, blocked=blocked)
            blocked |= {colour}
        return replace(self, blocked=blocked, outcome=self._ranking())

    def _ranking(self) -> Outcome:
        merits = list(self.scores)
        for lateness, seat in enumerate(self.leavers):
            merits[seat] = lateness - self.players
        return Outcome.by_score(merits, "left" if len(self.leavers) == self.players else "score")


@cache
def _picture(piece: int) -> str:
    """Draw a piece as rows of ``#`` and ``.``, parted by ``/``."""
    shape = shape_of(piece)
    width, height = polyominoes.extent(shape)
    layout = Layout(width, range(0, width * height, width))
    return "/".join(layout.draw({"#": sum(1 << y * width + x for x, y in shape)}))


class _Options(OptionsForm):
    players: Annotated[int, msgspec.Meta(ge=1, le=4)] = 2
    size: Annotated[int, msgspec.Meta(ge=1, le=8)] = 5


@implementer(IGame)
class Blokus(Rules):
    name = "blokus"
    title = "Blokus"
    options_form = _Options
    options_help = 'The options are "players", 1 to 4, and "size", 1 to 8.'
    move_form = Move
    move_help = "A move is [piece, transform, x, y], four integers."

    def seats(self, options: Options) -> int:
        return int(options["players"])

    def start(self, options: Options) -> State:
        return State.new(options["players"], options["size"])

    def encode_state(self, state: State) -> JSON:
        return {
            "rows": state.rows,
            "turn": state.turn,
            "scores": list(state.scores),
            "size": state.size,
            "colour": state.colour,
            "owners": [state.owner(colour) for colour in COLOURS],
            "colour_scores": [state.score(colour) for colour in COLOURS],
            "pieces": [_picture(piece) for piece in range(PIECE_COUNTS[state.size])],
            "hands": [state.hand(colour) for colour in COLOURS],
            "blocked": sorted(state.blocked),
            "leavers": list(state.leavers),
            "over": state.outcome is not None,
        }

    def decode_state(self, data: JSON) -> State:
        players, rows = len(data["scores"]), data["rows"]
        layout = board_of(len(rows)).layout
        state = State(
            players,
            data["size"],
            len(rows),
            covered=tuple(layout.read(rows, str(colour)) for colour in COLOURS),
            hands=tuple(sum(1 << piece for piece in hand) for hand in data["hands"]),
            colour=data["colour"],
            fourth=data["owners"][3] if players == 3 else 0,
            leavers=tuple(data["leavers"]),
            blocked=frozenset(data["blocked"]),
        )
        return replace(state, outcome=state._ranking()) if data["over"] else state


GAME = Blokus()
