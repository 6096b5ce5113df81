"""Showing the channel those who are in the lobby but not on IRC: browsers and bots."""

from gamehub.foundation.names import Kind, fold
from gamehub.games.thud.protocol.gameserv import chat
from gamehub.games.thud.protocol.gameserv.link import ServiceLink
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.messages import encode_text
from gamehub.hub.events import Entered, Event, Exited, PlayerChanged, Said
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability, Player
from gamehub.irc.line import as_nick
from gamehub.irc.network import PseudoClient


class Presence:
    """Quotes such players' chat. On the embedded server each is also a name on the channel."""

    def __init__(self, lobby: Lobby, logins: Logins, link: ServiceLink) -> None:
        self._lobby = lobby
        self._logins = logins
        self._link = link
        self._nicks: dict[Player, str] = {}

    def open(self) -> None:
        self._lobby.observers.add(self._observe)
        for player in self._lobby.players:
            self._show(player)

    def close(self) -> None:
        self._lobby.observers.discard(self._observe)
        nicks, self._nicks = self._nicks, {}
        for nick in nicks.values():
            self._remove(nick)

    def _observe(self, event: Event) -> None:
        match event:
            case Said(sender) if not self._logins.is_on_irc(sender):
                channel = self._link.settings.channel
                self._link.quote(sender.name, lambda: channel, encode_text(chat.quote(event)))
            case Entered(player):
                self._show(player)
            case Exited(player):
                self._hide(player)
            case PlayerChanged(player) if self._nicks.get(player) != as_nick(player.name):
                self._hide(player)
                self._show(player)

    def _show(self, player: Player) -> None:
        server, nick = self._link.server, as_nick(player.name)
        if server is None or not can_be_challenged(player) or self._logins.is_on_irc(player):
            return
        self._nicks[player] = nick
        yields = player.identity.kind is Kind.ACCOUNT
        server.network.add_pseudo_client(
            PseudoClient(nick, server, self._link.settings.channel, yields)
        )

    def _hide(self, player: Player) -> None:
        nick = self._nicks.pop(player, None)
        # An account may be here by more than one protocol.
        if nick and not any(each in self._nicks for each in self._lobby.players.alike(nick)):
            self._remove(nick)

    def _remove(self, nick: str) -> None:
        assert self._link.server is not None
        self._link.server.network.remove_pseudo_client(nick)


def can_be_challenged(player: Player) -> bool:
    """Tell whether a player takes challenges, and a nick can name it."""
    return Ability.CHALLENGE in player.abilities and fold(as_nick(player.name)) == fold(player.name)
