"""What a page is told of the games, and of where their own clients connect."""

import re
from typing import Any

from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.names import HOUSE_BOTS


def directory(hub: Hub) -> list[JSON]:
    return [
        {
            "name": name,
            "title": game.title,
            "options": dict(game.options({})),
            "seats": game.seats(game.options({})),
            "adjournable": game.adjournable,
            "bots": [bot for bot in HOUSE_BOTS if hub.lobbies[name].players.named(bot)],
            "door": _irc_door(hub) if name == "thud" else _door(hub, name),
        }
        for name, game in hub.games.items()
    ]


def _door(hub: Hub, component: str) -> JSON:
    """Say where a component listens. The page knows the host better than the hub does."""
    service = hub.namedServices.get(component)
    addresses = service.addresses() if isinstance(service, Listener) else []
    if not addresses:
        return None
    _, port, tls = addresses[0]
    return {"port": port, "tls": tls}


def _irc_door(hub: Hub) -> JSON:
    settings: Any = hub.config.sections.get("thud")
    if settings is None:
        return None
    if not settings.server:
        door = _door(hub, "ircd")
    elif found := re.match(r"(tcp|tls|ssl):(?:host=)?([^:=]+):(?:port=)?(\d+)", settings.server):
        door = {"host": found[2], "port": int(found[3]), "tls": found[1] != "tcp"}
    else:
        door = None
    return door and door | {"channel": settings.channel, "nick": settings.nick}
