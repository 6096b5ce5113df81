"""What a page is told of the games, and of where their own clients connect."""

from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.parts import parts_of
from gamehub.web.live.diagramview import diagram_view
from gamehub.web.live.lessons import lesson_of


def directory(hub: Hub) -> list[JSON]:
    servers = hub.game_servers
    return [
        {
            "name": name,
            "title": game.title,
            "options": dict(game.options({})),
            "seats": game.seats(game.options({})),
            "adjournable": game.adjournable,
            "clock": str(hub.config.clock(name)),
            "bots": [player.name for player in hub.lobbies[name].players if player.is_house_bot],
            "lesson": [{"title": each.title, "task": each.task} for each in lesson_of(game)],
            "door": server.address_for_clients() if (server := servers.get(name)) else None,
            "diagram": view.description if (view := diagram_view(game)) else None,
            "ownBoard": bool(parts_of(game).static),
        }
        for name, game in hub.games.items()
    ]
