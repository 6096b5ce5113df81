"""Matches as files: one record, or all of a player's or a group's as a stream."""

from collections import Counter
from collections.abc import AsyncIterator, Mapping
from http import HTTPStatus

import msgspec
from sqlalchemy import Connection

from gamehub.bots.records import Record, record
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.hub.service import Hub
from gamehub.interfaces import IGame
from gamehub.store import exports, groups, history
from gamehub.web.answers import HttpError, make_router, not_found, send
from gamehub.web.api import shapes
from gamehub.web.api.routes import MATCH_ID
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes

STREAMS_PER_ADDRESS = 2

_JSON_LINES = "application/jsonl"
_IDS_AT_ONCE = 5000
_MATCHES_AT_ONCE = 20


class RecordRoutes(Routes):
    router = make_router()
    prefixes = ("/api/matches/*/record", "/api/records")
    operations = (
        Operation(
            "GET",
            "/api/matches/{id}/record",
            "A match in its game's notation, or else as JSON.",
            (shapes.WholeMatch, "*/*"),
            (404,),
        ),
        Operation(
            "GET",
            "/api/records",
            "All the matches of a player or a group, one on a line. One of the two is needed.",
            _JSON_LINES,
            (404, 429),
            query={"player": str, "group": str, "game": str, "before": shapes.Count},
        ),
    )

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._streams: Counter[str | None] = Counter()

    @router.route(f"/api/matches/{MATCH_ID}/record", methods=["GET"])
    async def record(self, request: Request, match_id: int) -> bytes:
        found = await request.browse(_record, self._hub.games, match_id)
        if found is None:
            raise not_found("match")
        game, made = found
        _name_file(request, f"{game}-{match_id}.{made.extension}")
        return send(request, made.text.encode(), made.media_type)

    @router.route("/api/records", methods=["GET"])
    async def records(self, request: Request) -> bytes:
        name, group = request.text("player"), request.text("group")
        game, before = request.choice("game", sorted(self._hub.games)), request.number("before")
        if name is None and group is None:
            raise HttpError(HTTPStatus.BAD_REQUEST, "Say whose: ?player=NAME or ?group=NAME.")
        if group is not None and await request.browse(groups.find, group) is None:
            raise not_found("group")
        source = origin(request.connection.address)
        if self._streams[source] >= STREAMS_PER_ADDRESS:
            raise Refused(Reason.RATE_LIMITED, "Wait for your other downloads to end.")
        request.setHeader("Content-Type", _JSON_LINES)
        _name_file(request, "matches.jsonl")
        self._streams[source] += 1
        try:
            await request.stream(self._pages(request, name, group, game, before))
        finally:
            self._streams -= Counter([source])
        return b""

    async def _pages(
        self,
        request: Request,
        name: str | None,
        group: str | None,
        game: str | None,
        before: int | None,
    ) -> AsyncIterator[bytes]:
        before = history.LARGEST_ID if before is None else before
        while ids := await request.browse(
            exports.match_ids, name=name, group=group, game=game, before=before, limit=_IDS_AT_ONCE
        ):
            before = ids[-1]
            for start in range(0, len(ids), _MATCHES_AT_ONCE):
                some = ids[start : start + _MATCHES_AT_ONCE]
                yield await request.browse(_lines, self._hub.games, some)


def _name_file(request: Request, name: str) -> None:
    request.setHeader("Content-Disposition", f'attachment; filename="{name}"')


def _record(
    connection: Connection, games: Mapping[str, IGame], match_id: int
) -> tuple[str, Record] | None:
    if (found := history.load(connection, match_id)) is None:
        return None
    return found[0].game, record(games.get(found[0].game), *found)


def _lines(connection: Connection, games: Mapping[str, IGame], ids: list[int]) -> bytes:
    lines = []
    for match, steps in filter(None, (history.load(connection, each) for each in ids)):
        made = record(games.get(match.game), match, steps)
        text = None if made.extension == "json" else made.text.rstrip("\n")
        lines.append(match.to_json(steps) | {"record": text})
    return msgspec.json.Encoder().encode_lines(lines)
