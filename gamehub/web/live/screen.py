"""One open page, as those who tell it things know it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from hmac import compare_digest

from gamehub.edge.connection import Connection
from gamehub.hub.days.room import DayRoom
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.table import OpenTable, Table
from gamehub.web.live import chat
from gamehub.web.sessions import Session

AGENDA, DAYS = "agenda", "days"


class Screen:
    def __init__(
        self,
        connection: Connection,
        session: Session,
        players: dict[str, Player],
        transcripts: defaultdict[str, chat.Transcript],
    ) -> None:
        """``players`` and ``transcripts`` are the visitor's, by game, which all its pages share."""
        self.connection = connection
        self.session = session
        self.identity = session.identity
        self.players = players
        self.transcripts = transcripts
        self.send = connection.send
        self.games: set[str] = set()
        """The games in whose lobbies this page has a use for a player."""
        self.room: Room | None = None
        """The room of the match that it shows, if that has one."""
        self.key = ""
        """From the link of the private table that it shows."""
        self._put_off: dict[Hashable, bytes] = {}

    @property
    def on_the_clock(self) -> bool:
        room = self.room
        player = room and self.players.get(room.game.name)
        return bool(room and room.match.clock and player and room in player.rooms)

    def player_in(self, room: Room) -> Player | None:
        """Return the player through whom this page acts in a match, if it has one there."""
        if isinstance(room, DayRoom):
            return room.player_of(self.identity)
        player = self.players.get(room.game.name)
        return player if player in room.seats else None

    def may_see(self, table: Table) -> bool:
        key = table.key if isinstance(table, OpenTable) else None
        invited = key is not None and compare_digest(key.encode(), self.key.encode())
        party = (each.identity for each in (table.host, *table.players))
        return table.listed or (table.public and (invited or self.identity in party))

    def clear(self) -> None:
        """It is going to show something else. The visitor's own news is for every page."""
        self.games.clear()
        self.room, self.key = None, ""
        self._put_off = {key: each for key, each in self._put_off.items() if key in (AGENDA, DAYS)}

    def send_latest(self, subject: Hashable, frame: bytes) -> None:
        """Send news that outdates the last on its subject. A slow reader gets only the newest."""
        self._put_off[subject] = frame
        self.connection.when_drained(self._catch_up)

    def _catch_up(self) -> None:
        frames, self._put_off = self._put_off, {}
        for frame in frames.values():
            self.send(frame)

    def hear(self, line: chat.Line) -> None:
        if not self._blocks(line):
            self.connection.send_optional(line.frame)

    def recall(self, lines: Iterable[chat.Line]) -> None:
        """Show the chat that there has been, if there has been any."""
        if wanted := [line for line in lines if not self._blocks(line)]:
            self.send(chat.history(wanted))

    def _blocks(self, line: chat.Line) -> bool:
        return self.connection.hub.moderation.blocks(self.identity, line.speaker)
