"""A match as pages show it, from its table to its end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gamehub.hub import events
from gamehub.hub.events import Closure, Event
from gamehub.hub.players import Ability
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IState
from gamehub.store.records import Match, Step
from gamehub.web.live import messages, views

if TYPE_CHECKING:
    from gamehub.web.live.tab import Tab
    from gamehub.web.live.visitors import Visitor


def standing(state: IState) -> dict[str, JSON]:
    """Return what a page shows beside the board."""
    return {"turn": None if state.outcome else state.turn, "scores": list(state.scores)}


def record(match: Match, steps: list[Step]) -> dict[str, JSON]:
    people = [messages.person(identity) for identity in match.players]
    return {"match": match.to_json(), "people": people, "steps": steps}


class MatchFeed:
    """The tabs that show one match. Those that only watch share one encoding of each message."""

    def __init__(self, hub: Hub) -> None:
        self.tabs: set[Tab] = set()
        self.room: Room | None = None
        self._hub = hub

    def open(self, room: Room) -> None:
        self.close()
        self.room = room
        room.watchers.add(self._notify)
        self._broadcast("match", self._whole(room))

    def close(self) -> None:
        if self.room is not None:
            self.room.watchers.discard(self._notify)
            self.room = None

    def send(self, frame: bytes) -> None:
        for tab in self.tabs:
            tab.send(frame)

    def show(self, tab: Tab, room: Room) -> None:
        tab.send(messages.frame("match", **self._whole(room), **self._private(tab, room)))

    def answer(self, tab: Tab, room: Room, query: JSON) -> None:
        """Send the choices that a board has asked about, or raise `Malformed`."""
        private = self._private(tab, room, query)
        tab.send(messages.frame("choices", choices=private.get("choices")))

    def _notify(self, event: Event) -> None:
        room = self.room
        assert room is not None
        match event:
            case events.Moved() | events.Left():
                self._broadcast("step", self._now(room) | {"step": room.steps[-1]})
            case events.PlayerChanged():
                self.send(messages.frame("links", connected=_links(room)))
            case events.Said():
                self.send(messages.said(event))
            case events.Ended():
                self._broadcast("match", self._whole(room))
                # The room is about to forget its watchers, but its players can still chat.
                self._hub.reactor.callLater(0, self._linger, room)

    def _linger(self, room: Room) -> None:
        if self.room is room:
            room.watchers.add(self._notify)

    def _broadcast(self, type: str, fields: dict[str, JSON]) -> None:
        assert self.room is not None
        shared = messages.frame(type, **fields)
        frames: dict[Visitor, bytes] = {}
        for tab in self.tabs:
            if tab.visitor not in frames:
                own = self._private(tab, self.room)
                frames[tab.visitor] = messages.frame(type, **fields, **own) if own else shared
            tab.send(frames[tab.visitor])

    def _whole(self, room: Room) -> dict[str, JSON]:
        talkers = {player for player in room.seats if Ability.CHAT in player.abilities}
        return record(room.match, room.steps) | self._now(room) | {"chats": len(talkers) > 1}

    def _now(self, room: Room) -> dict[str, JSON]:
        return standing(room.state) | {
            "live": room.live,
            "position": views.position(room.game, room.match.options, room.state, room.last),
            "clock": room.clock and room.clock.remaining,
            "connected": _links(room),
        }

    def _private(self, tab: Tab, room: Room, query: JSON = None) -> dict[str, JSON]:
        player = tab.visitor.players.get(room.game.name)
        if player is None or player not in room.seats:
            return {}
        seat, playing = room.seat_of(player), room.live and room in player.rooms
        choices = views.choices(room.game, room.state, seat, query) if playing else None
        others = (each for each in room.seats if each is not player)
        rematch = room.outcome is not None and all(each.plays_again for each in others)
        return {"seat": seat, "playing": playing, "choices": choices, "rematch": rematch}


def _links(room: Room) -> list[bool]:
    return [player.connected for player in room.seats]


class MatchFeeds:
    """The matches that some tab shows. While there are none, this hears of nothing."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._match_feeds: dict[int, MatchFeed] = {}

    def __getitem__(self, match_id: int) -> MatchFeed:
        return self._match_feeds[match_id]

    def join(self, tab: Tab, match_id: int) -> MatchFeed:
        """Add a tab, and show it the match's room if there is one."""
        if not self._match_feeds:
            for lobby in self._hub.lobbies:
                lobby.observers.add(self._notify)
        feed = self._match_feeds.setdefault(match_id, MatchFeed(self._hub))
        feed.tabs.add(tab)
        finished = (room for room in tab.visitor.finished.values() if room.id == match_id)
        if feed.room is not None:
            feed.show(tab, feed.room)
        elif room := self._hub.rooms.get(match_id) or next(finished, None):
            feed.open(room)
        return feed

    def leave(self, tab: Tab, match_id: int) -> None:
        feed = self._match_feeds[match_id]
        feed.tabs.remove(tab)
        if not feed.tabs:
            self._match_feeds.pop(match_id).close()
        if not self._match_feeds:
            for lobby in self._hub.lobbies:
                lobby.observers.discard(self._notify)

    def _notify(self, event: Event) -> None:
        match event:
            case events.Started(room) if room.id in self._match_feeds:
                self._match_feeds[room.id].open(room)
            case events.TableChanged(table) if table.id in self._match_feeds:
                self._match_feeds[table.id].send(messages.frame("table", **messages.table(table)))
            case events.TableClosed(table, why) if table.id in self._match_feeds:
                if why is not Closure.STARTED:
                    self._match_feeds[table.id].send(messages.frame("missing"))
