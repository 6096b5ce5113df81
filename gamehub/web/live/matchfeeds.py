"""A match as pages show it, from its table to its end."""

from __future__ import annotations

from twisted.internet.defer import Deferred

from gamehub.bots.analysis import can_hint
from gamehub.foundation.lock import Lock
from gamehub.foundation.names import Identity
from gamehub.hub import events
from gamehub.hub.days.room import DayRoom
from gamehub.hub.events import Closure, Event
from gamehub.hub.players import Ability, Player
from gamehub.hub.replay import Replay
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.interfaces import JSON
from gamehub.store.records import Match, Status, Step
from gamehub.store.service import StoreFailed
from gamehub.store.turns import News
from gamehub.web.live import chat, messages, views
from gamehub.web.live.recent import RecentRooms
from gamehub.web.live.screen import Screen


def record(match: Match, steps: list[Step]) -> dict[str, JSON]:
    people = [messages.person(identity) for identity in match.players]
    base = match.clock.base if match.clock else None
    shown = {"match": match.to_json(), "people": people, "steps": steps, "base": base}
    return shown | {"tournament": match.purpose and match.purpose.id}


class MatchFeed:
    """The screens that show one match. Those that only watch share one encoding of each message."""

    def __init__(self, hub: Hub, chats: chat.MatchChats, recent: RecentRooms) -> None:
        self._recent = recent
        self.screens: set[Screen] = set()
        self.room: Room | None = None
        self._table: Table | None = None
        self._hub = hub
        self._chats = chats
        self._loading = Lock()

    async def load(self, match_id: int) -> None:
        """Show a match by the day as the store now has it, or tell the screens to ask again."""
        async with self._loading:
            fresh, room = await self._hub.days.load(match_id), self.room
            if fresh is None:
                self.send(messages.frame("stale"))
            elif not (isinstance(room, DayRoom) and room.is_as(fresh)):
                self.open(fresh)
            else:
                new = [each for each in fresh.chat if not room.chat or each > room.chat[-1]]
                room.chat = fresh.chat
                for line in chat.kept(room, new):
                    for screen in self.screens:
                        if screen.identity in room.match.players:
                            screen.hear(line)

    def open(self, room: Room) -> None:
        self.close()
        self.room = room
        for screen in self.screens:
            screen.room = room
        room.watchers.add(self._notify)
        self._broadcast("match", self._whole(room))
        for screen in self.screens:
            self._recall_chat(screen, room)

    def close(self) -> None:
        if self.room is not None:
            self.room.watchers.discard(self._notify)
        if self._table is not None:
            self._table.watchers.discard(self.notify_of_table)
        self.room = self._table = None
        for screen in self.screens:
            screen.room = None

    def send(self, frame: bytes) -> None:
        for screen in self.screens:
            screen.send(frame)

    def show(self, screen: Screen, room: Room) -> None:
        screen.room = room
        screen.send(messages.frame("match", **self._whole(room) | self._private(screen, room)))
        self._recall_chat(screen, room)

    def show_table(self, screen: Screen, table: Table) -> None:
        if not table.listed:
            self._table = table
            table.watchers.add(self.notify_of_table)
        screen.send(messages.frame("table", **messages.table(table)))

    def notify_of_table(self, event: Event) -> None:
        match event:
            case events.TableChanged(table):
                frame = messages.frame("table", **messages.table(table))
                for screen in self.screens:
                    if screen.may_see(table):
                        screen.connection.send_optional(frame)
            case events.TableClosed(_, why) if why is not Closure.STARTED:
                self.send(messages.frame("missing"))

    def talk_among_watchers(self, speaker: Player, text: str, room: Room) -> None:
        def hear(said: Event) -> None:
            assert isinstance(said, events.Said)
            self._relay(chat.line(said, chat.WATCHERS), room)

        self._hub.lobbies[room.game.name].chat.to_listeners(speaker, text, [hear], room)

    def _relay(self, line: chat.Line, room: Room) -> None:
        self._chats.add(room.id, line)
        for screen in self.screens:
            if _is_for(screen, line, room.match):
                screen.hear(line)

    def _recall_chat(self, screen: Screen, room: Room) -> None:
        lines = [line for line in self._chats.of(room.id) if _is_for(screen, line, room.match)]
        if isinstance(room, DayRoom) and screen.identity in room.match.players:
            lines += chat.kept(room, room.chat)
        screen.recall(lines)

    def answer(self, screen: Screen, room: Room, query: JSON) -> None:
        """Send the choices that a board has asked about, or raise `Malformed`."""
        private = self._private(screen, room, query)
        screen.send(messages.frame("choices", choices=private.get("choices")))

    def _notify(self, event: Event) -> None:
        room = self.room
        assert room is not None
        match event:
            case events.Moved() | events.Left():
                self._broadcast("step", self._now(room) | {"step": room.steps[-1]})
            case events.TakenBack():
                self._broadcast("match", self._whole(room))
            case events.PlayerChanged():
                links = messages.frame("links", **self._links(room))
                for screen in self.screens:
                    screen.send_latest("links", links)
            case events.Said():
                self._relay(chat.heard(event), room)
            case events.Ended():
                self._broadcast("match", self._whole(room))
                for screen in self.screens:
                    if screen.identity in room.match.players:
                        self._recall_chat(screen, room)
                # The room has discarded its watchers, but its players can still chat.
                room.watchers.add(self._notify)
                self._recent.add(room)

    def _broadcast(self, type: str, fields: dict[str, JSON]) -> None:
        assert self.room is not None
        shared = messages.frame(type, **fields)
        frames: dict[Identity, bytes] = {}
        for screen in self.screens:
            if screen.identity not in frames:
                own = self._private(screen, self.room)
                frames[screen.identity] = messages.frame(type, **fields | own) if own else shared
            screen.send(frames[screen.identity])

    def _whole(self, room: Room) -> dict[str, JSON]:
        return record(room.match, room.steps) | self._now(room) | {"chats": True}

    def _now(self, room: Room) -> dict[str, JSON]:
        return views.standing(room.state) | {
            "live": room.live,
            "position": views.position(room.game, room.match.options, room.state, room.last),
            "clock": room.clock and room.clock.remaining,
            "times": room.times_left(),
            "firstMove": room.awaits_first_move,
            "holiday": room.holiday if isinstance(room, DayRoom) else 0,
            **self._links(room),
        }

    def _links(self, room: Room) -> dict[str, JSON]:
        """Say who is connected, and for how many seconds each of the others' seats is kept."""
        kept = self._hub.lobbies[room.game.name].kept_seats
        return {
            "connected": [player.connected for player in room.seats],
            "keptFor": [None if each.connected else kept.seconds_left(each) for each in room.seats],
        }

    def _private(self, screen: Screen, room: Room, query: JSON = None) -> dict[str, JSON]:
        """Return what is for one of the match's players alone."""
        identity, match = screen.identity, room.match
        if identity not in match.players:
            return {}
        watchers_spoke = _is_over(match) and any(self._chats.of(room.id))
        talkers = {each for each in room.seats if Ability.CHAT in each.abilities}
        own = {
            "seat": match.players.index(identity),
            "chats": len(talkers) > 1 or watchers_spoke,
            "claim": self._hub.lobbies[match.game].claims.wait(
                identity, Replay(match, room.steps, room.state)
            ),
        }
        # It may be playing by another client, or have left the lobby since.
        if (player := screen.player_in(room)) is None:
            return own
        others = (each for each in room.seats if each is not player)
        own["rematch"] = room.outcome is not None and all(each.plays_again for each in others)
        if not (room.clock and room in player.rooms):
            return own | {"playing": False, "choices": None}
        return own | {
            "playing": True,
            "choices": views.choices(room.game, room.state, room.seat_of(player), query),
            "abortable": room.abortable,
            "askedRated": room.terms.rated,
            "takeBack": room.may_take_back(player),
            "hints": can_hint(room, player),
            "claim": room.claim_wait(player),
            "silent": room.clock.elapsed,
        }


def _is_over(match: Match) -> bool:
    return match.status not in (Status.PLAYING, Status.HELD)


def _is_for(screen: Screen, line: chat.Line, match: Match) -> bool:
    """Nobody may prompt a player, even one who has resigned and could pass it on."""
    secret = line.scope == chat.WATCHERS and not _is_over(match)
    return not (secret and screen.identity in match.players)


class MatchFeeds:
    """The matches that some screen shows. While there are none, it observes no lobby."""

    def __init__(self, hub: Hub, chats: chat.MatchChats, recent: RecentRooms) -> None:
        self._recent = recent
        self._hub = hub
        self._chats = chats
        self._match_feeds: dict[int, MatchFeed] = {}
        hub.days.observers.append(self._reload)

    def __getitem__(self, match_id: int) -> MatchFeed:
        return self._match_feeds[match_id]

    def join(self, screen: Screen, match_id: int) -> MatchFeed:
        """Add a screen, and show it the match's room if there is one."""
        if not self._match_feeds:
            for lobby in self._hub.lobbies:
                lobby.observers.add(self._notify)
        feed = self._match_feeds.setdefault(
            match_id, MatchFeed(self._hub, self._chats, self._recent)
        )
        feed.screens.add(screen)
        if feed.room is not None:
            feed.show(screen, feed.room)
        elif room := self._hub.rooms.get(match_id) or self._recent.get(match_id):
            feed.open(room)
        return feed

    def leave(self, screen: Screen, match_id: int) -> None:
        feed = self._match_feeds[match_id]
        feed.screens.remove(screen)
        if not feed.screens:
            self._match_feeds.pop(match_id).close()
        if not self._match_feeds:
            for lobby in self._hub.lobbies:
                lobby.observers.discard(self._notify)

    def _notify(self, event: Event) -> None:
        match event:
            case events.Started(room) if room.id in self._match_feeds:
                self._match_feeds[room.id].open(room)
            case events.TableChanged(table) | events.TableClosed(table):
                if table.id in self._match_feeds:
                    self._match_feeds[table.id].notify_of_table(event)
            case events.Forfeited(match) if match.id in self._match_feeds:
                feed = self._match_feeds[match.id]
                feed.close()
                feed.send(messages.frame("stale"))

    def _reload(self, news: News) -> None:
        for match_id in self._match_feeds.keys() & news.ids:
            loading = Deferred.fromCoroutine(self._match_feeds[match_id].load(match_id))
            loading.addErrback(lambda failure: failure.trap(StoreFailed))
