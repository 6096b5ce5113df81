"""An author's bots over HTTP: under ``/api`` by a token, and under ``/data`` for the pages."""

from http import HTTPStatus
from urllib.parse import quote

import msgspec
from msgspec import Struct
from sqlalchemy import Connection
from twisted.internet.task import deferLater

from gamehub.bots import bundle
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timing import wall_time
from gamehub.hosting import results, uploads
from gamehub.hosting.bots import NO_RUNNER, HostedBots
from gamehub.hosting.settings import Settings
from gamehub.hosting.tasks import MatchTask
from gamehub.hub.rates import Attempts
from gamehub.hub.service import Hub
from gamehub.store import accounts, history, tokens, versions
from gamehub.store.records import timestamp
from gamehub.store.versions import Readiness, Version
from gamehub.web import cors
from gamehub.web.answers import make_router, not_found, send, send_json
from gamehub.web.api.routes import MATCH_ID, find_game
from gamehub.web.bearers import Bearers
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes
from gamehub.web.sessions import Sessions

CHANGES_AN_HOUR = 30
"""Of one account: uploads, goings back and comparisons."""

_BOTS = "/<any(api, data):_>/bots/<game>"
_VERSION = "<int(min=1):number>"
_LISTED_VERSIONS = 100
_LOG_PATIENCE = 3


class BotVersion(Struct):
    """The latest version that is ready is the one that is playing."""

    version: int
    status: Readiness
    playing: bool
    file: str
    size: int
    created: str
    author: str
    kept: bool


class LoggedBotVersion(BotVersion):
    """The log is that of its build and its test. The note says why a test has to wait."""

    log: str
    note: str | None


class BotVersions(Struct):
    """The newest is last."""

    name: str
    versions: list[BotVersion]
    note: str | None


class _Rival(Struct):
    against: int


class BotRoutes(Routes):
    """An organiser may add ``?bot=NAME`` to whatever only reads."""

    router = make_router()
    prefixes = ("/api/bots", "/data/bots", "/data/hosted", "/api/matches/*/log", "/data/matches")
    largest_body = bundle.LARGEST
    operations = (
        Operation(
            "POST",
            "/api/bots/{game}",
            "Hand in a version of your bot: one source file, or a zip.",
            LoggedBotVersion,
            (404, 409),
            query={"name": str},
            body="application/octet-stream",
            token=True,
            status=202,
        ),
        Operation(
            "GET", "/api/bots/{game}", "Your bot's versions.", BotVersions, (404,), token=True
        ),
        Operation(
            "GET",
            "/api/bots/{game}/{version}",
            "One version.",
            LoggedBotVersion,
            (404,),
            token=True,
        ),
        Operation(
            "GET",
            "/api/matches/{id}/log",
            "What your bot printed in a match, and why it lost if it failed.",
            "text/plain",
            (404,),
            token=True,
        ),
    )

    def __init__(self, hub: Hub, settings: Settings, bots: HostedBots, sessions: Sessions) -> None:
        self._hub = hub
        self._settings = settings
        self._bots = bots
        self._sessions = sessions
        self._bearers = Bearers(hub)
        self._changes = Attempts(CHANGES_AN_HOUR, 3600)

    @router.route(_BOTS, methods=["POST"])
    async def upload(self, request: Request, _: str, game: str) -> bytes:
        hub, me = self._hub, await self._author(request)
        rules, name, source = find_game(hub, game), request.text("name"), request.content.getvalue()
        async with request.browsing_turn():
            upload = await hub.builders.run(uploads.examine, rules, name or "", source)
        self._count_change(me)
        new = await hub.store.write(versions.add, me, game, upload, wall_time(hub.reactor))
        await hub.moderation.refresh()
        request.setResponseCode(HTTPStatus.ACCEPTED)
        return send_json(request, self._logged(new, [new], ""))

    @router.route(_BOTS, methods=["GET"])
    async def listing(self, request: Request, _: str, game: str) -> bytes:
        bot, own = await self._versions(request, game)
        listed = [_facts(each, own) for each in own[-_LISTED_VERSIONS:]]
        return send_json(request, BotVersions(bot.name, listed, self._note(game)))

    @router.route(f"{_BOTS}/{_VERSION}", methods=["GET"])
    async def version(self, request: Request, _: str, game: str, number: int) -> bytes:
        own = (await self._versions(request, game))[1]
        version = _numbered(own, number)
        return send_json(
            request, self._logged(version, own, await request.browse(versions.log, version))
        )

    @router.route(f"/data/bots/<game>/{_VERSION}/source", methods=["GET"])
    async def source(self, request: Request, game: str, number: int) -> bytes:
        version = _numbered((await self._versions(request, game))[1], number)
        if (contents := await request.browse(versions.source, version)) is None:
            raise not_found("source", "Only the latest versions are kept.")
        request.setHeader(
            "Content-Disposition", f"attachment; filename*=UTF-8''{quote(version.file)}"
        )
        return send(request, contents, "application/octet-stream")

    @router.route(f"/data/bots/<game>/{_VERSION}/results", methods=["GET"])
    async def results(self, request: Request, game: str, number: int) -> bytes:
        version = _numbered((await self._versions(request, game))[1], number)
        records, played = await request.browse(results.of, version)
        comparison = await request.browse(results.comparison, version)
        return send_json(request, {"records": records, "matches": played, "comparison": comparison})

    @router.route(f"/data/bots/<game>/{_VERSION}/restore", methods=["POST"])
    async def restore(self, request: Request, game: str, number: int) -> bytes:
        hub, me = self._hub, await self._author(request)
        old = _numbered((await self._versions(request, game))[1], number)
        self._count_change(me)
        new = await hub.store.write(versions.restore, me, old, wall_time(hub.reactor))
        await hub.moderation.refresh()
        return send_json(request, {"version": new.number})

    @router.route(f"/data/bots/<game>/{_VERSION}/compare", methods=["POST"])
    async def compare(self, request: Request, game: str, number: int) -> bytes:
        hub, me = self._hub, await self._author(request)
        own = (await self._versions(request, game))[1]
        new, old = _numbered(own, number), _numbered(own, request.form(_Rival).against)
        if new is old or not (new.playable and old.playable):
            raise Refused(Reason.BAD_OPTIONS, "Choose two versions that are ready.")
        self._count_change(me)
        async with request.browsing_turn():
            terms = await hub.builders.run(results.comparison_terms, hub.games[game], new, old)
        await hub.store.write(results.compare, terms, new, old, wall_time(hub.reactor))
        return send_json(request, {})

    @router.route("/data/bots", methods=["GET"])
    async def overview(self, request: Request) -> bytes:
        me = await self._sessions.account(request)
        bot = await request.browse(_subject, me, request.text("bot"))
        own = await request.browse(versions.every, bot.owner)
        obstacle = await request.browse(uploads.obstacle, self._settings, me)
        games = [each.game for each in sorted(own, key=lambda each: -each.created)]
        return send_json(
            request, {"name": bot.name, "obstacle": obstacle, "games": [*dict.fromkeys(games)]}
        )

    @router.route("/data/hosted/<game>", methods=["GET"])
    def hosted(self, request: Request, game: str) -> bytes:
        names = (each.name for key, each in self._bots.listed.items() if key[0] == game)
        return send_json(request, {"names": sorted(names, key=str.lower), "note": self._note(game)})

    @router.route(f"/<any(api, data):_>/matches/{MATCH_ID}/log", methods=["GET"])
    async def log(self, request: Request, _: str, match_id: int) -> bytes:
        me, reactor = await self._caller(request), self._hub.reactor
        # A log comes a moment after its match's end.
        deadline = reactor.seconds() + _LOG_PATIENCE
        while self._awaits_log(match_id) and reactor.seconds() < deadline:
            await deferLater(reactor, 0.1)
        text = await request.browse(_match_log, me, match_id, request.text("bot"))
        if not cors.is_public(request.path):
            return send_json(request, {"log": text})
        return send(request, text.encode(), "text/plain; charset=utf-8")

    def _awaits_log(self, match_id: int) -> bool:
        held = (t for each in self._bots.dispatcher.runners.values() for t in each.tasks.values())
        return any(isinstance(t, MatchTask) and t.room.id == match_id and t.over for t in held)

    async def _caller(self, request: Request) -> Identity:
        if not cors.is_public(request.path):
            return await self._sessions.account(request)
        login = await self._bearers.authorize(request)
        if not await self._hub.store.read(tokens.may_submit, login):
            message = "That token can only play. Make one that can submit, on the account page."
            raise Refused(Reason.FORBIDDEN, message)
        return login.identity

    async def _author(self, request: Request) -> Identity:
        """Return the caller, who is about to change its own bot."""
        if not cors.is_public(request.path):
            request.check_origin()
        me = await self._caller(request)
        if request.text("bot"):
            raise Refused(Reason.FORBIDDEN, "Only its author can change a bot.")
        if obstacle := await self._hub.store.read(uploads.obstacle, self._settings, me):
            raise Refused(Reason.FORBIDDEN, obstacle)
        return me

    def _count_change(self, me: Identity) -> None:
        if not self._changes.take(me.owner, self._hub.reactor.seconds()):
            message = f"You can hand in or compare {CHANGES_AN_HOUR} versions an hour; try later."
            raise Refused(Reason.RATE_LIMITED, message)

    async def _versions(self, request: Request, game: str) -> tuple[Identity, list[Version]]:
        me = await self._caller(request)
        find_game(self._hub, game)
        bot = await request.browse(_subject, me, request.text("bot"))
        return bot, await request.browse(versions.of, bot, game)

    def _note(self, game: str) -> str | None:
        return None if self._bots.capacity(game) else NO_RUNNER

    def _logged(self, version: Version, own: list[Version], log: str) -> LoggedBotVersion:
        facts = msgspec.structs.asdict(_facts(version, own))
        note = self._note(version.game) if version.status is Readiness.TESTING else None
        return LoggedBotVersion(**facts, log=log, note=note)


def _facts(it: Version, own: list[Version]) -> BotVersion:
    playing = it is next((each for each in reversed(own) if each.playable), None)
    created = timestamp(it.created)
    return BotVersion(it.number, it.status, playing, it.file, it.size, created, it.author, it.kept)


def _numbered(own: list[Version], number: int) -> Version:
    if (found := next((each for each in own if each.number == number), None)) is None:
        raise not_found("version")
    return found


def _subject(connection: Connection, me: Identity, name: str | None) -> Identity:
    """Return the caller's own bot, or the one that an organiser names."""
    own = versions.bot_of(connection, me)
    if name is None or own.answers_to(name):
        return own
    if not accounts.is_moderator(connection, me):
        raise Refused(Reason.FORBIDDEN, "Only its author and the organisers can look into a bot.")
    if (bot := versions.bot_named(connection, name)) is None:
        raise not_found("bot")
    return bot


def _match_log(connection: Connection, me: Identity, match_id: int, name: str | None) -> str:
    """An organiser whose own bot did not play is given the logs of all that did."""
    if (found := history.load(connection, match_id)) is None:
        raise not_found("match")
    hosted = {n: each for n, each in enumerate(found[0].players) if each.kind is Kind.HOSTED}
    bot = _subject(connection, me, name)
    seats = {seat: each for seat, each in hosted.items() if each == bot}
    if not seats and name is None and accounts.is_moderator(connection, me):
        seats = hosted
    if not seats:
        raise Refused(Reason.FORBIDDEN, f"{bot.name} did not play in that match.")
    parts = []
    for seat, each in seats.items():
        if len(seats) > 1:
            parts.append(f"--- Seat {seat}: {each.name}, version {each.version} ---\n")
        parts.append(versions.match_log(connection, each, match_id, seat) or "")
    return "".join(parts)
