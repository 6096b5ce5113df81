"""Somebody in a browser, who outlives any one socket."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from gamehub.bots.analysis import can_hint
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, printable
from gamehub.foundation.timing import Timer
from gamehub.hub import events
from gamehub.hub.absence import Absence
from gamehub.hub.admission import origin
from gamehub.hub.events import Closure, Event, Scope
from gamehub.hub.players import Ability, Player
from gamehub.hub.rates import Attempts, Bucket
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Invitation, OpenTable, Table
from gamehub.interfaces import JSON
from gamehub.store.turns import News
from gamehub.web.live import chat, messages
from gamehub.web.live.recent import KEPT_FOR, RecentRooms
from gamehub.web.live.screen import AGENDA, DAYS, Screen
from gamehub.web.settings import Settings

_ABILITIES = ~Ability.ON_CALL
_MOST_HELD = 100
_CLOSURES = {
    Closure.WITHDRAWN: "{} has withdrawn the invitation.",
    Closure.DECLINED: "{} has declined.",
    Closure.LEFT: "{} has left.",
    Closure.BUSY: "{} has started another match.",
}


class Visitor:
    """Is a player in each game that one of its pages shows, or in which it has a table or match."""

    def __init__(self, hub: Hub, settings: Settings, identity: Identity, visitors: Visitors):
        self.identity = identity
        self.screens: set[Screen] = set()
        self.players: dict[str, Player] = {}
        self.transcripts: defaultdict[str, chat.Transcript] = defaultdict(chat.Transcript)
        """What it has heard in each game's lobby."""
        self._lingering: dict[str, Timer] = {}
        """It stays in these lobbies for a while after a match, for its chat and a rematch."""
        self._kept: list[OpenTable] = []
        self._held: deque[tuple[str, Identity, chat.Line]] = deque(maxlen=_MOST_HELD)
        """The private messages that wait for its match to end, each with its game and sender."""
        self._hub = hub
        self._grace = settings.grace
        self._visitors = visitors
        self._absent_from: str | None = None
        self._review = Timer(hub.reactor)
        self._agenda = b""
        self._allowance = Bucket(settings.view_rate, settings.view_burst, hub.reactor.seconds())

    def ration(self) -> float:
        """Count a costly command from any of its screens, and return how long that must wait."""
        return self._allowance.spend(self._hub.reactor.seconds())

    def as_watcher(self, address: str | None) -> Player:
        """Return it as a speaker who is in no lobby, and to whom the limits of chat apply."""
        return Player(
            self.identity, address=address, restrictions=self._hub.moderation.restrictions
        )

    async def attach(self, screen: Screen) -> None:
        returning, new = not self.screens and self.players, not (self.screens or self.players)
        self.screens.add(screen)
        if returning:
            self._visitors.absences.refund(self._absent_from)
            self._set_connected(True)
        self._tell_agenda(newcomer=screen)
        if new:
            await self._recall(screen.connection.address)

    async def _recall(self, address: str | None) -> None:
        """Take up the tables that waited for it through a restart."""
        with suppress(Refused):
            for row in await self._hub.lobbies.restore(self.identity):
                with suppress(Refused):
                    me = self.enter(row.game, address)
                    await self._hub.lobbies[row.game].invitations.recall(me, row)
        for lobby in self._hub.lobbies:
            with suppress(Refused):
                matchmaker = lobby.tables.matchmaker
                if matchmaker and await matchmaker.was_ready(self.identity) and self.screens:
                    await lobby.tables.queue(self.enter(lobby.game.name, address))
        self.review()

    def detach(self, screen: Screen) -> None:
        self.screens.remove(screen)
        if self.screens:
            self.review()
        elif self.players and self._may_be_absent(screen.connection.address):
            self._set_connected(False)
            self._step_away()
        else:
            self.depart()

    def _step_away(self) -> None:
        """Get up wherever a match could start by surprise, for it has no page to see that on.

        A private table keeps its seat, and a held match is asked for again by its page.
        """
        for game, player in self.players.items():
            for table in player.tables:
                private = isinstance(table, OpenTable) and table.key and table.host is player
                if private or (table.spec.continues and player in table.seats):
                    self._hub.lobbies[game].tables.withdraw(player, table, Closure.LEFT)

    def _may_be_absent(self, address: str | None) -> bool:
        self._absent_from = origin(address)
        now = self._hub.reactor.seconds()
        return self._absent_from is None or self._visitors.absences.take(self._absent_from, now)

    def depart(self) -> None:
        for game in list(self.players):
            self._leave(game)
        self._review.cancel()
        self._watch_kept([])
        self._visitors.forget(self)

    def enter(self, game: str, address: str | None, takes_over: bool = False) -> Player:
        """Return its player in a game's lobby, entering if need be; or raise `Refused`.

        Only to look at a lobby is no reason to put the account's bot out of it.
        """
        if game not in self.players:
            lobby, name = self._hub.lobbies[game], self.identity.name
            if self.identity.kind is Kind.GUEST and lobby.players.named(name) is not None:
                message = f"{name} is in the {lobby.game.title} lobby from another client."
                raise Refused(Reason.NAME_TAKEN, message)
            self.players[game] = lobby.enter(
                self.identity,
                partial(self._notify, game),
                _ABILITIES,
                address=address,
                expel=partial(self._expelled, game),
                grace=self._grace,
                takes_over=takes_over,
            )
        self.players[game].address = address
        return self.players[game]

    def return_to(self, match_id: int, address: str | None) -> None:
        """Take its seat again in a match that has just ended."""
        if (room := self._visitors.recent.get(match_id)) and self.identity in room.match.players:
            with suppress(Refused):
                room.attach(self.enter(room.game.name, address))

    def _expelled(self, game: str, refusal: Refused) -> None:
        """After a ban or a removal, each screen's own connection is expelled too, and says why."""
        del self.players[game]
        self._stop_lingering(game)
        if refusal.reason is Reason.NAME_TAKEN:
            self._notice(str(refusal))
        if self.screens or self.players:
            self.review()
        else:
            self.depart()

    def review(self) -> None:
        """Soon, leave the lobbies that it has no use for, and send its screens its agenda."""
        if not self._review.active:
            self._review.set(0, self._review_now)

    def _review_now(self) -> None:
        # With no screen, everything stays as it is until the grace runs out: this may be a reload.
        if self.screens:
            wanted = {game for screen in self.screens for game in screen.games}
            wanted |= {game for game, timer in self._lingering.items() if timer.active}
            for game, player in list(self.players.items()):
                if not (game in wanted or player.tables or player.rooms):
                    self._leave(game)
            self._tell_agenda()
            self._deliver()

    def _leave(self, game: str) -> None:
        self._stop_lingering(game)
        self._hub.lobbies[game].leave(self.players.pop(game))

    def _stop_lingering(self, game: str) -> None:
        if timer := self._lingering.pop(game, None):
            timer.cancel()

    def _set_connected(self, connected: bool) -> None:
        for game, player in self.players.items():
            lobby = self._hub.lobbies[game]
            (lobby.kept_seats.release if connected else lobby.kept_seats.keep)(player)
            lobby.set_connected(player, connected)

    def _tell_agenda(self, newcomer: Screen | None = None) -> None:
        players = self.players.values()
        kept = [
            each for lobby in self._hub.lobbies for each in lobby.tables.kept_for(self.identity)
        ]
        self._watch_kept(kept)
        tables = [_my_table(me, table) for me in players for table in me.tables if not table.full]
        agenda = messages.frame(
            "agenda",
            tables=tables
            + [messages.table(each) | {"public": True, "kept": True} for each in kept],
            matches=[_my_match(me, room) for me in players for room in me.rooms if room.live],
            calls=self._visitors.calls(self.identity),
        )
        for screen in self.screens:
            if agenda != self._agenda or screen is newcomer:
                screen.send_latest(AGENDA, agenda)
        self._agenda = agenda

    def _watch_kept(self, kept: list[OpenTable]) -> None:
        """It does not sit at a table that is kept for it, and so would not hear who comes there."""
        for table in self._kept:
            table.watchers.discard(self._kept_changed)
        self._kept = kept
        for table in kept:
            table.watchers.add(self._kept_changed)

    def _kept_changed(self, event: Event) -> None:
        self.review()

    def _notice(self, text: str) -> None:
        frame = messages.frame("notice", text=printable(text))
        for screen in self.screens:
            screen.connection.send_optional(frame)

    def tell_end(self, match_id: int) -> None:
        """A page that does not show the match then says how it ended."""
        for screen in self.screens:
            screen.send(messages.frame("ended", id=match_id))

    def _notify(self, game: str, event: Event) -> None:
        if isinstance(event, events.Ended):
            self.tell_end(event.room.id)
        match event:
            case events.Left(room, seat) if (
                room.live and room.seats[seat].identity == self.identity
            ):
                self.tell_end(room.id)
            case events.Said():
                self._hear(game, event)
                return
            case events.Started(room):
                for screen in self.screens:
                    screen.send(messages.frame("started", id=room.id, game=game))
            case events.Ended(room) if room.match.result is not None:
                self._visitors.recent.add(room)
                timer = self._lingering.setdefault(game, Timer(self._hub.reactor))
                timer.set(KEPT_FOR, self.review)
            case events.TableClosed(why=Closure.FAILED):
                self._notice("The match could not be started.")
            case events.TableClosed(_, why, by) if by and by.identity != self.identity:
                if text := _CLOSURES.get(why):
                    self._notice(text.format(by.name))
        self.review()

    def holds_back(self, sender: Identity) -> bool:
        """Tell whether a private message must wait, because it could prompt a player."""
        return any(
            room.live and sender not in room.match.players and not can_hint(room, me)
            for me in self.players.values()
            for room in me.rooms
        )

    def _deliver(self) -> None:
        """Hand over the private messages that need not wait, but not in a match by the day."""
        for held in [each for each in self._held if not self.holds_back(each[1])]:
            self._held.remove(held)
            game, sender, line = held
            self.transcripts[game].add(line)
            for screen in self.screens:
                players = screen.room.match.players if screen.room and screen.room.live else ()
                by_day = screen.room and screen.room.match.clock.by_day
                if not (by_day and self.identity in players and sender not in players):
                    screen.hear(line)

    def _hear(self, game: str, said: events.Said) -> None:
        """A lobby's or a room's line reaches the screens that show it through its feed."""
        line, chats = chat.heard(said), self._visitors.chats
        if said.room is not None:
            chats.add(said.room.id, line)
            return
        if said.scope is not Scope.LOBBY:
            self._held.append((game, said.sender.identity, line))
            self._deliver()
            return
        self.transcripts[game].add(line)
        me = self.players[game]
        # An opponent's line is shown in the match too: some clients can talk only to the lobby.
        for room in dict.fromkeys([*me.rooms, *(screen.room for screen in self.screens)]):
            if room and said.sender in room.seats and me in room.seats:
                chats.add(room.id, line)
                for screen in self.screens:
                    if screen.room is room:
                        screen.hear(line)


def _my_table(me: Player, table: Table) -> JSON:
    return messages.table(table) | {
        "public": table.public,
        "resumes": table.spec.continues is not None,
        "rematch": isinstance(table, Invitation) and table.rematch,
        "invited": me in table.invited,
        "awaited": [printable(each.name) for each in table.invited],
    }


def _my_match(me: Player, room: Room) -> JSON:
    return {
        "id": room.id,
        "game": room.game.name,
        "others": [printable(each.name) for each in room.players if each is not me],
        "steps": len(room.steps),
        "lostByLeaving": room.absence is Absence.LOSE,
        "myTurn": room.seats[room.state.turn] is me,
    }


class Visitors:
    def __init__(
        self, hub: Hub, settings: Settings, chats: chat.MatchChats, recent: RecentRooms
    ) -> None:
        self.chats = chats
        self.recent = recent
        hub.lobbies.call_observers.append(self._called)
        hub.days.observers.append(self._days_changed)
        self.absences = Attempts(hub.limits.connections_per_address, settings.grace)
        """The absent hold seats but no connections, so the hub's own limit does not count them."""
        self._hub = hub
        self._settings = settings
        self._visitors: dict[Identity, Visitor] = {}

    def __iter__(self) -> Iterator[Visitor]:
        return iter(self._visitors.values())

    def __len__(self) -> int:
        return len(self._visitors)

    def of(self, identity: Identity) -> Visitor:
        """Return the visitor with that identity. The caller must attach a screen to it."""
        if identity not in self._visitors:
            self._visitors[identity] = Visitor(self._hub, self._settings, identity, self)
        return self._visitors[identity]

    def calls(self, identity: Identity) -> list[JSON]:
        """Return the arranged matches that wait for somebody to be ready."""
        matchmakers = (lobby.tables.matchmaker for lobby in self._hub.lobbies)
        return [call for each in matchmakers if each for call in each.calls(identity)]

    def _called(self, identity: Identity) -> None:
        if identity in self._visitors:
            self._visitors[identity].review()

    def _days_changed(self, news: News) -> None:
        for visitor in filter(None, map(self._visitors.get, set(news.people))):
            if news.ended:
                visitor.tell_end(news.ids[0])
            for screen in visitor.screens:
                screen.send_latest(DAYS, messages.frame("days"))

    def forget(self, visitor: Visitor) -> None:
        del self._visitors[visitor.identity]

    def hold_back(self, recipient: Player, sender: Identity) -> bool:
        visitor = self._visitors.get(recipient.identity)
        return bool(
            visitor and recipient in visitor.players.values() and visitor.holds_back(sender)
        )

    def screens(self, identity: Identity) -> list[Screen]:
        return list(self._visitors[identity].screens) if identity in self._visitors else []

    def dismiss_all(self) -> None:
        for visitor in list(self._visitors.values()):
            visitor.depart()
