"""What one open page shows, and the player through whom its commands act."""

from contextlib import AbstractAsyncContextManager

from gamehub.edge.connection import Connection
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub import replay
from gamehub.hub.days.tables import may_see
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.interfaces import JSON
from gamehub.store import day_tables, history
from gamehub.store.records import Match, Status
from gamehub.web.live import chat, messages
from gamehub.web.live.lobbyfeeds import LobbyFeed
from gamehub.web.live.matchfeeds import MatchFeeds, record
from gamehub.web.live.recent import RecentRooms
from gamehub.web.live.replays import Replays
from gamehub.web.live.screen import Screen
from gamehub.web.live.visitors import Visitors
from gamehub.web.sessions import Session, Sessions
from gamehub.web.settings import Settings


class Live:
    """What all the tabs share."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.hub = hub
        self.settings = settings
        self.sessions = Sessions(hub, settings)
        chats, recent = chat.MatchChats(), RecentRooms(hub.reactor)
        self.visitors = Visitors(hub, settings, chats, recent)
        self.lobby_feeds = {lobby.game.name: LobbyFeed(hub, lobby) for lobby in hub.lobbies}
        self.match_feeds = MatchFeeds(hub, chats, recent)
        self.replays = Replays(hub)


class Tab:
    def __init__(self, live: Live, connection: Connection, session: Session) -> None:
        self.live = live
        self.connection = connection
        self.visitor = visitor = live.visitors.of(session.identity)
        self.screen = Screen(connection, session, visitor.players, visitor.transcripts)
        self.match_id: int | None = None
        self._hub = live.hub

    def browsing_turn(self) -> AbstractAsyncContextManager[None]:
        return self._hub.browsing.turn(self.connection.address)

    def lobby(self, game: str) -> Lobby:
        lobby = self._hub.lobbies.get(game)
        if lobby is None:
            raise Refused(Reason.MALFORMED, "There is no such game.")
        return lobby

    def enter(self, game: str, takes_over: bool = False) -> Player:
        self.screen.games.add(game)
        return self.visitor.enter(game, self.connection.address, takes_over)

    def seat(self) -> tuple[Player, Room]:
        """Return the visitor's player in the match that is shown, and its room."""
        room = self.screen.room
        if room is None or (player := self.screen.player_in(room)) is None:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        player.address = self.connection.address
        return player, room

    def by_day(self) -> Player:
        """Return the visitor as a player of matches by the day, for which it enters no lobby."""
        return self._hub.days.player(self.visitor.identity, self.connection.address)

    def look_away(self) -> None:
        for feed in self.live.lobby_feeds.values():
            feed.unfollow(self.screen)
        if self.match_id is not None:
            self.live.match_feeds.leave(self.screen, self.match_id)
        self.match_id = None
        self.screen.clear()

    def show_overview(self) -> None:
        for feed in self.live.lobby_feeds.values():
            feed.follow(self.screen, with_chat=False)

    def show_lobby(self, game: str) -> None:
        """The page shows the lobby even if the visitor is then refused entry."""
        self.live.lobby_feeds[self.lobby(game).game.name].follow(self.screen, with_chat=True)
        self.screen.recall(self.visitor.transcripts[game])
        self.enter(game)

    async def show_match(self, match_id: int, key: str) -> None:
        """``key`` is from the link of a private table."""
        screen = self.screen
        self.match_id, screen.key = match_id, key
        self.visitor.return_to(match_id, self.connection.address)
        feed = self.live.match_feeds.join(screen, match_id)
        stored, own, day_table = None, {}, None
        if feed.room is None and self._table(match_id) is None:
            async with self.browsing_turn():
                stored = await self._hub.store.read(history.load, match_id)
                if stored and stored[0].clock.by_day:
                    await feed.load(match_id)
                elif stored:
                    own = await self._own_part(stored[0])
                else:
                    day_table = await self._hub.store.read(
                        day_tables.find, match_id, self._hub.days.date
                    )
                    if key and not day_table:
                        await self._hub.lobbies.restore(match_id)
        # If the match has started or is about to, the feed shows it.
        if feed.room is not None:
            screen.games.add(feed.room.game.name)
        elif table := self._table(match_id):
            screen.games.add(table.spec.game.name)
            feed.show_table(screen, table)
        elif day_table and may_see(day_table, screen.identity, key):
            screen.send(messages.frame("table", **messages.day_table(day_table)))
        elif match_id not in self._hub.rooms:
            found = stored and messages.frame("match", live=False, **record(*stored), **own)
            screen.send(found or messages.frame("missing"))
        if stored:
            screen.games.add(stored[0].game)

    def _table(self, table_id: int) -> Table | None:
        tables = (lobby.tables.get(table_id) for lobby in self._hub.lobbies)
        return next((table for table in tables if table and self.screen.may_see(table)), None)

    async def _own_part(self, match: Match) -> dict[str, JSON]:
        """Return the visitor's seat in a stored match, and when it may claim one that is held."""
        identity, lobby = self.visitor.identity, self._hub.lobbies.get(match.game)
        if identity not in match.players:
            return {}
        claim = None
        if lobby is not None and match.status is Status.HELD:
            held = await self._hub.store.read(replay.load, lobby.game, match.id)
            claim = held and lobby.claims.wait(identity, held)
        return {"seat": match.players.index(identity), "claim": claim}
