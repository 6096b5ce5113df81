"""Extension 1: chat, and asking after somebody."""

from gamehub.edge.extensions import Extension
from gamehub.foundation.names import HUB, printable
from gamehub.games.connect4.protocol.messages import AskUser, Audience, Chat, Presence, User, encode
from gamehub.games.connect4.protocol.server import ConnectFourServer
from gamehub.hub.events import Event, Said, Scope, once_per_event
from gamehub.hub.players import Ability, Player
from gamehub.store import history

_AUDIENCES = {
    Scope.LOBBY: Audience.GLOBAL,
    Scope.ROOM: Audience.GAME,
    Scope.PRIVATE: Audience.PRIVATE,
}


class Chatting(Extension[ConnectFourServer]):
    name = "1"
    commands = (Chat, AskUser)
    abilities = Ability.CHAT

    async def handle(self, player: Player, command: Chat | AskUser) -> None:
        chat, connection = self.lobby.chat, self.connection
        if isinstance(command, Chat) and (answer := await connection.obey_slash(command.text)):
            self.inform(answer)
            return
        match command:
            case Chat(Audience.GLOBAL, _, text):
                chat.to_lobby(player, text)
            case Chat(Audience.GAME, _, text):
                chat.to_room(player, text, connection.room)
            case Chat(Audience.PRIVATE, str(name), text):
                recipient = self.lobby.players.named(connection.name_from_client(name))
                chat.whisper(player, text, recipient)
            case AskUser(name):
                name = connection.name_from_client(name)
                connection.say(User(connection.name_to_echo(name), *await self._describe(name)))

    async def _describe(self, name: str) -> tuple[str, Presence]:
        if (player := self.lobby.players.named(name)) is not None:
            extensions = "".join(sorted(self.connection.factory.extensions_of(player)))
            playing = player.rooms and not player.is_bot
            return extensions, Presence.INGAME if playing else Presence.ONLINE
        return "", Presence.OFFLINE if await self._knows(name) else Presence.NOTFOUND

    async def _knows(self, name: str) -> bool:
        """Tell whether ``name`` is an account's, or has had a match of this game."""
        hub, game = self.connection.hub, self.connection.game
        # PostgreSQL cannot even be asked about a NUL.
        if printable(name) != name:
            return False
        if await hub.accounts.find(name):
            return True
        return bool(await hub.store.read(history.search, game=game, name=name, limit=1))

    def inform(self, text: str) -> None:
        self.connection.say(Chat(Audience.PRIVATE, HUB, text))

    def notify(self, event: Event) -> None:
        if isinstance(event, Said):
            name = self.connection.name_for_client(event.sender.identity)
            self.connection.send_optional(_line(event, name))


@once_per_event
def _line(said: Said, sender: str) -> bytes:
    return encode(Chat(_AUDIENCES[said.scope], sender, said.text))
