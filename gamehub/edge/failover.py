"""Of the hubs behind one proxy, one takes the players and the others stand by.

The database chooses it, not the proxy. So a hub that comes back cannot open a second lobby.
"""

from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.edge.listener import listeners
from gamehub.foundation.errors import SetupError
from gamehub.hub.service import Hub
from gamehub.store.sharing.service import SharedStore

_log = Logger()
_ROLE = "active hub"


def is_active(hub: Hub) -> bool:
    """Whether a proxy is to send new connections here."""
    return not hub.config.shutdown.failover or hub.store.holds(_ROLE)


class Failover(Service):
    name = "failover"

    def __init__(self, hub: Hub) -> None:
        if not isinstance(hub.store, SharedStore):
            raise SetupError("hub.failover needs a PostgreSQL database that the hubs share")
        self._store = hub.store
        self._listeners = list(listeners(hub))
        for listener in self._listeners:
            listener.admits_proxied = lambda: is_active(hub)

    def startService(self) -> None:
        super().startService()
        _log.info("this hub stands by until no other is active")
        self._store.campaign(_ROLE, self._follow, essential=True)

    def _follow(self, active: bool) -> None:
        if active:
            _log.info("this hub is now the active one")
        elif self.running:
            _log.warn("this hub is no longer the active one, and sends its players away")
            for listener in self._listeners:
                Deferred.fromCoroutine(listener.factory.close_connections())
