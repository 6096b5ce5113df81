"""The public HTTP interface, which only reads."""

from http import HTTPStatus

from sqlalchemy import Connection

from gamehub import __version__
from gamehub.hub import replay
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IGame
from gamehub.parts import load_part
from gamehub.store import history, ratings
from gamehub.store.records import Standing, Status
from gamehub.web.answers import HttpError, make_router, not_found, send, send_json
from gamehub.web.api.metrics import Metrics, census
from gamehub.web.live.replays import Replays
from gamehub.web.request import Request

MATCH_ID = "<int(min=1):match_id>"

_LONGEST_PAGE = 500


def standing_json(standing: Standing) -> JSON:
    return {
        "name": standing.player.name,
        "rating": standing.rating,
        "matches": standing.matches,
        "verified": standing.player.verified,
        "wins": standing.wins,
        "draws": standing.draws,
        "losses": standing.losses,
    }


class Api:
    router = make_router()

    def __init__(self, hub: Hub, metrics: Metrics, replays: Replays) -> None:
        self._hub = hub
        self._metrics = metrics
        self._replays = replays

    @router.route("/healthz", methods=["GET"])
    def health(self, request: Request) -> bytes:
        checks = self._hub.health.items()
        faults = [f"{name}: {fault}\n" for name, check in checks if (fault := check())]
        if faults:
            request.setResponseCode(HTTPStatus.SERVICE_UNAVAILABLE)
        return send(request, ("".join(faults) or "ok\n").encode(), "text/plain; charset=utf-8")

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
        status = _choice(request, "status", [each.value for each in Status])
        found = await self._hub.store.read(
            history.search,
            game=_choice(request, "game", sorted(self._hub.games)),
            status=Status(status) if status else None,
            name=request.text("player"),
            before=request.number("before"),
            limit=_limit(request, 50),
        )
        return send_json(request, {"matches": [match.to_json() for match in found]})

    @router.route(f"/api/matches/{MATCH_ID}", methods=["GET"])
    async def match(self, request: Request, match_id: int) -> bytes:
        found = await self._hub.store.read(history.load, match_id)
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
        async with self._replays.lock:
            data = await self._hub.store.read(_download, rules, match_id, word, count)
        if data is None:
            raise not_found(f"match of {rules.title}")
        return send(request, data, "application/octet-stream")

    @router.route("/api/leaderboard/<game>", methods=["GET"])
    async def leaderboard(self, request: Request, game: str) -> bytes:
        if game not in self._hub.games:
            raise not_found("game")
        limit, offset = _limit(request, 100), min(request.number("offset") or 0, history.LARGEST_ID)
        found = await self._hub.store.read(ratings.leaderboard, game, limit, offset)
        return send_json(request, {"players": [standing_json(standing) for standing in found]})


def _download(
    connection: Connection, game: IGame, match_id: int, word: str, count: int | None
) -> bytes | None:
    """Return what one of a game's own routes makes of a match after ``count`` steps."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != game.name:
        return None
    match, steps = found[0], found[1][:count]
    state = replay.last_state(game, match.options, steps)
    return bytes(load_part(game, "routes")[word]([step.move for step in steps], state))


def _choice(request: Request, name: str, allowed: list[str]) -> str | None:
    value = request.text(name)
    if value is not None and value not in allowed:
        raise HttpError(HTTPStatus.BAD_REQUEST, f"{name} must be one of {', '.join(allowed)}.")
    return value


def _limit(request: Request, default: int) -> int:
    return min(request.number("limit", least=1) or default, _LONGEST_PAGE)
