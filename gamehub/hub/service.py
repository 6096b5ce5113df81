"""The root of the service tree, which is also all that a component is handed."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from twisted.application.service import MultiService, Service
from twisted.internet.defer import Deferred, maybeDeferred
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation.errors import Reason
from gamehub.foundation.threads import Threads
from gamehub.hub.accounts import Accounts
from gamehub.hub.admission import Admission
from gamehub.hub.components import Analyst, BotHost, EmbeddedServer, Reachable, WebhookSource
from gamehub.hub.days.service import Days
from gamehub.hub.days.tables import DayTables
from gamehub.hub.fairness import Browsing, TimeSlices
from gamehub.hub.lobby import Lobbies
from gamehub.hub.moderation import Moderation
from gamehub.hub.rooms import Rooms
from gamehub.interfaces import IGame
from gamehub.store.service import Store

_log = Logger()


class Hub(MultiService):
    def __init__(
        self,
        reactor: Any,
        config: Config,
        games: Mapping[str, IGame],
        store: Store,
        accounts: Accounts,
        moderation: Moderation,
        rooms: Rooms,
        builders: Threads,
    ) -> None:
        super().__init__()
        self.setName("gamehub")
        self.reactor = reactor
        self.config = config
        self.limits = config.limits
        self.games = games
        self.store = store
        self.accounts = accounts
        self.moderation = moderation
        self.rooms = rooms
        self.builders = builders
        """The threads for work with a game's rules that is too long for the reactor."""
        self.lobbies = Lobbies(games, reactor, config, store, rooms, moderation)
        self.admission = Admission(config.limits)
        self.slices = TimeSlices(reactor)
        self.browsing = Browsing(reactor, store, self.slices, config.limits.connections_per_address)
        self.refusals: Counter[Reason] = Counter()
        """The refusals that clients have been sent."""
        self.health: dict[str, Callable[[], str | None]] = {"store": lambda: store.fault}
        """Checks that the hub is well. Each returns None, or what is wrong."""
        self.warnings: list[str] = []
        """What went wrong before there was a log to say so in."""
        self.analysis: Analyst | None = None
        self.hosting: BotHost | None = None
        self.ircd: EmbeddedServer | None = None
        self.tournaments: WebhookSource | None = None
        self.site_url: Callable[[], str | None] = lambda: None
        self.game_servers: dict[str, Reachable] = {}
        self.days = Days(self)
        self.day_tables = DayTables(self)
        self.sends_mail = False

    def startService(self) -> None:
        for warning in self.warnings:
            _log.warn("{warning}", warning=warning)
        super().startService()
        _log.info("gamehub is ready")

    def stopService(self) -> Deferred[None]:
        """Stop the children from last to first, but unlike MultiService, one at a time."""
        Service.stopService(self)
        return Deferred.fromCoroutine(self._stop_in_order())

    async def _stop_in_order(self) -> None:
        for service in reversed(list(self)):
            with _log.failuresHandled("while stopping {name}", name=service.name):
                await maybeDeferred(service.stopService)
        _log.info("gamehub has stopped")
