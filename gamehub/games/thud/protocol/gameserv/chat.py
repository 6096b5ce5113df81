"""Chat between IRC and the players who are elsewhere. The channel is the lobby's chat."""

from contextlib import suppress

from gamehub.foundation.errors import Reason, Refused
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.hub.events import Said, Scope
from gamehub.hub.lobby import Lobby
from gamehub.hub.moderation import Moderation
from gamehub.hub.players import Ability, Player
from gamehub.irc.line import decode


def to_lobby(lobby: Lobby, sender: Player | None, text: str) -> None:
    """Pass on a player's talk. Anybody else's nick could be an account that is not theirs."""
    if sender is not None:
        # Channel talk is never answered, not even to say that it is too fast.
        with suppress(Refused):
            lobby.chat.to_lobby(sender, decode(text))


def whisper(lobby: Lobby, sender: Player | None, name: str, text: str) -> None:
    if sender is None:
        raise Refused(Reason.FORBIDDEN, f"Log in to GameServ before you write to {name}.")
    hearers = (each for each in lobby.players.alike(name) if Ability.CHAT in each.abilities)
    if (recipient := next(hearers, None)) is None:
        raise Refused(Reason.UNREACHABLE, f"{name} does not chat. Send GameServ: CHALLENGE {name}")
    lobby.chat.whisper(sender, decode(text), recipient)


def tell_said(user: User, event: Said) -> None:
    if event.scope is not Scope.LOBBY:
        user.link.quote(event.sender.name, lambda: user.nick, m.render(m.message(quote(event))))


def quote(said: Said) -> str:
    return f"<{said.sender.name}> {said.text}"


async def block(moderation: Moderation, user: User, command: m.Block | m.Unblock) -> None:
    identity = user.me.identity
    if command.player:
        change = moderation.block if isinstance(command, m.Block) else moderation.unblock
        await change(identity, decode(command.player))
    user.say(*m.listing("You block", moderation.blocked(identity)))
