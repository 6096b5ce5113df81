"""Chat between IRC and the players who are elsewhere. The channel is the lobby's chat."""

from contextlib import suppress

from gamehub.errors import Refused
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.protocol.link import Link
from gamehub.hub.events import Event, Said, Scope
from gamehub.hub.lobby import Lobby


class ChannelChat:
    def __init__(self, lobby: Lobby, logins: Logins, link: Link) -> None:
        self._lobby = lobby
        self._logins = logins
        self._link = link

    def open(self) -> None:
        self._lobby.observers.add(self._to_channel)

    def close(self) -> None:
        self._lobby.observers.discard(self._to_channel)

    def to_lobby(self, user: User | None, text: str) -> None:
        """Pass on a player's talk. Anybody else's nick could be an account that is not theirs."""
        if user is not None and user.player is not None:
            # Channel talk is never answered, not even to say that it is too fast.
            with suppress(Refused):
                self._lobby.chat.to_lobby(user.player, _decode(text))

    def _to_channel(self, event: Event) -> None:
        if isinstance(event, Said):
            user = self._logins.find(event.sender.name)
            if user is None or user.player is not event.sender:
                channel = self._link.settings.channel
                self._link.pass_on(lambda: channel, m.encode_text(_quote(event)))


def tell_said(user: User, event: Said) -> None:
    if event.scope is not Scope.LOBBY:
        user.pass_on(m.message(_quote(event)))


def _quote(said: Said) -> str:
    return f"<{said.sender.name}> {said.text}"


def _decode(text: str) -> str:
    """Ordinary IRC clients send UTF-8 without the byte order mark that Thud asks for."""
    try:
        return text.encode("latin-1").decode("utf-8-sig")
    except UnicodeDecodeError:
        return text
