"""What the parts of GameServ may ask of its link, on the embedded server or on another."""

from collections.abc import Callable

from gamehub.games.thud.protocol.channel import ChannelLink
from gamehub.irc.local import LocalSession
from gamehub.irc.network import User


class ServiceLink(ChannelLink):
    server: LocalSession | None = None
    """The link's session, if the server is the embedded one."""
    advised: set[str]
    """The members who have been told how to log in, or have logged in."""

    def quote(self, speaker: str, address: Callable[[], str | None], text: str) -> None:
        """Pass on the chat of somebody who is not on IRC."""
        if self.server is None:
            self.pass_on(address, text)
        elif target := address():
            self.server.quote(speaker, target, text)

    def client(self, nick: str | None) -> User | None:
        """Return the embedded server's own record of a user."""
        return self.server.network.user(nick) if self.server and nick else None
