"""The CHAT extension: lines to the whole lobby, and whispers."""

from gamehub.edge.extensions import Extension
from gamehub.errors import Reason, Refused
from gamehub.games.othello.protocol.messages import CannotWhisper, Chat, Chatted, Whisper, encode
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.events import Event, Said, Scope, once_per_event
from gamehub.hub.players import Ability, Player


class Chatting(Extension[OthelloServer]):
    name = "CHAT"
    commands = (Chat, Whisper)
    abilities = Ability.CHAT

    async def handle(self, player: Player, command: Chat | Whisper) -> None:
        if isinstance(command, Chat):
            self.lobby.chat.to_lobby(player, command.text)
            return
        try:
            self.lobby.chat.whisper(player, command.text, self.lobby.players.named(command.name))
        except Refused as refusal:
            if refusal.reason is not Reason.UNREACHABLE:
                raise
            self.connection.say(CannotWhisper(command.name))

    def notify(self, event: Event) -> None:
        if isinstance(event, Said):
            self.connection.send(_line(event))


@once_per_event
def _line(said: Said) -> bytes:
    # This protocol has no chat within a match. As CHAT it would invite an answer in public.
    form = Chatted if said.scope is Scope.LOBBY else Whisper
    return encode(form(said.sender.name, said.text))
