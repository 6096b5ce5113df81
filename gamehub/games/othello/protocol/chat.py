"""The CHAT extension: lines to the whole lobby, and whispers."""

from gamehub.edge.extensions import Extension
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import HUB
from gamehub.games.othello.protocol.messages import CannotWhisper, Chat, Chatted, Whisper, encode
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.events import Event, Said, Scope, once_per_event
from gamehub.hub.players import Ability, Player


class Chatting(Extension[OthelloServer]):
    name = "CHAT"
    commands = (Chat, Whisper)
    abilities = Ability.CHAT

    async def handle(self, player: Player, command: Chat | Whisper) -> None:
        connection = self.connection
        if answer := await connection.obey_slash(command.text):
            self.inform(answer)
            return
        if isinstance(command, Chat):
            self.lobby.chat.to_lobby(player, command.text)
            return
        name = connection.name_from_client(command.name)
        try:
            self.lobby.chat.whisper(player, command.text, self.lobby.players.named(name))
        except Refused as refusal:
            if refusal.reason is not Reason.UNREACHABLE:
                raise
            connection.say(CannotWhisper(connection.name_to_echo(name)))

    def inform(self, text: str) -> None:
        self.connection.say(Whisper(HUB, text))

    def notify(self, event: Event) -> None:
        if isinstance(event, Said):
            name = self.connection.name_for_client(event.sender.identity)
            self.connection.send_optional(_line(event, name))


@once_per_event
def _line(said: Said, sender: str) -> bytes:
    # This protocol has no chat within a match. As CHAT it would invite an answer in public.
    form = Chatted if said.scope is Scope.LOBBY else Whisper
    return encode(form(sender, said.text))
