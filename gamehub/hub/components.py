"""What one component offers to others. Each puts itself in a slot of the `Hub` when it is made."""

from collections.abc import Callable
from typing import Any, Protocol, runtime_checkable

from sqlalchemy import Connection
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IProtocol

from gamehub.foundation.names import Identity
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.interfaces import JSON


@runtime_checkable
class Reachable(Protocol):
    def address_for_clients(self) -> dict[str, object] | None: ...


class EmbeddedServer(Reachable, Protocol):
    def connect(self, protocolFactory: Any) -> Deferred[IProtocol]: ...


class Analyst(Protocol):
    async def review(self, match_id: int) -> JSON: ...
    async def start_review(self, match_id: int, address: str | None) -> JSON: ...
    async def hint(self, room: Room, player: Player) -> JSON: ...


class WebhookSource(Protocol):
    webhooks: list[str]
    end_observers: list[Callable[[], None]]

    def describe(self, connection: Connection, id: int) -> JSON: ...


class BotHost(Protocol):
    revision: int
    """Rises whenever either method may have another answer."""

    def player(self, game: str, bot: Identity) -> Player | None:
        """Return a player for a hosted bot's version, or its latest, if that may play."""

    def capacity(self, game: str) -> int:
        """Return how many matches of a game the runners play at once."""
