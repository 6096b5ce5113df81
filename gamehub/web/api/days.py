"""Playing by the day over HTTP. None of these requests enters a lobby, or touches a live match."""

from collections.abc import Awaitable, Callable
from typing import Annotated, Any, TypeVar, cast

from msgspec import Meta, Struct
from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, printable
from gamehub.foundation.timecontrol import DAY
from gamehub.hub import replay
from gamehub.hub.days.room import DayRoom
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.service import Hub
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.interfaces import Malformed
from gamehub.store import chat, day_tables, history, turns, uptime
from gamehub.store.day_tables import DayTable
from gamehub.store.records import Match, timestamp
from gamehub.store.turns import News, Turn
from gamehub.web.answers import make_router, send_json
from gamehub.web.api import seeking
from gamehub.web.api.routes import MATCH_ID
from gamehub.web.api.shapes import Timestamp
from gamehub.web.api.situation import (
    LONGEST_WAIT,
    NO_MATCH,
    WAIT,
    Challenge,
    NextMove,
    Situation,
    Stage,
    Wanted,
)
from gamehub.web.bearers import Bearers
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes

_T = TypeVar("_T")


class DaySituation(Situation):
    """Deadline is when the seat that is to move runs out of time."""

    game: str
    deadline: Timestamp | None


class WaitingTable(Struct):
    """Players are those who have sat down, the host first. A challenge has somebody invited."""

    id: int
    game: str
    players: list[str]
    invited: str | None
    options: dict[str, Any]
    clock: str
    rated: bool
    expires: Timestamp


class Holiday(Struct):
    until: Timestamp | None
    days_left: float


class Turns(Struct):
    """Matches has those that await the caller first, and each part by its deadlines."""

    matches: list[DaySituation]
    tables: list[WaitingTable]
    holiday: Holiday


class WantedHoliday(Struct, forbid_unknown_fields=True):
    """Days from now; 0 ends a holiday."""

    days: Annotated[float, Meta(ge=0, le=366)]


class NewLine(Struct, forbid_unknown_fields=True):
    text: Annotated[str, Meta(min_length=1, max_length=400)]


class Line(Struct):
    name: str
    time: Timestamp
    text: str


class Chat(Struct):
    lines: list[Line]


def holiday_of(connection: Connection, hub: Hub, account: Identity) -> Holiday:
    rest, left = hub.days.holiday(connection, account)
    return Holiday(timestamp(hub.days.date + rest) if rest else None, round(left / DAY, 2))


class DayRoutes(Routes):
    """`PlayRoutes` passes on to its other methods the requests that are about such matches."""

    router = make_router()
    prefixes = ("/api/turns", "/api/holiday", "/api/matches/*/chat")
    operations = (
        Operation("GET", "/api/turns", "One's matches by the day.", Turns, query=WAIT, token=True),
        Operation(
            "POST",
            "/api/holiday",
            "Stop one's clocks.",
            Holiday,
            (422,),
            body=WantedHoliday,
            token=True,
        ),
        Operation("GET", "/api/matches/{id}/chat", "A match's chat.", Chat, (404, 409), token=True),
        Operation(
            "POST",
            "/api/matches/{id}/chat",
            "Add to it.",
            Chat,
            (404, 409),
            body=NewLine,
            token=True,
        ),
    )

    def __init__(self, hub: Hub, bearers: Bearers) -> None:
        self._hub = hub
        self._bearers = bearers
        self._waiting: dict[Identity, dict[Request, bool]] = {}
        """The requests that wait for news, and whether each has had any since it last looked."""
        hub.days.observers.append(self._wake)

    @router.route("/api/turns", methods=["GET"])
    async def list_turns(self, request: Request) -> bytes:
        me = (await self._bearers.authorize(request)).identity

        async def look() -> tuple[Turns, bool]:
            found = await request.browse(self._turns, me)
            invited = any(each.invited == me.name for each in found.tables)
            return found, invited or any(each.turn == each.seat for each in found.matches)

        return send_json(request, await self._until_news(request, me, look))

    @router.route("/api/holiday", methods=["POST"])
    async def holiday(self, request: Request) -> bytes:
        me = (await self._bearers.authorize(request)).identity
        form = request.json(WantedHoliday, 'Send {"days": N}, or {"days": 0} to end a holiday.')
        await self._hub.days.take_holiday(me, form.days)
        return send_json(request, await request.browse(holiday_of, self._hub, me))

    @router.route(f"/api/matches/{MATCH_ID}/chat", methods=["GET", "POST"])
    async def match_chat(self, request: Request, match_id: int) -> bytes:
        me, days = (await self._bearers.authorize(request)).identity, self._hub.days
        form = request.json(NewLine, 'Send {"text": TEXT}.') if request.method == b"POST" else None

        async def say(room: DayRoom, player: Player) -> None:
            if form:
                await days.say(room, player, form.text)

        players = (await days.act(match_id, self._player(request, me), say)).match.players
        lines = [
            Line(players[each.seat].name, timestamp(each.date), each.text)
            for each in await request.browse(chat.of, match_id)
        ]
        heard = [each for each in lines if not self._hub.moderation.blocks(me, each.name)]
        return send_json(request, Chat(heard))

    async def look_for(
        self, request: Request, lobby: Lobby, me: Identity, wanted: Wanted
    ) -> DaySituation | None:
        """Return None if it is a live match that is wanted."""
        seeking.check_terms(lobby, wanted)
        terms, name = seeking.terms_of(lobby, wanted), wanted.against
        by_day = bool(terms.clock and terms.clock.by_day)
        # Without a clock, a name accepts that player's challenge, and a live one comes first.
        if not (by_day or (terms.clock is None and name and not _has_invited(lobby, name, me))):
            return None
        player, tables = self._player(request, me), self._hub.day_tables
        spec = MatchSpec(lobby.game, lobby.tables.check_options(wanted.options), terms)
        for table in await self._invitations(lobby, me) if name else ():
            offered = table.options, Terms(table.clock, table.rated)
            if table.host.answers_to(name or "") and seeking.suits(lobby, *offered, wanted):
                table_id = await tables.join(player, table.id)
                break
        else:
            if not by_day:
                return None
            if name is None:
                table_id = await tables.open(player, spec, wanted.seat, queue=True)
            else:
                table_id = await tables.challenge(player, spec, wanted.seat, name)
        return await self._await_turn(request, me, lobby.game.name, table_id)

    async def move(
        self, request: Request, me: Identity, match: Match, form: NextMove
    ) -> DaySituation:
        async def play(room: DayRoom, player: Player) -> None:
            try:
                move = room.game.decode_move(form.move)
            except Malformed as error:
                raise Refused(Reason.ILLEGAL_MOVE, str(error)) from None
            await room.play(player, move, form.ply)

        room = await self._hub.days.act(match.id, self._player(request, me), play)
        if room.live and room.turn and not request.seconds("wait", LONGEST_WAIT):
            return _running(me, room.match, room.turn, room.now)
        return await self._await_turn(request, me, match.game, match.id)

    async def stop(self, request: Request, me: Identity, game: str, id: int) -> DaySituation | None:
        """Resign a match, or leave a table. Return None if the caller has none of that id."""
        player, date = self._player(request, me), self._hub.days.date
        match = (await self._hub.store.read(history.some, [min(id, history.LARGEST_ID)])).get(id)
        if match and match.clock.by_day and match.game == game and me in match.players:

            async def resign(room: DayRoom, seated: Player) -> None:
                if room.live and seated in room.players:
                    await room.resign(seated)

            await self._hub.days.act(id, player, resign)
        else:
            table = await self._hub.store.read(day_tables.find, id, date)
            if not (table and table.game == game and await self._hub.day_tables.leave(player, id)):
                return None
        return await self._await_turn(request, me, game, id)

    async def stop_looking(self, request: Request, lobby: Lobby, me: Identity) -> None:
        for table in await self._hub.store.read(day_tables.of, me, self._hub.days.date):
            if table.game == lobby.game.name and me in table.seated and table.key is None:
                await self._hub.day_tables.leave(self._player(request, me), table.id)

    async def challenges(self, lobby: Lobby, me: Identity) -> list[Challenge]:
        return [
            Challenge(each.host.name, dict(each.options), str(each.clock), each.rated)
            for each in await self._invitations(lobby, me)
        ]

    async def _invitations(self, lobby: Lobby, me: Identity) -> list[DayTable]:
        own = await self._hub.store.read(day_tables.of, me, self._hub.days.date)
        return [each for each in own if each.guest == me and each.game == lobby.game.name]

    def _player(self, request: Request, me: Identity) -> Player:
        return self._hub.days.player(me, request.connection.address)

    def _turns(self, connection: Connection, me: Identity) -> Turns:
        now = uptime.read(connection, self._hub.days.date)
        return Turns(
            [_running(me, match, turn, now) for match, turn in turns.of(connection, me)],
            [_waiting_table(each) for each in day_tables.of(connection, me, now.date)],
            holiday_of(connection, self._hub, me),
        )

    def _situation(self, connection: Connection, me: Identity, game: str, id: int) -> DaySituation:
        date, rules = self._hub.days.date, self._hub.games[game]
        if turn := turns.load(connection, id):
            match = history.some(connection, [id])[id]
            return _running(me, match, turn, uptime.read(connection, date))
        if ended := replay.load(connection, rules, id):
            situation = _of_match(me, ended.match, "finished")
            situation.ply, situation.state = ended.ply, rules.encode_state(ended.state)
            situation.result = ended.match.to_json()["result"]
            return situation
        table = day_tables.find(connection, id, date)
        return _blank(me, game, "waiting" if table and me in table.seated else "idle")

    async def _await_turn(self, request: Request, me: Identity, game: str, id: int) -> DaySituation:
        async def look() -> tuple[DaySituation, bool]:
            now = await request.browse(self._situation, me, game, id)
            waits = now.status == "waiting" or (now.status == "playing" and now.turn != now.seat)
            return now, not waits

        return await self._until_news(request, me, look)

    async def _until_news(
        self, request: Request, me: Identity, look: Callable[[], Awaitable[tuple[_T, bool]]]
    ) -> _T:
        """Return what ``look`` finds, once it says that that is news or the wait is over."""
        clock, connection = self._hub.reactor, request.connection
        deadline = clock.seconds() + request.seconds("wait", LONGEST_WAIT)
        waiting = self._waiting.setdefault(me, {})
        try:
            while True:
                waiting[request] = False
                found, is_news = await look()
                if is_news or connection.hung_up or clock.seconds() >= deadline:
                    return found
                if not waiting[request]:
                    await connection.wait(deadline - clock.seconds())
        finally:
            del waiting[request]
            if not waiting:
                del self._waiting[me]

    def _wake(self, news: News) -> None:
        for who in news.people:
            for request in list(waiting := self._waiting.get(who, {})):
                waiting[request] = True
                request.connection.wake()


def _blank(me: Identity, game: str, stage: Stage) -> DaySituation:
    return DaySituation(stage, me.name, challenges=[], game=game, deadline=None, **NO_MATCH)


def _of_match(me: Identity, match: Match, stage: Stage) -> DaySituation:
    situation = _blank(me, match.game, stage)
    situation.match, situation.seat = match.id, match.players.index(me)
    situation.players = [printable(each.name) for each in match.players]
    situation.options, situation.time_control = dict(match.options), str(match.clock)
    return situation


def _running(me: Identity, match: Match, turn: Turn, now: uptime.Moment) -> DaySituation:
    situation, view = _of_match(me, match, "playing"), turn.view
    situation.ply, situation.turn, situation.state = view.ply, view.turn, view.state
    if view.turn == situation.seat:
        situation.legal, situation.truncated = cast(Any, view.legal), view.truncated
    situation.clock = [round(1000 * seconds) for seconds in view.times]
    situation.clock[view.turn] = round(1000 * turn.remaining(now))
    situation.deadline = timestamp(now.date_of(turn.deadline))
    return situation


def _waiting_table(table: DayTable) -> WaitingTable:
    names, guest = [each.name for each in table.seated], table.guest.name if table.guest else None
    terms = dict(table.options), str(table.clock), table.rated
    return WaitingTable(table.id, table.game, names, guest, *terms, timestamp(table.expires))


def _has_invited(lobby: Lobby, name: str, me: Identity) -> bool:
    tables = (table for host in lobby.players.alike(name) for table in host.tables)
    return any(each.identity == me for table in tables for each in table.invited)
