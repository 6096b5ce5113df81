"""The ``web`` component."""

from typing import Any

from twisted.internet.defer import Deferred

from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.web.api import Api
from gamehub.web.connection import Site, WebFactory
from gamehub.web.metrics import Metrics
from gamehub.web.settings import Settings

__all__ = ["Settings", "make_service"]


class WebService(Listener):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._settings = settings
        self._metrics = Metrics(hub)
        api = Api(hub, self._metrics).router.resource()
        super().__init__(hub, settings.listen, WebFactory(hub, settings, Site(api, {})))

    @property
    def url(self) -> str | None:
        """Where the site is, with no slash at the end; None if it is nowhere."""
        if self.ports and self._settings.public_url:
            return self._settings.public_url.rstrip("/")
        for description, port in zip(self.descriptions, self.ports, strict=False):
            address: Any = port.getHost()
            if hasattr(address, "port"):
                host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address.host, address.host)
                scheme = "https" if description.startswith(("ssl:", "tls:")) else "http"
                return f"{scheme}://{f'[{host}]' if ':' in host else host}:{address.port}"
        return None

    def startService(self) -> None:
        super().startService()
        if self.ports:
            self._metrics.start()

    def stopService(self) -> Deferred[None]:
        self._metrics.stop()
        return super().stopService()


def make_service(hub: Hub, settings: Settings) -> WebService:
    return WebService(hub, settings)
