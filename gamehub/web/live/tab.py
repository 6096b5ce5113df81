"""One open page, at the far end of one socket."""

from collections.abc import Hashable, Iterable
from contextlib import AbstractAsyncContextManager
from hmac import compare_digest
from typing import Any

from gamehub import __version__
from gamehub.edge.connection import Connection
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable
from gamehub.hub import replay
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.interfaces import JSON, IllegalMove, Malformed
from gamehub.store import history
from gamehub.store.records import Match, Status
from gamehub.web.live import chat, commands, messages
from gamehub.web.live.directory import directory
from gamehub.web.live.lobbyfeeds import LobbyFeed
from gamehub.web.live.matchfeeds import MatchFeeds, record
from gamehub.web.live.replays import Replays
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import decode
from gamehub.web.sessions import Session, Sessions
from gamehub.web.settings import Settings

# A session may run out, or be ended on another hub, and the socket would not hear of it.
_SESSION_TRUSTED_FOR = 10.0


class Live:
    """What all the tabs share."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.hub = hub
        self.settings = settings
        self.sessions = Sessions(hub, settings)
        chats = chat.MatchChats()
        self.visitors = Visitors(hub, settings, chats)
        self.lobby_feeds = {lobby.game.name: LobbyFeed(hub, lobby) for lobby in hub.lobbies}
        self.match_feeds = MatchFeeds(hub, chats)
        self.replays = Replays(hub)


class Tab:
    def __init__(self, live: Live, connection: Connection, session: Session) -> None:
        self.live = live
        self.connection = connection
        self.session = session
        self.send = connection.send
        self.visitor = live.visitors.of(session.identity)
        self.games: set[str] = set()
        """The games in whose lobbies this page has a use for a player."""
        self.match_id: int | None = None
        self._hub = live.hub
        self._key = ""
        self._put_off: dict[Hashable, bytes] = {}
        self._session_checked = self._hub.reactor.seconds()

    def opened(self) -> None:
        settings = self.live.settings
        hello = messages.frame(
            "hello",
            version=__version__,
            me=messages.person(self.session.identity) | {"moderator": self.session.moderator},
            games=directory(self._hub),
            registration=settings.registration,
            required=self._hub.config.accounts.required,
            tournaments="tournaments" in self._hub.namedServices,
            grace=settings.grace,
        )
        self.send(hello)
        self.visitor.attach(self)

    async def handle(self, message: bytes) -> None:
        """Carry out one command, or raise `Refused`."""
        command: Any = decode(message, commands.ANY)
        if command.costly:
            await self.connection.sleep(self.visitor.ration())
        # A move is on its player's clock, and must not wait for the store to be read.
        if not (isinstance(command, commands.Move) or await self._session_holds()):
            self.close()
            return
        try:
            result = await command.run(self)
        except Malformed as error:
            raise Refused(Reason.MALFORMED, str(error)) from None
        except IllegalMove as error:
            raise Refused(Reason.ILLEGAL_MOVE, str(error)) from None
        finally:
            if not isinstance(command, commands.Ping):
                self.visitor.review()
        answer = {"id": None, "answer": result} if isinstance(result, dict) else {"id": result}
        self.send(messages.frame("done", **answer))

    def refuse(self, refusal: Refused) -> None:
        text, banned = printable(str(refusal)), refusal.reason is Reason.BANNED
        if banned or refusal.reason is Reason.LOGGED_OUT:
            self.send(messages.frame("expelled", text=text, banned=banned))
        else:
            self.send(messages.frame("refused", text=text))

    @property
    def on_the_clock(self) -> bool:
        room = self.room
        player = room and self.visitor.players.get(room.game.name)
        return bool(room and room.match.clock and player and room in player.rooms)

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
        return self._hub.moderation.blocks(self.visitor.identity, line.speaker)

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

    def browsing_turn(self) -> AbstractAsyncContextManager[None]:
        return self._hub.browsing.turn(self.connection.address)

    def lobby(self, game: str) -> Lobby:
        lobby = self._hub.lobbies.get(game)
        if lobby is None:
            raise Refused(Reason.MALFORMED, "There is no such game.")
        return lobby

    def enter(self, game: str) -> Player:
        self.games.add(game)
        return self.visitor.enter(game, self.connection.address)

    @property
    def room(self) -> Room | None:
        """The room of the match that is shown, if it has one."""
        return None if self.match_id is None else self.live.match_feeds[self.match_id].room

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
        if self.match_id is not None:
            self.live.match_feeds.leave(self, self.match_id)
        self.match_id, self._key = None, ""
        self._put_off = {key: each for key, each in self._put_off.items() if key is self.visitor}

    def show_overview(self) -> None:
        for feed in self.live.lobby_feeds.values():
            feed.follow(self, with_chat=False)

    def show_lobby(self, game: str) -> None:
        """The page shows the lobby even if the visitor is then refused entry."""
        self.live.lobby_feeds[self.lobby(game).game.name].follow(self, with_chat=True)
        self.recall(self.visitor.transcript(game))
        self.enter(game)

    def may_see(self, table: Table) -> bool:
        if table.listed and table.tournament is None:
            return True
        invited = table.key is not None and compare_digest(table.key.encode(), self._key.encode())
        party = (each.identity for each in (table.host, *table.players))
        return table.public and (invited or self.visitor.identity in party)

    async def show_match(self, match_id: int, key: str) -> None:
        """``key`` is from the link of a private table."""
        self.match_id, self._key = match_id, key
        feed = self.live.match_feeds.join(self, match_id)
        tables = (lobby.tables.get(match_id) for lobby in self._hub.lobbies)
        table = next((table for table in tables if table and self.may_see(table)), None)
        if feed.room is not None:
            self.games.add(feed.room.game.name)
        elif table is not None:
            self.games.add(table.game.name)
            feed.show_table(self, table)
        else:
            async with self.browsing_turn():
                stored = await self._hub.store.read(history.load, match_id)
                own = await self._own_part(stored[0]) if stored else {}
            # If it has started or is about to, the feed shows it.
            if feed.room is None and match_id not in self._hub.rooms:
                found = stored and messages.frame("match", live=False, **record(*stored), **own)
                self.send(found or messages.frame("missing"))
            if stored:
                self.games.add(stored[0].game)

    async def _own_part(self, match: Match) -> dict[str, JSON]:
        """Return the visitor's seat in a stored match, and when it may claim one that is held."""
        identity, lobby = self.visitor.identity, self._hub.lobbies.get(match.game)
        if identity not in match.players:
            return {}
        claim = None
        if lobby is not None and match.status is Status.HELD:
            held = await self._hub.store.read(replay.load, lobby.game, match.id)
            claim = held and lobby.tables.claims.wait(identity, held.match, held.state)
        return {"seat": match.players.index(identity), "claim": claim}
