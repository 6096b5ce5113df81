"""The lobby service: for each game, who is here, the waiting tables, and chat."""

from collections.abc import Iterator, Mapping

from twisted.application.service import Service
from twisted.logger import Logger

from gamehub.config import Limits
from gamehub.errors import Reason, Refused
from gamehub.hub.chat import Chat
from gamehub.hub.events import Closure, Entered, Exited, Listener, PlayerChanged, tell
from gamehub.hub.ids import MatchIds
from gamehub.hub.invitations import Invitations
from gamehub.hub.players import Ability, Player
from gamehub.hub.rooms import Rooms
from gamehub.hub.roster import Roster
from gamehub.hub.tables import Tables
from gamehub.interfaces import IGame
from gamehub.names import Identity

_log = Logger()


class Lobby:
    """One game's lobby."""

    def __init__(self, game: IGame, rooms: Rooms, ids: MatchIds, limits: Limits) -> None:
        self.game = game
        self.observers: set[Listener] = set()
        """Add a listener to hear of all that is public here, and discard it to stop."""
        self.players = Roster()
        self.tables = Tables(game, rooms, ids, limits, self.observers)
        self.invitations = Invitations(self.players, self.tables, ids, rooms.store)
        self.chat = Chat(rooms.reactor, self.players, limits, self.observers)

    def enter(
        self,
        identity: Identity,
        listener: Listener,
        abilities: Ability = Ability.NONE,
        *,
        capacity: int = 1,
        unique: bool = True,
    ) -> Player:
        """Admit a player. Unless names are mere labels to its protocol, they are ``unique``."""
        if unique:
            self.check_name_free(identity.name)
        player = Player(identity, listener, abilities, capacity, present=True)
        self.players.add(player)
        if not player.is_house_bot:
            _log.info("{name} entered {game}", name=player.name, game=self.game.name)
        tell(self.observers, Entered(player))
        return player

    def leave(self, player: Player) -> None:
        """Let a player go. Its matches are lost, or held if the game is adjournable."""
        if not player.present:
            return
        player.dismiss()
        self.players.remove(player)
        for table in player.tables:
            self.tables.withdraw(player, table, Closure.LEFT)
        for room in player.rooms:
            room.player_left(player)
        if not player.is_house_bot:
            _log.info("{name} left {game}", name=player.name, game=self.game.name)
        tell(self.observers, Exited(player))

    def check_name_free(self, name: str) -> None:
        if self.players.named(name) is not None:
            raise Refused(Reason.NAME_TAKEN, f"Somebody called {name} is here already.")

    def rename(self, player: Player, identity: Identity) -> None:
        """Change who a player is. A match counts for those who started it."""
        if identity.name != player.name:
            self.check_name_free(identity.name)
        self.players.remove(player)
        player.identity = identity
        self.players.add(player)
        self._changed(player)

    def set_connected(self, player: Player, connected: bool) -> None:
        player.connected = connected
        self._changed(player)

    def _changed(self, player: Player) -> None:
        event = PlayerChanged(player)
        for room in player.rooms:
            if room.live:
                room.tell(event)
        tell(self.observers, event)


class Lobbies(Service):
    """Every game's lobby, by the game's name."""

    name = "lobby"

    def __init__(self, games: Mapping[str, IGame], rooms: Rooms, limits: Limits) -> None:
        ids = MatchIds(rooms.store)
        self._lobbies = {name: Lobby(game, rooms, ids, limits) for name, game in games.items()}

    def __getitem__(self, game: str) -> Lobby:
        return self._lobbies[game]

    def __iter__(self) -> Iterator[Lobby]:
        return iter(self._lobbies.values())

    def get(self, game: str) -> Lobby | None:
        return self._lobbies.get(game)

    def stopService(self) -> None:
        super().stopService()
        for lobby in self:
            for table in list(lobby.tables):
                lobby.tables.close(table, Closure.FAILED)
