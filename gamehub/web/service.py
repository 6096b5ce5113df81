"""The ``web`` component."""

from twisted.internet.defer import Deferred

from gamehub.edge.listener import Listener
from gamehub.edge.urls import loopback_url
from gamehub.hub.rates import Attempts
from gamehub.hub.service import Hub
from gamehub.web.api.days import DayRoutes
from gamehub.web.api.metrics import Metrics
from gamehub.web.api.play import PlayRoutes
from gamehub.web.api.players import HttpPlayers
from gamehub.web.api.records import RecordRoutes
from gamehub.web.api.reviews import ReviewRoutes
from gamehub.web.api.routes import Api
from gamehub.web.bearers import Bearers
from gamehub.web.connection import WebFactory
from gamehub.web.daylists import DayLists
from gamehub.web.live.tab import Live
from gamehub.web.logins import Logins
from gamehub.web.moderation import ModerationRoutes
from gamehub.web.pages import Pages
from gamehub.web.routing import HasRoutes, Site
from gamehub.web.settings import Settings
from gamehub.web.tokens import TokenRoutes

__all__ = ["Settings", "make_service"]


class WebService(Listener):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        hub.accounts.registration_open = settings.registration
        hub.accounts.sign_ups = Attempts(settings.registrations_per_hour, 3600)
        self.live = live = Live(hub, settings)
        self._metrics = Metrics(hub)
        self.players = HttpPlayers(hub, settings.grace)
        bearers = Bearers(hub)
        days = DayRoutes(hub, bearers)
        self.site = site = Site(Pages(hub, live.replays, live.visitors).router)
        site.add(
            [
                Api(hub, self._metrics, site),
                PlayRoutes(hub, self.players, days, bearers),
                days,
                DayLists(hub, live.sessions),
                RecordRoutes(hub),
                ReviewRoutes(hub),
                TokenRoutes(hub, live.sessions),
                ModerationRoutes(hub, live.sessions),
                Logins(hub, settings, live.sessions, live.visitors),
            ]
        )
        super().__init__(hub, settings.listen, WebFactory(live, site, bearers))
        hub.site_url = self._url

    def _url(self) -> str | None:
        """Return the site's address with no slash at the end, or None if it has no TCP port."""
        if self.ports and self.live.settings.public_url:
            return self.live.settings.public_url.rstrip("/")
        return next((loopback_url(*each) for each in self.addresses()), None)

    def startService(self) -> None:
        for service in self.live.hub:
            if isinstance(service, HasRoutes):
                self.site.add(service.web_routes(self.live.sessions))
        super().startService()
        if self.ports:
            self._metrics.start()

    def stopService(self) -> Deferred[None]:
        self._metrics.stop()
        return super().stopService().addCallback(lambda _: self._dismiss_all())

    def _dismiss_all(self) -> None:
        self.live.visitors.dismiss_all()
        self.players.dismiss_all()


make_service = WebService
