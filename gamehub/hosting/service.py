"""The ``[hosting]`` component."""

from twisted.application.service import Service

from gamehub.hosting.bots import HostedBots
from gamehub.hosting.routes import BotRoutes
from gamehub.hosting.runner_routes import RunnerRoutes
from gamehub.hosting.settings import Settings
from gamehub.hub.service import Hub
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

__all__ = ["Settings", "make_service"]


class Hosting(Service):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._hub = hub
        self._settings = settings
        hub.hosting = self.bots = HostedBots(hub, settings)

    def startService(self) -> None:
        super().startService()
        # Before any client is heard, as for the bans.
        with self._hub.store.database.reading() as connection:
            self.bots.load(connection)
        self._hub.moderation.followers.append(self.bots.follow)

    def stopService(self) -> None:
        super().stopService()
        self._hub.moderation.followers.remove(self.bots.follow)
        self.bots.close()

    def web_routes(self, sessions: Sessions) -> list[Routes]:
        hub, bots = self._hub, self.bots
        return [BotRoutes(hub, self._settings, bots, sessions), RunnerRoutes(hub, bots)]


make_service = Hosting
