"""The public routes that read matches, ratings and the hub's figures."""

from functools import cached_property
from http import HTTPStatus

import msgspec
from sqlalchemy import Connection

from gamehub import __version__
from gamehub.edge.failover import is_active
from gamehub.hub import replay
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IGame
from gamehub.parts import load_part
from gamehub.store import groups, history, ratings, schema
from gamehub.store.records import Standing, Status
from gamehub.web.answers import make_router, not_found, send, send_json, set_status
from gamehub.web.api import shapes
from gamehub.web.api.metrics import Metrics, census
from gamehub.web.api.openapi import describe
from gamehub.web.api.shapes import Count, Positive
from gamehub.web.bodies import Body
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes, Site

MATCH_ID = "<int(min=1):match_id>"

_LONGEST_PAGE = 500


def standing_json(standing: Standing) -> JSON:
    return {
        "name": standing.player.name,
        "rating": standing.rating,
        "provisional": standing.provisional,
        "matches": standing.matches,
        "verified": standing.player.verified,
        "wins": standing.wins,
        "draws": standing.draws,
        "losses": standing.losses,
    }


def find_game(hub: Hub, name: str) -> IGame:
    if name not in hub.games:
        raise not_found("game", f"The games are {', '.join(sorted(hub.games))}.")
    return hub.games[name]


_OPERATIONS = (
    Operation("GET", "/api/openapi.json", "This description.", dict),
    Operation("GET", "/healthz", "Whether the hub is well.", "text/plain", (503,)),
    Operation("GET", "/healthz/active", "Whether it is not a standby.", "text/plain", (404,)),
    Operation("GET", "/metrics", "Figures for Prometheus.", "text/plain"),
    Operation("GET", "/api/status", "What each game has now.", shapes.HubStatus),
    Operation(
        "GET",
        "/api/matches",
        "List matches, the newest first.",
        shapes.Matches,
        query={"game": str, "player": str, "status": Status, "before": Count, "limit": Positive},
    ),
    Operation("GET", "/api/matches/{id}", "A match and its moves.", shapes.WholeMatch, (404,)),
    Operation(
        "GET",
        "/api/leaderboard/{game}",
        "List ratings: the sure ones first, then the best.",
        shapes.Leaderboard,
        (404,),
        query={"group": str, "limit": Positive, "offset": Count},
    ),
    Operation("GET", "/api/groups/{group}", "A group's members.", shapes.Group, (404,)),
)


class Api(Routes):
    router = make_router()
    prefixes = ("/api", "/healthz", "/metrics")

    def __init__(self, hub: Hub, metrics: Metrics, site: Site) -> None:
        self.operations = _OPERATIONS + tuple(
            Operation(
                "GET",
                f"/api/matches/{{id}}/{name}/{word}",
                f"A download of {game.title}'s own.",
                "application/octet-stream",
                (404,),
                query={"steps": Count},
            )
            for name, game in hub.games.items()
            for word in load_part(game, "routes", {})
        )
        self._hub = hub
        self._site = site
        self._metrics = metrics

    @router.route("/api/openapi.json", methods=["GET"])
    def description(self, request: Request) -> bytes:
        return send(request, self._description, "application/json")

    @cached_property
    def _description(self) -> Body:
        operations = [each for routes in self._site.routes for each in routes.operations]
        return Body(msgspec.json.encode(describe(operations, self._hub.games)))

    @router.route("/healthz", methods=["GET"])
    def health(self, request: Request) -> bytes:
        checks = self._hub.health.items()
        faults = [f"{name}: {fault}\n" for name, check in checks if (fault := check())]
        if faults:
            set_status(request, HTTPStatus.SERVICE_UNAVAILABLE)
        return send(request, ("".join(faults) or "ok\n").encode(), "text/plain; charset=utf-8")

    @router.route("/healthz/active", methods=["GET"])
    def active(self, request: Request) -> bytes:
        if is_active(self._hub):
            return send(request, b"active\n", "text/plain; charset=utf-8")
        request.setResponseCode(HTTPStatus.NOT_FOUND)
        return send(request, b"standing by\n", "text/plain; charset=utf-8")

    @router.route("/metrics", methods=["GET"])
    def metrics(self, request: Request) -> bytes:
        return send(request, self._metrics.render(), "text/plain; version=0.0.4; charset=utf-8")

    @router.route("/api/status", methods=["GET"])
    def status(self, request: Request) -> bytes:
        games, connections = census(self._hub), self._hub.admission.connections
        status = {"version": __version__, "games": games, "connections": connections}
        return send_json(request, status)

    @router.route("/api/matches", methods=["GET"])
    async def matches(self, request: Request) -> bytes:
        status = request.choice("status", [each.value for each in Status])
        found = await request.browse(
            history.search,
            game=request.choice("game", sorted(self._hub.games)),
            status=Status(status) if status else None,
            name=request.text("player"),
            before=request.number("before"),
            limit=_limit(request, 50),
        )
        return send_json(request, {"matches": [match.to_json() for match in found]})

    @router.route(f"/api/matches/{MATCH_ID}", methods=["GET"])
    async def match(self, request: Request, match_id: int) -> bytes:
        found = await request.browse(history.load, match_id)
        if found is None:
            raise not_found("match")
        match, steps = found
        return send_json(request, match.to_json(steps))

    @router.route(f"/api/matches/{MATCH_ID}/<game>/<word>", methods=["GET"])
    async def download(self, request: Request, match_id: int, game: str, word: str) -> bytes:
        rules = self._hub.games.get(game)
        if rules is None or word not in load_part(rules, "routes", {}):
            raise not_found("download")
        count = request.number("steps")
        data = await request.browse(_download, rules, match_id, word, count)
        if data is None:
            raise not_found(f"match of {rules.title}")
        return send(request, data, "application/octet-stream")

    @router.route("/api/leaderboard/<game>", methods=["GET"])
    async def leaderboard(self, request: Request, game: str) -> bytes:
        find_game(self._hub, game)
        limit, offset = _limit(request, 100), min(request.number("offset") or 0, history.LARGEST_ID)
        found = await request.browse(_leaderboard, game, limit, offset, request.text("group"))
        if found is None:
            raise not_found("group")
        return send_json(request, {"players": [standing_json(standing) for standing in found]})

    @router.route("/api/groups/<group>", methods=["GET"])
    async def group(self, request: Request, group: str) -> bytes:
        if (found := await request.browse(_group, group)) is None:
            raise not_found("group")
        return send_json(request, found)


def _leaderboard(
    connection: Connection, game: str, limit: int, offset: int, group: str | None
) -> list[Standing] | None:
    if group is None:
        return ratings.leaderboard(connection, game, limit, offset)
    if groups.find(connection, group) is None:
        return None
    where = [schema.ratings.c.owner.in_(groups.owners(group))]
    return ratings.leaderboard(connection, game, limit, offset, where)


def _group(connection: Connection, group: str) -> shapes.Group | None:
    if (name := groups.find(connection, group)) is None:
        return None
    return {"name": name, "members": [each.name for each in groups.members(connection, name)]}


def _download(
    connection: Connection, game: IGame, match_id: int, word: str, count: int | None
) -> bytes | None:
    """Return what one of a game's own routes makes of a match after ``count`` steps."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != game.name:
        return None
    match, steps = found[0], found[1][:count]
    state = replay.last_state(game, match.options, steps)
    moves = [step.move for step in steps]
    if match.status is Status.INTERRUPTED and len(steps) == len(found[1]):
        # As after a departure, a None marks the end.
        moves.append(None)
    return bytes(load_part(game, "routes")[word](moves, state))


def _limit(request: Request, default: int) -> int:
    return min(request.number("limit", least=1) or default, _LONGEST_PAGE)
