"""What the moderator's page shows and does. Every route begins by asking who is there."""

from collections import defaultdict
from heapq import nsmallest

import msgspec

from gamehub.edge.listener import listeners
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, name_key
from gamehub.hub.powers import Target
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.store import accounts, groups
from gamehub.store.sanctions import check_nameable, network_of, parse_duration
from gamehub.web.answers import make_router, send_json
from gamehub.web.live.messages import person
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

_MOST_LISTED = 100
_LOG_PAGE = 50


class _Order(msgspec.Struct):
    who: str
    duration: str = ""
    """Such as ``2h``. Empty is for good."""
    reason: str = ""


class _Stop(msgspec.Struct):
    match: int
    reason: str = ""


class ModerationRoutes(Routes):
    router = make_router()
    prefixes = ("/data/moderation",)

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._moderation = hub.moderation
        self._sessions = sessions

    @router.route("/data/moderation", methods=["GET"])
    async def overview(self, request: Request) -> bytes:
        await self._sessions.moderator(request)
        sought = (request.text("find") or "").strip().casefold()
        sanctions = [
            each._asdict()
            for each in await self._moderation.sanctions()
            if sought in each.target.casefold()
        ]
        overview = {
            "people": _people(self._hub, sought),
            "matches": _matches(self._hub, sought),
            "sanctions": {"items": sanctions[:_MOST_LISTED], "total": len(sanctions)},
            "groups": await self._hub.store.read(groups.every),
        }
        return send_json(request, overview)

    @router.route("/data/moderation/log", methods=["GET"])
    async def log(self, request: Request) -> bytes:
        await self._sessions.moderator(request)
        found = await self._moderation.log(request.number("before"), _LOG_PAGE + 1)
        entries = [entry._asdict() for entry in found[:_LOG_PAGE]]
        return send_json(request, {"entries": entries, "more": len(found) > _LOG_PAGE})

    @router.route("/data/moderation/<any(ban, unban, mute, unmute, kick):deed>", methods=["POST"])
    async def sanction(self, request: Request, deed: str) -> bytes:
        by, order = await self._sessions.moderator(request), request.form(_Order)
        moderation, who = self._moderation, order.who.strip()
        here = name_key(who) in {name_key(each.name) for each, _ in _places(self._hub)}
        if not (here or deed.startswith("un") or network_of(who)):
            await self._check_known(by, who, deed)
        if deed == "kick":
            await moderation.kick(by, who, order.reason)
        elif deed in ("ban", "mute"):
            seconds = parse_duration(order.duration) if order.duration else None
            impose = moderation.ban if deed == "ban" else moderation.mute
            await impose(by, who, seconds, order.reason)
        else:
            await (moderation.unban if deed == "unban" else moderation.unmute)(by, who)
        return send_json(request, {})

    async def _check_known(self, by: Identity, name: str, deed: str) -> None:
        """Refuse an absent name that may be mistyped, or a kick that would do nothing."""
        check_nameable(name)
        await self._moderation.check_may(by, Target(name))
        if not await self._hub.store.read(accounts.is_known, name):
            advice = (
                "" if deed == "kick" else f" To {deed} that name all the same, use gamehub {deed}."
            )
            raise Refused(Reason.BAD_NAME, f"Nobody is called {name}, or has been.{advice}")
        # Of several hubs, it may be on another.
        if deed == "kick" and not self._hub.store.hub:
            raise Refused(Reason.BAD_NAME, f"{name} is not connected.")

    @router.route("/data/moderation/password", methods=["POST"])
    async def reset_password(self, request: Request) -> bytes:
        by, order = await self._sessions.moderator(request), request.form(_Order)
        password = await self._hub.accounts.reset_password(by, order.who.strip())
        return send_json(request, {"password": password})

    @router.route("/data/moderation/stop", methods=["POST"])
    async def stop(self, request: Request) -> bytes:
        by, order = await self._sessions.moderator(request), request.form(_Stop)
        room = self._hub.rooms.get(order.match) or await self._hub.days.load(order.match)
        if room is None:
            raise Refused(Reason.NOT_PLAYING, "That match is not running on this hub.")
        await self._moderation.stop(by, room, order.reason)
        return send_json(request, {})


def _places(hub: Hub) -> dict[tuple[Identity, str], set[str]]:
    """Return who is in which lobbies and listeners: once for each name and address."""
    places: dict[tuple[Identity, str], set[str]] = defaultdict(set)
    for lobby in hub.lobbies:
        for player in lobby.players:
            if not player.is_bot:
                places[player.identity, player.address or ""].add(lobby.game.name)
    for listener in listeners(hub):
        for connection in listener.factory.connections:
            if connection.identity:
                places[connection.identity, connection.address or ""].add(str(listener.name))
    return places


def _people(hub: Hub, sought: str) -> JSON:
    places = _places(hub)
    found = [key for key in places if sought in key[0].name.casefold() or sought in key[1]]
    items = [
        person(identity) | {"address": address, "places": sorted(places[identity, address])}
        for identity, address in nsmallest(_MOST_LISTED, found, lambda key: key[0].name.casefold())
    ]
    return {"items": items, "total": len(found)}


def _matches(hub: Hub, sought: str) -> JSON:
    found = [
        room.match
        for game in hub.games
        for room in hub.rooms.of(game)
        if sought == str(room.id) or any(sought in p.name.casefold() for p in room.match.players)
    ]
    items = [
        {"id": match.id, "game": match.game, "players": [person(each) for each in match.players]}
        for match in found[:_MOST_LISTED]
    ]
    return {"items": items, "total": len(found)}
