"""A game's lobby as pages show it: a bounded summary, sent twice a second at most."""

from itertools import islice

from gamehub.foundation.timing import Timer
from gamehub.hub.events import Event, Said
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.service import Hub
from gamehub.web.live import chat, messages
from gamehub.web.live.screen import Screen

_INTERVAL = 0.5
_MOST_PLAYERS = 100
_MOST_TABLES = 50
_MOST_MATCHES = 20


def listed_players(lobby: Lobby) -> tuple[list[Player], list[Player]]:
    """Return the house bots, and the newest of the people. Hosted bots have a list of their own."""
    everybody = list(lobby.players)
    newest = (player for player in reversed(everybody) if not player.is_bot)
    return [each for each in everybody if each.is_house_bot], list(islice(newest, _MOST_PLAYERS))


class LobbyFeed:
    """Observes the lobby only while some screen follows it."""

    def __init__(self, hub: Hub, lobby: Lobby) -> None:
        self._hub = hub
        self._lobby = lobby
        self._screens: dict[Screen, bool] = {}
        """Each follower, and whether it hears the chat."""
        self._summary = b""
        self._sent_at = 0.0
        self._timer = Timer(hub.reactor)

    def follow(self, screen: Screen, with_chat: bool) -> None:
        if not self._screens:
            self._lobby.observers.add(self._notify)
            self._summary = self._summarise()
        self._screens[screen] = with_chat
        screen.send(self._summary)

    def unfollow(self, screen: Screen) -> None:
        self._screens.pop(screen, None)
        if not self._screens:
            self._lobby.observers.discard(self._notify)
            self._timer.cancel()

    def _notify(self, event: Event) -> None:
        if isinstance(event, Said):
            line = chat.heard(event)
            for screen, with_chat in self._screens.items():
                if with_chat:
                    screen.transcripts[self._lobby.game.name].add(line)
                    screen.hear(line)
        elif not self._timer.active:
            delay = max(0.0, self._sent_at + _INTERVAL - self._hub.reactor.seconds())
            self._timer.set(delay, self._flush)

    def _flush(self) -> None:
        self._sent_at = self._hub.reactor.seconds()
        before, self._summary = self._summary, self._summarise()
        if self._summary != before:
            for screen in self._screens:
                screen.send_latest(self, self._summary)

    def _summarise(self) -> bytes:
        game = self._lobby.game.name
        bots, others = listed_players(self._lobby)
        tables = [table for table in self._lobby.tables if table.listed]
        rooms = self._hub.rooms.of(game)
        return messages.frame(
            "lobby",
            game=game,
            bots=[messages.player(bot) for bot in bots],
            players=[messages.player(player) for player in others],
            tables=[messages.table(table) for table in tables[:_MOST_TABLES]],
            matches=[messages.room(room) for room in reversed(rooms[-_MOST_MATCHES:])],
            totals={
                "players": sum(not each.is_bot for each in self._lobby.players),
                "tables": len(tables),
                "matches": len(rooms),
            },
        )
