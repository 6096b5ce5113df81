"""The site itself: its files, and the data that only its own scripts ask for."""

from hashlib import sha256
from http import HTTPStatus
from importlib.resources import files
from itertools import chain
from pathlib import Path

from sqlalchemy import Connection
from twisted.web.http import CACHED

from gamehub.foundation.names import Identity, Kind, is_guest_name
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.parts import parts_of
from gamehub.store import accounts, history, ratings, versions
from gamehub.store.records import Standing, Status
from gamehub.web.answers import make_router, not_found, send, send_json
from gamehub.web.api.routes import MATCH_ID, standing_json
from gamehub.web.bodies import Body
from gamehub.web.live.messages import person
from gamehub.web.live.replays import Replays
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import Request
from gamehub.web.spotlight import Spotlight, match_ratings

_STATIC = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_CHARTED_MATCHES = 100
# One more than a page shows, so that it knows whether there are older ones.
_LISTED_MATCHES = 21


class Pages:
    router = make_router()

    def __init__(self, hub: Hub, replays: Replays, visitors: Visitors) -> None:
        self._hub = hub
        self._replays = replays
        self._visitors = visitors
        self._spotlight = Spotlight(hub, visitors)
        # They are small, and from memory the reactor never waits for a disk.
        self._files = _read_files(_STATIC, "")
        for name, game in hub.games.items():
            if (parts := parts_of(game)).static:
                folder = Path(str(files(parts.package) / parts.static))
                self._files |= _read_files(folder, f"games/{name}/")
        digest = sha256(b"".join(each.plain for each in self._files.values())).hexdigest()
        self._etag = f'W/"{digest[:20]}"'.encode()

    @router.route("/", methods=["GET"])
    @router.route(
        "/<any(account, assignments, bots, mail, player, leaderboard, tournaments, moderation)"
        ":page>",
        methods=["GET"],
    )
    @router.route(
        "/<any(assignments, games, learn, matches, leaderboard, tournaments, groups):page>"
        "/<subject>",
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
        frames = await request.browse(self._replays.page, match_id, page)
        if frames is None:
            raise not_found("match")
        return send_json(request, frames)

    @router.route("/data/player", methods=["GET"])
    async def player(self, request: Request) -> bytes:
        name = request.text("name") or ""
        players = (
            each.identity for lobby in self._hub.lobbies for each in lobby.players.alike(name)
        )
        present = chain(players, (each.identity for each in self._visitors))
        found = next((each for each in present if each.answers_to(name)), None)
        return send_json(request, await request.browse(_profile, name, found))

    @router.route("/data/player/matches", methods=["GET"])
    async def matches(self, request: Request) -> bytes:
        name, before = request.text("name") or "", request.number("before")
        return send_json(request, {"matches": await request.browse(_matches, name, before)})

    @router.route("/data/front", methods=["GET"])
    async def front(self, request: Request) -> bytes:
        return send_json(request, await self._spotlight.front())

    @router.route(f"/data/position/{MATCH_ID}", methods=["GET"])
    async def position(self, request: Request, match_id: int) -> bytes:
        room = self._hub.rooms.get(match_id)
        if room is None:
            async with request.browsing_turn():
                room = await self._hub.days.load(match_id)
        return send_json(request, self._spotlight.position(room) if room and room.live else None)

    @router.route(f"/data/ratings/match/{MATCH_ID}", methods=["GET"])
    async def match_ratings(self, request: Request, match_id: int) -> bytes:
        return send_json(request, await request.browse(match_ratings, match_id))

    @router.route("/data/ratings/lobby/<game>", methods=["GET"])
    async def lobby_ratings(self, request: Request, game: str) -> bytes:
        if game not in self._hub.games:
            raise not_found("game")
        async with request.browsing_turn():
            return send_json(request, await self._spotlight.lobby_ratings(game))

    def _file(self, request: Request, name: str) -> bytes:
        if name not in self._files:
            raise not_found("file")
        request.setHeader("Cache-Control", "no-cache")
        if request.setETag(self._etag) is CACHED:
            return b""
        return send(request, self._files[name], f"{_TYPES[Path(name).suffix]}; charset=utf-8")


def _read_files(folder: Path, prefix: str) -> dict[str, Body]:
    return {
        prefix + path.relative_to(folder).as_posix(): Body(path.read_bytes())
        for path in folder.rglob("*")
        if path.suffix in _TYPES
    }


def _owner(connection: Connection, name: str) -> Identity | None:
    account = accounts.find(connection, name)
    return versions.bot_named(connection, name) or (account and account.identity)


def _profile(connection: Connection, name: str, present: Identity | None) -> JSON:
    """Return None for a name that is nobody's."""
    if not (present or accounts.is_known(connection, name)):
        return None
    bot = present if present and present.is_bot else None
    account = _owner(connection, name)
    standings = ratings.standings(connection, name)
    stranger = Identity.of(Kind.GUEST if is_guest_name(name) else Kind.UNVERIFIED, name)
    rated = standings[0].player if standings else stranger
    return person(account or bot or rated) | {
        "standings": [
            standing_json(each) | {"game": each.game, "chart": _chart(connection, each)}
            for each in standings
        ],
    }


def _matches(connection: Connection, name: str, before: int | None) -> list[JSON]:
    """An account's page has none of the matches that others once played under its name."""
    account = _owner(connection, name)
    found = history.search(
        connection,
        name=None if account else name,
        owners=[account.owner] if account else [],
        before=before,
        limit=_LISTED_MATCHES,
    )
    return [match.to_json() for match in found]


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
