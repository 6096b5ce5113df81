"""Chat between IRC and the players who are elsewhere. The channel is the lobby's chat."""

from contextlib import suppress

from gamehub.errors import Refused
from gamehub.hub.events import Event, Said, Scope
from gamehub.hub.lobby import Lobby
from gamehub.protocols.thud import messages as m
from gamehub.protocols.thud.caller import Caller
from gamehub.protocols.thud.link import Link
from gamehub.protocols.thud.logins import Logins


class ChannelChat:
    def __init__(self, lobby: Lobby, logins: Logins, link: Link) -> None:
        self._lobby = lobby
        self._logins = logins
        self._link = link

    def open(self) -> None:
        self._lobby.observers.add(self._to_channel)

    def close(self) -> None:
        self._lobby.observers.discard(self._to_channel)

    def to_lobby(self, caller: Caller | None, text: str) -> None:
        """Pass on a player's talk. Anybody else's nick could be an account that is not theirs."""
        if caller is not None and caller.player is not None:
            # Channel talk is never answered, not even to say that it is too fast.
            with suppress(Refused):
                self._lobby.chat.to_lobby(caller.player, _decode(text))

    def _to_channel(self, event: Event) -> None:
        if isinstance(event, Said):
            caller = self._logins.find(event.sender.name)
            if caller is None or caller.player is not event.sender:
                channel = self._link.settings.channel
                self._link.pass_on(lambda: channel, m.encode_text(_quote(event)))


def tell_said(caller: Caller, event: Said) -> None:
    if event.scope is not Scope.LOBBY:
        caller.pass_on(m.message(_quote(event)))


def _quote(said: Said) -> str:
    return f"<{said.sender.name}> {said.text}"


def _decode(text: str) -> str:
    """Ordinary IRC clients send UTF-8 without the byte order mark that Thud asks for."""
    try:
        return text.encode("latin-1").decode("utf-8-sig")
    except UnicodeDecodeError:
        return text
