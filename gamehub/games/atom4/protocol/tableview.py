"""One table as ATOM-4 clients see it, from its first player through any number of rounds."""

from functools import cache, lru_cache
from typing import cast

from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol.presence import Presence
from gamehub.games.atom4.rules import SIDE, State
from gamehub.hub.events import Ended, Event, Left, Moved, Said, TakenBack, once_per_event
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.store.records import Departure

_OPENING = State.new()
_BDIM = m.encode(m.BoardSize(SIDE, SIDE))
_BEND = m.encode(m.BoardEnd())
OFFER = m.encode(m.PlayOrWatch())
_ABSENCES = {Departure.LEFT: "has left", Departure.TIMEOUT: "took too long over a move"}


class TableView(Presence):
    """It watches the room on behalf of all its viewers, so that an event is encoded once."""

    def __init__(self) -> None:
        super().__init__()
        self.room: Room | None = None
        """The round that is being played, or the last one while its players keep their seats."""
        self.table: Table | None = None
        """The hub's table for the next round, once a viewer has sat down at it."""

    @property
    def live(self) -> bool:
        return self.room is not None and self.room.live

    @property
    def holders(self) -> list[Player]:
        """The viewers who have seats."""
        return [each for each in self.seats if each in self.viewers]

    @property
    def state(self) -> State:
        return cast(State, self.room.state) if self.room else _OPENING

    def rows(self) -> bytes:
        return rows(self.state)

    def board(self) -> bytes:
        return _BDIM + self.rows()

    def turn(self) -> bytes:
        return _turn(self.state.turn, self.state.piece)

    def follow(self, room: Room) -> None:
        """Show a match from its present position."""
        if self.room is not None:
            for player in self.holders:
                self.viewers[player].send(m.encode(m.PlayerNumber(self.number(player))))
        self.room, self.table = room, None
        self.reseat(room.seats)
        room.watchers.add(self._watch)
        self.send(self.board() + self.turn())

    def chat(self, said: Said) -> bytes:
        return _chat(said, self.number(said.sender))

    def _watch(self, event: Event) -> None:
        match event:
            case Moved():
                self.send(changes(self.state, event.move) + (self.turn() if self.live else b""))
            case Left(room, seat, why) if why in _ABSENCES:
                self.remove([room.seats[seat]])
            case Ended(room):
                self.send(m.encode(ending := _ending(room)))
                # The protocol allows NEXT only after WIN or ABRT, so a careful client would wait.
                # An arranged match's seats are offered anyway, as they are freed.
                if isinstance(ending, m.Draw) and room.purpose is None:
                    for player in self.holders:
                        self.viewers[player].send(OFFER)
            case TakenBack():
                self.send(self.rows() + self.turn())
            case Said(sender):
                deaf = {each for each in self.viewers if each is sender or each.blocks(sender)}
                self.offer(self.chat(event), but=deaf)


def changes(after: State, move: tuple[int, int]) -> bytes:
    return b"".join(_cell(*cell, after[cell]) for cell in (move, *after.changed)) + _BEND


def _ending(room: Room) -> m.Message:
    if room.outcome is None:
        return m.Abort("The server has broken the match off.")
    seat, departure = room.steps[-1].seat, room.steps[-1].departure
    if departure in _ABSENCES:
        return m.Abort(f"{room.seats[seat].name} {_ABSENCES[departure]}.")
    winner = room.outcome.winner
    return m.Draw("The board is full.") if winner is None else m.Win(winner + 1)


@lru_cache(maxsize=16)
def rows(state: State) -> bytes:
    return b"".join(m.encode(m.BoardRow(y, tuple(row))) for y, row in enumerate(state.rows)) + _BEND


@cache
def _cell(x: int, y: int, colour: str) -> bytes:
    return m.encode(m.BoardCell(x, y, colour))


@cache
def _turn(seat: int, piece: str) -> bytes:
    return m.encode(m.Turn(seat + 1, piece))


@once_per_event
def _chat(said: Said, number: int) -> bytes:
    return m.encode(m.Chat(str(said.sender.id), number, said.sender.name, said.text))
