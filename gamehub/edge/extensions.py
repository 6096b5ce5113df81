"""Optional parts of a protocol, on which a client and the server agree when they meet."""

from collections.abc import Container
from typing import Any, ClassVar, Generic, TypeVar

from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.player import PlayerConnection
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.events import Event
from gamehub.hub.players import Ability, Player

C = TypeVar("C", bound=PlayerConnection)


class NotAgreed(Refused):
    def __init__(self) -> None:
        super().__init__(Reason.MALFORMED, "That command belongs to an extension not agreed on.")


class Extension(Generic[C]):
    """One extension on one connection. A client that did not ask for it has no such object."""

    name: ClassVar[str]
    commands: ClassVar[tuple[type, ...]] = ()
    abilities: ClassVar[Ability] = Ability.NONE

    def __init__(self, connection: C) -> None:
        self.connection = connection
        self.lobby = connection.lobby

    async def start(self) -> None:
        """Get ready, before the client is told of the agreement; or raise `Refused`."""

    async def handle(self, player: Player, command: Any) -> None:
        """Act on one of `commands`, or raise `Refused`."""
        raise NotImplementedError

    def notify(self, event: Event) -> None:
        """Translate an event that the base protocol has no message for, or ignore it."""

    def inform(self, text: str) -> None:
        """Pass on a sentence from the hub, if this extension has a line for plain text."""


class ExtensibleConnection(PlayerConnection):
    """The base protocol passes on what it does not know, and names no extension."""

    def __init__(self, factory: ConnectionFactory) -> None:
        super().__init__(factory)
        self.extensions: list[Extension[Any]] = []

    @property
    def abilities(self) -> Ability:
        abilities = Ability.NONE
        for extension in self.extensions:
            abilities |= extension.abilities
        return abilities

    async def agree(self, listed: Container[str]) -> None:
        """Turn on those of the factory's ``extensions`` that the client has listed."""
        extensions = [each(self) for each in self.factory.extensions if each.name in listed]
        for extension in extensions:
            await extension.start()
        self.extensions = extensions

    async def delegate(self, command: object) -> None:
        """Hand a command to its extension, or raise `Refused`."""
        player = self.me
        await self.await_start()
        for extension in self.extensions:
            if isinstance(command, extension.commands):
                await extension.handle(player, command)
                return
        raise NotAgreed

    def inform(self, text: str) -> None:
        # A client takes whatever comes before the answer to its login for that answer.
        for extension in self.extensions if self.player else ():
            extension.inform(text)

    def notify(self, event: Event) -> None:
        super().notify(event)
        for extension in self.extensions:
            extension.notify(event)
