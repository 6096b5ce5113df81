"""Tournaments over HTTP: the public interface, and what the pages read and do."""

from collections.abc import Awaitable, Callable, Mapping
from http import HTTPStatus
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct
from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timing import wall_time
from gamehub.hub.powers import Target
from gamehub.hub.rates import Allowances
from gamehub.hub.service import Hub
from gamehub.store import audit, groups, tournaments
from gamehub.store.tournament_records import Stage, Tournament
from gamehub.tournaments import entries, organiser, overview, report, rulings, terms
from gamehub.tournaments.cache import Cache
from gamehub.tournaments.director import Director
from gamehub.tournaments.terms import Form
from gamehub.web.answers import HttpError, make_router, not_found, send, send_json
from gamehub.web.api.shapes import Count, Positive
from gamehub.web.bodies import Body
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes
from gamehub.web.sessions import Sessions

_ID = "<int(min=1):id>"
_LONGEST_PAGE = 500
# The step that is under way may have begun before the last match ended.
_STEPS_TO_FINISH = 3
_STAGES = Annotated[str, Meta(pattern="^({0})(,({0}))*$".format("|".join(Stage)))]


class TournamentList(Struct):
    tournaments: list[report.Heading]


class Entry(Struct):
    """One entrant's place in a tournament, which is cheap enough to poll."""

    game: str
    status: Stage
    name: str
    done: bool


class _Order(Struct, forbid_unknown_fields=True):
    """What an organiser fills in. Each action reads the fields that it needs."""

    name: str = ""
    pairing: int = 0
    since: str = ""
    reason: str = ""
    ask_first: bool = False
    """Whether to refuse a name that may be mistyped, with the question to ask."""


class TournamentRoutes(Routes):
    router = make_router()
    prefixes = ("/api/tournaments", "/data/tournaments")
    operations = (
        Operation(
            "GET",
            "/api/tournaments",
            "List the tournaments, the newest first.",
            returns=TournamentList,
            query={"game": str, "status": _STAGES, "before": Count, "limit": Positive},
        ),
        Operation(
            "GET",
            "/api/tournaments/{id}",
            "A tournament, with its standings and every pairing.",
            returns=report.Report,
            errors=(404,),
        ),
        Operation(
            "GET",
            "/api/tournaments/{id}/standings.csv",
            "A tournament's standings, for a spreadsheet.",
            returns="text/csv",
            errors=(404,),
        ),
        Operation(
            "GET",
            "/api/tournaments/{id}/entrants/{name}",
            "Whether an entrant has more to play. The name - is that of the bearer of a token.",
            returns=Entry,
            errors=(401, 403, 404),
        ),
    )

    def __init__(
        self,
        hub: Hub,
        sessions: Sessions,
        directors: Mapping[int, Director],
        poll: Callable[[], Awaitable[None]],
    ) -> None:
        self._hub = hub
        self._store = hub.store
        self._sessions = sessions
        self._directors = directors
        self._cache = Cache(hub, directors)
        self._poll = poll
        # Every coming and going has the tournament read anew.
        self._changes_of_mind = Allowances(rate=1 / 30, burst=6)

    @property
    def _now(self) -> float:
        return wall_time(self._hub.reactor)

    @router.route("/api/tournaments", methods=["GET"])
    async def listing(self, request: Request) -> bytes:
        try:
            stages = [
                Stage(word) for word in (request.text("status") or ",".join(Stage)).split(",")
            ]
        except ValueError:
            message = f"status must be some of {', '.join(Stage)}, with commas between."
            raise HttpError(HTTPStatus.BAD_REQUEST, message) from None
        limit = min(request.number("limit", least=1) or 50, _LONGEST_PAGE)
        game, before = request.choice("game", sorted(self._hub.games)), request.number("before")
        found = await request.browse(tournaments.search, stages, game, before, limit)
        return send_json(request, TournamentList([report.heading(*each) for each in found]))

    @router.route(f"/api/tournaments/{_ID}", methods=["GET"])
    async def tournament(self, request: Request, id: int) -> bytes:
        now = self._now
        body = await self._render(
            request, id, "report", lambda it: msgspec.json.encode(report.of(it, now))
        )
        return send(request, body, "application/json")

    @router.route(f"/api/tournaments/{_ID}/standings.csv", methods=["GET"])
    async def standings(self, request: Request, id: int) -> bytes:
        body = await self._render(request, id, "csv", lambda it: report.standings_csv(it).encode())
        request.setHeader("Content-Disposition", f'attachment; filename="tournament-{id}.csv"')
        return send(request, body, "text/csv; charset=utf-8")

    @router.route(f"/api/tournaments/{_ID}/entrants/<path:name>", methods=["GET"])
    async def entry(self, request: Request, id: int, name: str) -> bytes:
        tournament = await self._roll(request, id)
        # A client that is told to play before the start, or after the end, would meet a stranger.
        if tournament.stage.under_way:
            if id not in self._directors:
                await self._poll()
            if director := self._directors.get(id):
                await director.worker.settled(_STEPS_TO_FINISH)
                tournament = director.tournament
        scheme, _, token = request.header("Authorization").partition(" ")
        if name == "-" and scheme.lower() == "bearer":
            identity = await self._bearer(token.strip())
            index, name = entries.index_of(tournament, identity), identity.name
        else:
            index = entries.named(tournament, name)
        if index is None and not (tournament.takes_all_comers and name != "-"):
            raise not_found("entrant")
        done = tournament.stage.over
        if index is not None:
            name = tournament.entrants[index].name
            done |= not tournament.entrants[index].expected
        return send_json(request, Entry(tournament.game, tournament.stage, name, done))

    async def _bearer(self, token: str) -> Identity:
        try:
            return (await self._hub.accounts.by_token(token, over_http=True)).identity
        except Refused as refusal:
            if refusal.reason is not Reason.BAD_PASSWORD:
                raise
            raise HttpError(HTTPStatus.UNAUTHORIZED, str(refusal)) from None

    @router.route(f"/data/tournaments/{_ID}", methods=["GET"])
    async def page(self, request: Request, id: int) -> bytes:
        now, number, name = self._now, request.number("round", least=1), request.text("entrant")

        def draw(tournament: Tournament) -> bytes:
            entrant = None if name is None else entries.named(tournament, name)
            return msgspec.json.encode(overview.of(tournament, now, number, entrant))

        return send(
            request, await self._render(request, id, (number, name), draw), "application/json"
        )

    @router.route(f"/data/tournaments/{_ID}/me", methods=["GET"])
    async def me(self, request: Request, id: int) -> bytes:
        tournament, session = await self._roll(request, id), await self._sessions.of(request)
        identity = session.identity if session else Identity.of(Kind.GUEST, "")
        index = entries.index_of(tournament, identity)
        expected = index is not None and tournament.entrants[index].expected
        may_join = not expected and entries.may_join(tournament, identity)
        return send_json(request, {"entered": expected, "mayJoin": may_join})

    @router.route("/data/tournaments/groups", methods=["GET"])
    async def groups(self, request: Request) -> bytes:
        await self._sessions.moderator(request)
        return send_json(request, {"groups": await self._store.read(groups.every)})

    @router.route("/data/tournaments", methods=["POST"])
    async def create(self, request: Request) -> bytes:
        form, hub = request.form(Form), self._hub
        by = await self._sessions.moderator(request)

        draft = await self._draft(request, form)

        def create(connection: Connection, moderator: str, now: float) -> int:
            new = organiser.create(connection, draft, form, hub.config)
            audit.record(connection, moderator, now, "create", f"tournament {new}", "")
            return new

        return send_json(request, {"id": await hub.moderation.act(by, create, on=Target())})

    @router.route(f"/data/tournaments/{_ID}/edit", methods=["POST"])
    async def edit(self, request: Request, id: int) -> bytes:
        changes, by = request.form(dict[str, Any]), await self._sessions.moderator(request)
        draft = await self._draft(request, terms.amended(await self._roll(request, id), changes))
        return await self._act(request, by, "edit", Target(tournament=id), organiser.edit, draft)

    async def _draft(self, request: Request, form: Form) -> Tournament:
        hub = self._hub
        async with hub.browsing.turn(request.connection.address):
            return await hub.builders.run(terms.read, form, hub.games, hub.config, self._now)

    @router.route(f"/data/tournaments/{_ID}/<any(join, leave):action>", methods=["POST"])
    async def come_or_go(self, request: Request, id: int, action: str) -> bytes:
        request.check_origin()
        identity = await self._sessions.account(request)
        if not self._changes_of_mind.take(identity, self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You are joining and leaving too often.")
        await self._store.write(entries.join if action == "join" else entries.leave, id, identity)
        await self._poll()
        return send_json(request, {})

    @router.route(f"/data/tournaments/{_ID}/<action>", methods=["POST"])
    async def organise(self, request: Request, id: int, action: str) -> bytes:
        order = request.form(_Order)
        by = await self._sessions.moderator(request)
        name, reason, config = order.name, order.reason, self._hub.config
        whole = Target(tournament=id)
        pairing = whole._replace(pairing=order.pairing)
        deeds: dict[str, tuple[Any, ...]] = {
            **{verb: (whole, query) for verb, query in organiser.ACTIONS.items()},
            "admit": (whole._replace(admitted=name, erased=name), entries.admit, name, config),
            "withdraw": (whole._replace(withdrawn=name), entries.withdraw, name),
            "strike": (whole._replace(erased=name), entries.strike, name),
            "disqualify": (whole._replace(erased=name), rulings.disqualify, name),
            "replay": (pairing, rulings.replay, order.pairing),
            "forfeits": (whole._replace(forfeits=True), rulings.replay_forfeits, order.since),
            "result": (pairing, rulings.set_result, order.pairing, name),
        }
        if action not in deeds:
            raise not_found("action")
        if order.ask_first and (doubt := await self._store.read(entries.doubt, id, name, config)):
            return send_json(request, {"doubt": doubt})
        with_reason = () if action in organiser.ACTIONS else (reason,)
        return await self._act(request, by, action, *deeds[action], *with_reason)

    async def _act(
        self,
        request: Request,
        by: Identity,
        action: str,
        target: Target,
        query: Callable[..., str | None],
        *values: object,
    ) -> bytes:
        def act(connection: Connection, moderator: str, now: float) -> None:
            done = query(connection, target.tournament, *values, now) or ""
            audit.record(
                connection, moderator, now, action, f"tournament {target.tournament}", done
            )

        await self._hub.moderation.act(by, act, on=target)
        await self._poll()
        return send_json(request, {})

    async def _roll(self, request: Request, id: int) -> Tournament:
        if (found := await self._cache.roll(request.connection.address, id)) is None:
            raise not_found("tournament")
        return found

    async def _render(
        self, request: Request, id: int, kind: object, draw: Callable[[Tournament], bytes]
    ) -> Body:
        if (body := await self._cache.render(request.connection.address, id, kind, draw)) is None:
            raise not_found("tournament")
        return body
