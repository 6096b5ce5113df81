"""The hub's players, tables, matches and chat as Blokus lines."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import cast

from gamehub.foundation.names import HUB
from gamehub.games.blokus import polyominoes
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.octets import to_octets
from gamehub.games.blokus.rules import SIDES, Move, State
from gamehub.hub.events import Left, Moved, Said, Scope, once_per_event
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.table import OpenTable
from gamehub.interfaces import IState
from gamehub.store.records import Departure

_LONGEST_TITLE = 256
_PIECES = {b"%d" % piece: piece for piece in range(polyominoes.PIECE_COUNTS[-1])}
_INVALID = -1
_DEPARTURES = {
    Departure.LEFT: "has left the match",
    Departure.RESIGNED: "has resigned",
    Departure.TIMEOUT: "has run out of time",
}


def id_of(player: Player) -> bytes:
    return b"%d" % player.id


def by_id(table_id: int, players: Sequence[Player]) -> dict[bytes, Player]:
    """Return the players of a table or a match by their IDs, in the order of their seats.

    A bot may have many seats, which no client expects of one ID, so it has one for each.
    """
    return {
        b"%d.%d.%d" % (each.id, table_id, seat) if each.is_bot else id_of(each): each
        for seat, each in enumerate(players)
    }


def game(table: OpenTable) -> bytes:
    ids, size = tuple(by_id(table.id, table.players)), table.options["size"]
    return m.encode(
        m.GameListed(
            id=b"%d" % table.id,
            closed=table.password is not None,
            seats=len(table.seats),
            seated=len(ids),
            size=size,
            side=SIDES[size],
            name=to_octets(table.title)[:_LONGEST_TITLE],
            players=ids,
        )
    )


def begin(position: IState, seat: int, ids: tuple[bytes, ...]) -> bytes:
    """Return ``BEGIN``, the pieces and the first ``TURN``."""
    state = cast(State, position)
    head = m.encode(m.Begin(state.players, state.size, state.side, seat, ids))
    return head + _pieces(state.size) + turn(state, seat)


@cache
def _pieces(size: int) -> bytes:
    return b"".join(
        m.encode(m.Piece(b"%d" % piece, polyominoes.to_bitmap(polyominoes.shape_of(piece))))
        for piece in range(polyominoes.PIECE_COUNTS[size])
    )


def turn(position: IState, seat: int) -> bytes:
    """Return the ``TURN`` for ``seat``, or nothing if the match is over."""
    state = cast(State, position)
    if state.outcome is not None:
        return b""
    return _turn(state.turn == seat, state.colour, state.fourth if state.players == 3 else None)


@cache
def _turn(yours: bool, colour: int, fourth: int | None) -> bytes:
    return m.encode(m.Turn(yours, colour, fourth))


def move_of(play: m.Play) -> Move:
    """A piece or a transform that does not exist becomes one that the rules will refuse."""
    transform = _INVALID
    with suppress(ValueError):
        transform = polyominoes.combined(play.transform)
    return Move(_PIECES.get(play.piece, _INVALID), transform, play.x, play.y)


@once_per_event
def played(event: Moved) -> bytes:
    return placement(cast(State, event.before).colour, event.move)


def placement(colour: int, move: Move) -> bytes:
    piece, transform, x, y = move
    return m.encode(m.Played(colour, b"%d" % piece, polyominoes.reflections(transform), x, y))


def done(room: Room) -> bytes:
    return m.encode(m.Done(room.state.scores if len(room.seats) > 1 else ()))


def notice(sender: bytes, text: str, *, private: bool) -> bytes:
    """Return a ``MSG`` with the hub's own words. Clients look its sender up, so it needs an ID."""
    return m.encode(m.Msg(sender, private, f"[{HUB}] {text}".encode()))


def departure(event: Left) -> bytes:
    room = event.room
    sender = list(by_id(room.id, room.seats))[event.seat]
    text = f"{room.seats[event.seat].name} {_DEPARTURES[event.why]}."
    return notice(sender, text, private=False)


def chat(sender: Player, text: bytes, *, private: bool) -> bytes:
    return m.encode(m.fitted(m.Msg(id_of(sender), private, text)))


@once_per_event
def said(event: Said) -> bytes:
    return chat(event.sender, to_octets(event.text), private=event.scope is Scope.PRIVATE)
