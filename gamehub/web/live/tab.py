"""One open page, at the far end of one socket."""

from typing import Any

from gamehub import __version__
from gamehub.edge.connection import Connection
from gamehub.errors import Reason, Refused
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.rates import Attempts
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import Malformed
from gamehub.names import printable
from gamehub.store import history
from gamehub.web.live import commands, messages
from gamehub.web.live.directory import directory
from gamehub.web.live.lobbyfeeds import LobbyFeed
from gamehub.web.live.matchfeeds import MatchFeeds, record
from gamehub.web.live.replays import Replays
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import decode
from gamehub.web.sessions import Session, Sessions
from gamehub.web.settings import Settings

# A password may be changed over IRC or by the operator, and the socket would not hear of it.
_SESSION_TRUSTED_FOR = 10.0


class Live:
    """What all the tabs share."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.hub = hub
        self.settings = settings
        self.sessions = Sessions(hub, settings)
        self.visitors = Visitors(hub, settings)
        self.lobby_feeds = {lobby.game.name: LobbyFeed(hub, lobby) for lobby in hub.lobbies}
        self.match_feeds = MatchFeeds(hub)
        self.replays = Replays(hub)
        self.guesses = Attempts(hub.limits.wrong_passwords, 60)


class Tab:
    def __init__(self, live: Live, connection: Connection, session: Session) -> None:
        self.live = live
        self.connection = connection
        self.session = session
        self.send = connection.send
        self.visitor = live.visitors.of(session.identity)
        self.games: set[str] = set()
        """The games in whose lobbies this page has a use for a player."""
        self._hub = live.hub
        self._match_id: int | None = None
        self._session_checked = self._hub.reactor.seconds()

    def opened(self) -> None:
        settings = self.live.settings
        hello = messages.frame(
            "hello",
            version=__version__,
            me=messages.person(self.session.identity),
            games=directory(self._hub),
            registration=settings.registration,
            grace=settings.grace,
        )
        self.send(hello)
        self.visitor.attach(self)

    async def handle(self, message: bytes) -> None:
        """Carry out one command, or raise `Refused`."""
        command: Any = decode(message, commands.ANY)
        if command.costly:
            await self.connection.sleep(self.visitor.ration())
        if not await self._session_holds():
            self.close()
            return
        try:
            self.send(messages.frame("done", id=await command.run(self)))
        except Malformed as error:
            raise Refused(Reason.MALFORMED, str(error)) from None
        finally:
            self.visitor.review()

    def refuse(self, refusal: Refused) -> None:
        text, banned = printable(str(refusal)), refusal.reason is Reason.BANNED
        if banned or refusal.reason is Reason.LOGGED_OUT:
            self.send(messages.frame("expelled", text=text, banned=banned))
        else:
            self.send(messages.frame("refused", text=text))

    @property
    def hurried(self) -> bool:
        room = self.room
        player = room and self.visitor.players.get(room.game.name)
        return bool(room and room.match.clock and player and room in player.rooms)

    async def _session_holds(self) -> bool:
        now = self._hub.reactor.seconds()
        if now - self._session_checked > _SESSION_TRUSTED_FOR:
            if await self.live.sessions.identify(self.session.token) is None:
                return False
            self._session_checked = now
        return True

    def close(self) -> None:
        self.connection.close()

    def closed(self) -> None:
        self.look_away()
        self.visitor.detach(self)

    def lobby(self, game: str) -> Lobby:
        lobby = self._hub.lobbies.get(game)
        if lobby is None:
            raise Refused(Reason.MALFORMED, "There is no such game.")
        return lobby

    def enter(self, game: str) -> Player:
        self.games.add(game)
        return self.visitor.enter(game)

    @property
    def room(self) -> Room | None:
        """The room of the match that is shown, if it has one."""
        return None if self._match_id is None else self.live.match_feeds[self._match_id].room

    def seat(self) -> tuple[Player, Room]:
        """Return the visitor's player in the match that is shown, and its room."""
        room = self.room
        player = room and self.visitor.players.get(room.game.name)
        if room is None or player is None or player not in room.seats:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        return player, room

    def look_away(self) -> None:
        self.games.clear()
        for feed in self.live.lobby_feeds.values():
            feed.unfollow(self)
        if self._match_id is not None:
            self.live.match_feeds.leave(self, self._match_id)
            self._match_id = None

    def show_overview(self) -> None:
        for feed in self.live.lobby_feeds.values():
            feed.follow(self, chat=False)

    def show_lobby(self, game: str) -> None:
        """The page shows the lobby even if the visitor is then refused entry."""
        self.live.lobby_feeds[self.lobby(game).game.name].follow(self, chat=True)
        self.enter(game)

    async def show_match(self, match_id: int) -> None:
        self._match_id = match_id
        feed = self.live.match_feeds.join(self, match_id)
        tables = (lobby.tables.get(match_id) for lobby in self._hub.lobbies)
        table = next((table for table in tables if table and table.public), None)
        if feed.room is not None:
            self.games.add(feed.room.game.name)
        elif table is not None:
            self.games.add(table.game.name)
            self.send(messages.frame("table", **messages.table(table)))
        else:
            stored = await self._hub.store.read(history.load, match_id)
            # If it has started or is about to, the feed shows it.
            if feed.room is None and match_id not in self._hub.rooms:
                found = stored and messages.frame("match", live=False, **record(*stored))
                self.send(found or messages.frame("missing"))
            if stored:
                self.games.add(stored[0].game)
