"""The site itself: its files, and the data that only its own scripts ask for."""

from hashlib import sha256
from http import HTTPStatus
from importlib.resources import files
from pathlib import Path

from sqlalchemy import Connection
from twisted.web.http import CACHED

from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.names import HOUSE_BOTS, Identity, Kind, fold, is_guest_name
from gamehub.parts import parts_of
from gamehub.store import accounts, history, ratings
from gamehub.store.records import Standing, Status
from gamehub.web.answers import make_router, not_found, send, send_json
from gamehub.web.api.routes import MATCH_ID, standing_json
from gamehub.web.live.messages import person
from gamehub.web.live.replays import Replays
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import Request

_STATIC = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_CHARTED_MATCHES = 100


class Pages:
    router = make_router()

    def __init__(self, hub: Hub, replays: Replays, visitors: Visitors | None = None) -> None:
        self._visitors = visitors
        self._hub = hub
        self._replays = replays
        # They are small, and from memory the reactor never waits for a disk.
        self._files = _read_files(_STATIC, "")
        for name, game in hub.games.items():
            if (parts := parts_of(game)).static:
                folder = Path(str(files(parts.package) / parts.static))
                self._files |= _read_files(folder, f"games/{name}/")
        self._etag = f'W/"{sha256(b"".join(self._files.values())).hexdigest()[:20]}"'.encode()

    @router.route("/", methods=["GET"])
    @router.route(
        "/<any(account, player, leaderboard, tournaments, moderation):page>", methods=["GET"]
    )
    @router.route(
        "/<any(games, learn, matches, leaderboard, tournaments, groups):page>/<subject>",
        methods=["GET"],
    )
    def page(self, request: Request, page: str = "", subject: str = "") -> bytes:
        return self._file(request, "index.html")

    @router.route("/<path:path>", methods=["GET"])
    def elsewhere(self, request: Request, path: str) -> bytes:
        request.setResponseCode(HTTPStatus.NOT_FOUND)
        return send(request, self._files["index.html"], "text/html; charset=utf-8")

    @router.route("/static/<path:name>", methods=["GET"])
    def static(self, request: Request, name: str) -> bytes:
        return self._file(request, name)

    @router.route(f"/data/replay/{MATCH_ID}/<int:page>", methods=["GET"])
    async def replay(self, request: Request, match_id: int, page: int) -> bytes:
        frames = await self._replays.page(match_id, page)
        if frames is None:
            raise not_found("match")
        return send_json(request, frames)

    @router.route("/data/player", methods=["GET"])
    async def player(self, request: Request) -> bytes:
        return send_json(request, await self._hub.store.read(_profile, request.text("name") or ""))

    def _file(self, request: Request, name: str) -> bytes:
        if name not in self._files:
            raise not_found("file")
        request.setHeader("Cache-Control", "no-cache")
        if request.setETag(self._etag) is CACHED:
            return b""
        return send(request, self._files[name], f"{_TYPES[Path(name).suffix]}; charset=utf-8")


def _read_files(folder: Path, prefix: str) -> dict[str, bytes]:
    return {
        prefix + path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.suffix in _TYPES
    }


def _profile(connection: Connection, name: str) -> JSON:
    account = accounts.find(connection, name)
    standings = ratings.standings(connection, name)
    bots = (Identity.of(Kind.BOT, bot) for bot in HOUSE_BOTS if fold(bot) == fold(name))
    stranger = Identity.of(Kind.GUEST if is_guest_name(name) else Kind.UNVERIFIED, name)
    rated = standings[0].player if standings else stranger
    return person(account.identity if account else next(bots, rated)) | {
        "standings": [
            standing_json(each) | {"game": each.game, "chart": _chart(connection, each)}
            for each in standings
        ],
    }


def _chart(connection: Connection, standing: Standing) -> list[int]:
    """Return the rating after each of the latest rated matches, the earliest first."""
    found = history.search(
        connection,
        game=standing.game,
        status=Status.FINISHED,
        owners=[standing.player.owner],
        limit=_CHARTED_MATCHES,
    )
    return [
        rating
        for match in sorted(found, key=lambda match: (match.ended, match.id))
        for player, rating in zip(match.players, match.ratings, strict=True)
        if player.owner == standing.player.owner and rating is not None
    ]
