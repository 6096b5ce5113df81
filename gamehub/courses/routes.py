"""Assignments over HTTP. A member is shown its own line, and an organiser everybody's."""

from collections.abc import AsyncIterator, Callable
from typing import Any

from msgspec import Struct
from sqlalchemy import Connection

from gamehub.courses import export, sheet, terms
from gamehub.courses.classlists.records import LARGEST_FILE
from gamehub.courses.group_routes import class_list
from gamehub.courses.sheet import Line, PublishedAssignment
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timing import wall_time
from gamehub.hosting.bots import NO_RUNNER
from gamehub.hub.powers import Target
from gamehub.hub.service import Hub
from gamehub.store import assignments, audit, groups
from gamehub.store.records import timestamp
from gamehub.web.answers import make_router, not_found, send_json
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes
from gamehub.web.sessions import Sessions

_ID = "<int(min=1):id>"
# A large class's lines take long to work out, and all its pages ask. They are kept for so many
# times as long as that took.
_KEPT_FOR = 10


class _Extension(Struct):
    name: str
    due: str


class AssignmentRoutes(Routes):
    router = make_router()
    prefixes = ("/api/assignments", "/data/assignments")
    largest_body = LARGEST_FILE
    operations = (
        Operation(
            "GET",
            "/api/assignments/{id}",
            "An assignment's terms, and how far its marking is. It has nobody's mark.",
            PublishedAssignment,
            (404,),
        ),
    )

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._sessions = sessions
        self._kept: dict[int, tuple[float, PublishedAssignment, dict[Identity, Line]]] = {}

    @property
    def _now(self) -> float:
        return wall_time(self._hub.reactor)

    @router.route(f"/api/assignments/{_ID}", methods=["GET"])
    async def facts(self, request: Request, id: int) -> bytes:
        return send_json(request, await request.browse(_facts, id, self._now))

    @router.route("/data/assignments", methods=["GET"])
    async def listing(self, request: Request) -> bytes:
        session = await self._sessions.logged_in(request)
        own = await request.browse(groups.of_member, session.identity)
        listed = [
            {
                "id": it.id,
                "game": it.game,
                "title": it.title,
                "group": it.group_name,
                "due": timestamp(it.due),
            }
            for it in await request.browse(assignments.every)
            if session.moderator or it.group_name in own
        ]
        every_group = await request.browse(groups.every) if session.moderator else []
        return send_json(request, {"assignments": listed, "groups": every_group})

    @router.route(f"/data/assignments/{_ID}", methods=["GET"])
    async def page(self, request: Request, id: int) -> bytes:
        hub, session = self._hub, await self._sessions.logged_in(request)
        async with request.browsing_turn():
            began = hub.reactor.seconds()
            self._kept = {key: each for key, each in self._kept.items() if each[0] > began}
            if (kept := self._kept.get(id)) is None:
                found = await hub.store.read(_whole, id, self._now)
                kept = self._kept[id] = began + _KEPT_FOR * (hub.reactor.seconds() - began), *found
        _, facts, lines = kept
        served = hub.hosting and hub.hosting.capacity(facts.game)
        return send_json(
            request,
            {
                "assignment": facts,
                "note": None if served else NO_RUNNER,
                "mine": lines.get(session.identity),
                "lines": list(lines.values()) if session.moderator else None,
            },
        )

    @router.route("/data/assignments", methods=["POST"])
    async def create(self, request: Request) -> bytes:
        hub, form, by = self._hub, request.form(terms.Form), await self._sessions.moderator(request)
        draft = await hub.builders.run(terms.read, form, hub.games.get(form.game), self._now)

        def create(connection: Connection, moderator: str, now: float) -> int:
            new = terms.create(connection, draft, form, hub.config)
            audit.record(connection, moderator, now, "create", f"assignment {new}", "")
            return new

        return send_json(request, {"id": await hub.moderation.act(by, create, on=Target())})

    @router.route(f"/data/assignments/{_ID}/close", methods=["POST"])
    async def close(self, request: Request, id: int) -> bytes:
        request.check_origin()
        return await self._act(request, Target(), terms.close, id)

    @router.route(f"/data/assignments/{_ID}/extend", methods=["POST"])
    async def extend(self, request: Request, id: int) -> bytes:
        form = request.form(_Extension)
        return await self._act(request, Target(form.name), terms.extend, id, form.name, form.due)

    async def _act(
        self, request: Request, target: Target, query: Callable[..., str], id: int, *values: Any
    ) -> bytes:
        def act(connection: Connection, moderator: str, now: float) -> str:
            done = query(connection, id, *values, now)
            audit.record(connection, moderator, now, query.__name__, f"assignment {id}", done)
            return done

        done = await self._hub.moderation.act(
            await self._sessions.moderator(request), act, on=target
        )
        self._kept.pop(id, None)
        return send_json(request, {"done": done})

    @router.route(f"/data/assignments/{_ID}/marks", methods=["POST"])
    async def marks(self, request: Request, id: int) -> bytes:
        request.check_origin()
        await self._sessions.moderator(request)
        listed, form = (
            await class_list(self._hub, request),
            request.choice("for", ["canvas", "moodle"]),
        )
        return send_json(
            request, (await request.browse(export.marks, id, listed, form, self._now))._asdict()
        )

    @router.route(f"/data/assignments/{_ID}/bots.zip", methods=["GET"])
    async def bots(self, request: Request, id: int) -> bytes:
        await self._sessions.moderator(request)
        frozen, archive = await request.browse(export.frozen_versions, id), export.Archive()

        async def pieces() -> AsyncIterator[bytes]:
            for version in frozen:
                yield await request.browse(archive.add, version)
            yield archive.end()

        request.setHeader("Content-Type", "application/zip")
        request.setHeader("Content-Disposition", f'attachment; filename="assignment-{id}.zip"')
        await request.stream(pieces())
        return b""


def _facts(connection: Connection, id: int, now: float) -> PublishedAssignment:
    try:
        return sheet.facts(connection, id, now)
    except Refused as refusal:
        raise (
            not_found("assignment") if refusal.reason is Reason.NO_SUCH_TABLE else refusal
        ) from None


def _whole(
    connection: Connection, id: int, now: float
) -> tuple[PublishedAssignment, dict[Identity, Line]]:
    return _facts(connection, id, now), sheet.lines(connection, id, now)
