"""Loading matches by the day, telling of their changes, and acting when their time has come.

It has no timer and keeps nothing for a match. At each of the hub's polls it asks the store for the
next deadline and for bots that are to move, which indexes answer however many matches there are.
"""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import msgspec
from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import Deferred, gatherResults
from twisted.logger import Logger

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, printable, scrub
from gamehub.foundation.timecontrol import DAY
from gamehub.foundation.timing import wall_time
from gamehub.hub.days.room import DayRoom, Stored, load
from gamehub.hub.events import Event, Left, Moved, Started
from gamehub.hub.players import Ability, Player
from gamehub.store import chat, holidays, turns, uptime
from gamehub.store.notices import Change, Notice
from gamehub.store.service import StoreFailed
from gamehub.store.turns import News, Outdated

if TYPE_CHECKING:
    from gamehub.hub.service import Hub

_log = Logger()
_P = ParamSpec("_P")
_T = TypeVar("_T")
_ROLE = "days"
_ATTEMPTS = 3
_ALARMS_AT_ONCE = 50
# Of each kind of bot. The others wait in the store, so that live matches are not crowded out.
_BOTS_AT_ONCE = 4


class _Due(NamedTuple):
    now: uptime.Moment
    alarm: float
    bots_to_move: list[int]


class Days(Service):
    name = "days"

    def __init__(self, hub: "Hub") -> None:
        self.observers: list[Callable[[News], None]] = []
        """Each hears of every change, whichever hub or command has made it."""
        self._hub = hub
        self._holiday = hub.config.clocks.holiday_days * DAY
        self._bot_rooms: dict[int, DayRoom] = {}
        self._sweeping = False

    def startService(self) -> None:
        super().startService()
        self._hub.store.campaign(_ROLE, lambda elected: None)
        self._hub.moderation.followers.append(self._follow)

    def stopService(self) -> Deferred[Any]:
        super().stopService()
        self._hub.moderation.followers.remove(self._follow)
        return gatherResults([room.unload() for room in self._bot_rooms.values()])

    @property
    def date(self) -> float:
        return wall_time(self._hub.reactor)

    def write(
        self, query: Callable[Concatenate[Connection, _P], _T], *args: _P.args, **kwargs: _P.kwargs
    ) -> Deferred[_T]:
        """Do as `Store.write`, and have the observers on this hub hear of it without delay."""

        def written(result: Any) -> Any:
            self._hub.moderation.refresh_soon()
            return result

        return self._hub.store.write(query, *args, **kwargs).addBoth(written)

    def player(self, identity: Identity, address: str | None = None) -> Player:
        """Return a player who is in no lobby, and to whom mutes, blocks and rates apply."""
        abilities = Ability.CHALLENGE | (Ability.NONE if identity.is_bot else Ability.CHAT)
        player = Player(identity, abilities=abilities, present=True, address=address)
        player.restrictions = self._hub.moderation.restrictions
        return player

    # For players

    async def load(self, match_id: int) -> DayRoom | None:
        """Return a new room for a match, running or not, if that is a match by the day."""
        stored = await self._hub.store.read(load, self._hub.games, match_id, self.date)
        return self._room(stored, {}) if stored else None

    def _room(self, stored: Stored, bots: Mapping[Identity, Player]) -> DayRoom:
        hub = self._hub
        players = {each: bots.get(each) or self.player(each) for each in stored.match.players}
        seats = [players[each] for each in stored.match.players]
        recorder, timekeeper = hub.rooms.recorder, hub.rooms.timekeeper
        return DayRoom(stored, seats, recorder, timekeeper, hub.builders, self.write)

    async def act(
        self, match_id: int, who: Player, request: Callable[[DayRoom, Player], Awaitable[object]]
    ) -> DayRoom:
        """Make a request of one of ``who``'s matches as it now is, and return its room."""
        for _ in range(_ATTEMPTS):
            async with self._hub.browsing.turn(who.address):
                room = await self.load(match_id)
            if room is None or (me := room.player_of(who.identity)) is None:
                raise Refused(Reason.NOT_PLAYING, f"You have no match {match_id} by the day.")
            me.address = who.address
            with suppress(Outdated):
                await request(room, me)
                return room
        raise Outdated

    async def say(self, room: DayRoom, me: Player, text: str) -> None:
        """Add a line to a match's chat, which is for its players alone."""
        self._hub.lobbies[room.game.name].chat.charge(me, text)
        text = printable(scrub(text))[: chat.LONGEST_LINE]
        await self.write(chat.add, room.match, room.seats.index(me), text, self.date)

    def holiday(self, connection: Connection, account: Identity) -> holidays.Holiday:
        """A query."""
        return holidays.of(connection, account, self._holiday, self.date)

    async def take_holiday(self, account: Identity, days: float) -> None:
        """Have an account's clocks stand still for so many days from now; with 0, run again."""
        await self.write(holidays.take, account, days * DAY, self._holiday, self.date)

    # What the hub does unasked

    async def _follow(self, notices: list[Notice]) -> None:
        for notice in notices:
            if notice.change is Change.DAYS:
                news = msgspec.json.decode(notice.text, type=News)
                for observer in self.observers:
                    with _log.failuresHandled("while telling of a match by the day"):
                        observer(news)
        if not self._sweeping:
            self._sweeping = True
            Deferred.fromCoroutine(self._sweep())

    async def _sweep(self) -> None:
        store = self._hub.store
        with _log.failuresHandled("while looking for deadlines"), suppress(StoreFailed):
            due = await store.read(self._what_is_due, self._bots_here())
            if due and self.running and store.holds(_ROLE):
                if not due.now.stored:
                    await store.write(uptime.beat, due.now.date)
                if due.alarm <= due.now.uptime:
                    await self._sound_alarms(due.now.uptime)
            for match_id in due.bots_to_move if due else ():
                if match_id not in self._bot_rooms:
                    with _log.failuresHandled("in match {id}", id=match_id), suppress(Refused):
                        await self._prompt_bot(match_id)
        self._sweeping = False

    def _bots_here(self) -> dict[Kind, list[str]]:
        """Return the games in which this hub can move for each kind of bot."""
        self._bot_rooms = {room.id: room for room in self._bot_rooms.values() if room.live}
        hosting, games = self._hub.hosting, list(self._hub.games)
        return {
            Kind.BOT: games if self._hub.analysis else [],
            Kind.HOSTED: [game for game in games if hosting and hosting.capacity(game)],
        }

    def _what_is_due(self, connection: Connection, bots: Mapping[Kind, list[str]]) -> _Due | None:
        if (alarm := turns.next_alarm(connection)) is None:
            return None
        due = _Due(uptime.read(connection, self.date), alarm, [])
        for kind, games in bots.items() if turns.awaits_a_bot(connection) else ():
            due.bots_to_move.extend(turns.awaiting_bots(connection, kind, games, _BOTS_AT_ONCE))
        return due

    async def _sound_alarms(self, now: float) -> None:
        store = self._hub.store
        await store.write(turns.warn, now, _ALARMS_AT_ONCE)
        for match_id in await store.read(
            turns.overdue, now, list(self._hub.games), _ALARMS_AT_ONCE
        ):
            with _log.failuresHandled("in match {id}", id=match_id), suppress(Refused):
                room = await self.load(match_id)
                if self.running and room and room.turn and room.turn.deadline <= now:
                    await room.time_out()

    async def _prompt_bot(self, match_id: int) -> None:
        """Give a bot a room for as long as it is to move. If two hubs do, one move is stored."""
        stored = await self._hub.store.read(load, self._hub.games, match_id, self.date)
        if not (self.running and stored and stored.turn and stored.turn.bot):
            return
        identity = stored.match.players[stored.state.turn]
        if (bot := self.bot(stored.game.name, identity)) is None:
            _log.warn("{name} is not here for match {id}", name=identity.name, id=match_id)
            await self._room(stored, {}).interrupt()
            return
        self._bot_rooms[match_id] = room = self._room(stored, {identity: bot})

        def unload_after_turn(event: Event) -> None:
            if isinstance(event, Moved | Left) and room.seats[room.state.turn] is not bot:
                room.unload()

        room.watchers.add(unload_after_turn)
        bot.tell(Started(room, resumed=True))

    def bot(self, game: str, identity: Identity) -> Player | None:
        """Return the player of a house bot or a hosted one, if it can take up a stored match."""
        if identity.kind is Kind.HOSTED:
            bot = self._hub.hosting and self._hub.hosting.player(game, identity)
        else:
            bot = next(iter(self._hub.lobbies[game].players.of(identity)), None)
        return bot if bot and Ability.RETURN in bot.abilities else None
