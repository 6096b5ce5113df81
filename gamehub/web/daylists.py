"""What the pages list of matches by the day: the visitor's own, and the open tables."""

from sqlalchemy import Connection

from gamehub.foundation.names import Identity
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.store import day_tables, tournaments, turns, uptime
from gamehub.store.records import timestamp
from gamehub.web.answers import make_router, send_json
from gamehub.web.api.days import WantedHoliday, holiday_of
from gamehub.web.live import messages
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

_MOST_TABLES = 50
_MOST_BOARDS = 12


class DayLists(Routes):
    router = make_router()
    prefixes = ("/data/days",)

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._sessions = sessions

    @router.route("/data/days", methods=["GET"])
    async def own(self, request: Request) -> bytes:
        me = await self._sessions.account(request)
        return send_json(request, await request.browse(self._own, me))

    @router.route("/data/days/tables", methods=["GET"])
    async def tables(self, request: Request) -> bytes:
        game = request.choice("game", sorted(self._hub.games))
        found = await request.browse(day_tables.listed, game, self._hub.days.date, _MOST_TABLES)
        return send_json(
            request, [messages.day_table(e) for e in found if e.game in self._hub.games]
        )

    @router.route("/data/days/holiday", methods=["POST"])
    async def holiday(self, request: Request) -> bytes:
        me, form = await self._sessions.account(request), request.form(WantedHoliday)
        await self._hub.days.take_holiday(me, form.days)
        return send_json(request, {})

    def _own(self, connection: Connection, me: Identity) -> JSON:
        now, games = uptime.read(connection, self._hub.days.date), self._hub.games
        listed: list[JSON] = []
        own = turns.of(connection, me)
        leagues = tournaments.titles(connection, (match for match, _ in own))
        for match, turn in own:
            shown: dict[str, JSON] = {
                "id": match.id,
                "game": match.game,
                "others": [each.name for each in dict.fromkeys(match.players) if each != me],
                "league": leagues.get(match.id),
                "seat": match.players.index(me),
                "ply": turn.view.ply,
                "myTurn": turn.mover == me.owner,
                "deadline": timestamp(now.date_of(turn.deadline)),
            }
            if shown["myTurn"] and len(listed) < _MOST_BOARDS:
                position = {"options": dict(match.options), "state": turn.view.state, "last": None}
                shown["position"] = position
            if match.game in games:
                listed.append(shown)
        tables = (each for each in day_tables.of(connection, me, now.date) if each.game in games)
        return {
            "matches": listed,
            "tables": [messages.day_table(each) | {"invited": each.guest == me} for each in tables],
            "holiday": holiday_of(connection, self._hub, me),
        }
