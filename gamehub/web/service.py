"""The ``web`` component."""

from twisted.internet.defer import Deferred

from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.urls import loopback_url
from gamehub.web.api.metrics import Metrics
from gamehub.web.api.routes import Api
from gamehub.web.connection import Site, WebFactory
from gamehub.web.live.tab import Live
from gamehub.web.logins import Logins
from gamehub.web.pages import Pages
from gamehub.web.settings import Settings

__all__ = ["Settings", "make_service"]


class WebService(Listener):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.live = live = Live(hub, settings)
        self._metrics = Metrics(hub)
        api = Api(hub, self._metrics, live.replays).router.resource()
        logins = Logins(hub, settings, live.sessions, live.visitors).router.resource()
        site = Site(
            Pages(hub, live.replays).router.resource(),
            {b"api": api, b"healthz": api, b"metrics": api, b"session": logins},
        )
        super().__init__(hub, settings.listen, WebFactory(live, site))

    @property
    def url(self) -> str | None:
        """Where the site is, with no slash at the end; None if it is nowhere."""
        if self.ports and self.live.settings.public_url:
            return self.live.settings.public_url.rstrip("/")
        for host, port, tls in self.addresses():
            return loopback_url(host, port, tls)
        return None

    def startService(self) -> None:
        super().startService()
        if self.ports:
            self._metrics.start()

    def stopService(self) -> Deferred[None]:
        self._metrics.stop()
        return super().stopService().addCallback(lambda _: self.live.visitors.dismiss_all())


def make_service(hub: Hub, settings: Settings) -> WebService:
    return WebService(hub, settings)
