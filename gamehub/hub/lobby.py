"""The lobby service: for each game, who is here, the waiting tables, and chat."""

from collections.abc import Callable, Iterator, Mapping

from twisted.application.service import Service
from twisted.logger import Logger

from gamehub.config import Limits
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import drawn
from gamehub.foundation.names import Identity, Kind
from gamehub.hub.chat import Chat
from gamehub.hub.events import Closure, Entered, Event, Exited, Listener, PlayerChanged, tell
from gamehub.hub.ids import MatchIds
from gamehub.hub.invitations import Invitations
from gamehub.hub.moderation import Judge, Moderation
from gamehub.hub.players import Ability, Player
from gamehub.hub.rooms import Rooms
from gamehub.hub.roster import Roster
from gamehub.hub.tables import Tables
from gamehub.interfaces import IGame
from gamehub.store.sanctions import Penalty

_log = Logger()


class Lobby:
    """One game's lobby."""

    def __init__(
        self, game: IGame, rooms: Rooms, ids: MatchIds, limits: Limits, moderation: Moderation
    ) -> None:
        self.game = game
        self.observers: set[Listener] = set()
        """Add a listener to hear of all that is public here, and discard it to stop."""
        self.players = Roster()
        self.tables = Tables(game, rooms, ids, limits, self.observers)
        self.invitations = Invitations(self.players, self.tables, ids, rooms.store)
        self.chat = Chat(rooms.reactor, self.players, limits, self.observers)
        self._reactor = rooms.reactor
        self._restrictions = moderation.restrictions
        self._displaced: dict[Player, int] = {}
        """Those who must give up their names, with the capacity that each had."""
        moderation.enforcers.append(self._enforce)

    def enter(
        self,
        identity: Identity,
        listener: Listener,
        abilities: Ability = Ability.NONE,
        *,
        capacity: int = 1,
        unique: bool = True,
        address: str | None = None,
        credential: str | None = None,
        expel: Callable[[Refused], None] | None = None,
        gives_way: bool = False,
    ) -> Player:
        """Admit a player. Unless names are mere labels to its protocol, they are ``unique``."""
        player = Player(identity, listener, abilities, capacity, present=True)
        player.address, player.credential = address, credential
        player.expel, player.gives_way = expel, gives_way
        if not player.is_house_bot:
            player.restrictions = self._restrictions
            self._restrictions.check(identity, address, credential)
        self._claim_name(player, identity, unique)
        self.players.add(player)
        if not player.is_house_bot:
            _log.info("{name} entered {game}", name=player.name, game=self.game.name)
        tell(self.observers, Entered(player))
        return player

    def expel(self, player: Player, refusal: Refused) -> None:
        """Put a player out, as if it had left, and tell it why."""
        if player.expel is not None:
            with _log.failuresHandled("while expelling {name}", name=player.name):
                player.expel(refusal)
        self.leave(player)

    def _enforce(self, judge: Judge) -> None:
        for player in list(self.players):
            if not player.is_house_bot and (refusal := judge(player)):
                self.expel(player, refusal)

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

    def check_name_free(self, name: str, but: Player | None = None) -> None:
        """Refuse a name that somebody here has, or that looks just like an unverified one."""
        for other in self.players.resembling(name):
            # Whether a name is too like a verified one is for `Accounts` to say.
            twin = not other.identity.verified and drawn(other.name) == drawn(name)
            if other is not but and (twin or other.name == name):
                raise _taken(other)

    def _claim_name(self, player: Player, identity: Identity, unique: bool) -> None:
        """Refuse a name that is in use. An account takes its own from those who have no credential."""
        if identity.kind is Kind.ACCOUNT:
            self._take_over(player, identity, unique)
        elif unique and identity.kind is Kind.UNVERIFIED:
            self.check_name_free(identity.name, but=player)
        elif unique and (other := self.players.named(identity.name)) and other is not player:
            raise _taken(other)

    def _take_over(self, player: Player, account: Identity, unique: bool) -> None:
        others = [each for each in self.players.resembling(account.name) if each is not player]
        selves = [each for each in others if unique and each.identity == account]
        if any(player.gives_way or not e.gives_way or e.tables or e.rooms for e in selves):
            message = f"{account.name} is in the {self.game.title} lobby from another client."
            raise Refused(Reason.NAME_TAKEN, message)
        for each in selves:
            self.expel(each, Refused(Reason.NAME_TAKEN, "You have come in by another client."))
        for each in others:
            # The hub gives guests their names, so those are nobody's imitation.
            if each.identity.kind is Kind.UNVERIFIED or (
                each.identity.kind is Kind.GUEST and account.answers_to(each.name)
            ):
                self.displace(each)

    def displace(self, player: Player) -> None:
        """Let a player finish the matches that it has, start no other, and then go."""
        self._displaced.setdefault(player, player.capacity)
        player.capacity = 0
        self.observers.add(self._expel_displaced)
        for table in player.tables:
            self.tables.withdraw(player, table, Closure.LEFT)
        self._expel_displaced()

    def _expel_displaced(self, event: Event | None = None) -> None:
        # A room that has just ended must be told to all its observers with its players in place.
        if event is not None:
            self._reactor.callLater(0, self._expel_displaced)
            return
        for player in [each for each in self._displaced if not (each.present and each.rooms)]:
            del self._displaced[player]
            message = f"The owner of the name {player.name} has come; choose another."
            self.expel(player, Refused(Reason.NAME_TAKEN, message))
        if not self._displaced:
            self.observers.discard(self._expel_displaced)

    def rename(self, player: Player, identity: Identity, credential: str | None = None) -> None:
        """Change who a player is. A match counts for those who started it."""
        if not player.present:
            raise Refused(Reason.NOT_PLAYING, "You are not in the lobby.")
        self._restrictions.check(identity, player.address, credential)
        if any(player in table.seats for table in player.tables):
            self._restrictions.check_may_play(identity)
        self._claim_name(player, identity, unique=True)
        player.capacity = self._displaced.pop(player, player.capacity)
        self.players.remove(player)
        player.identity, player.credential = identity, credential
        self.players.add(player)
        self._changed(player)

    def is_sanctioned(self, name: str) -> bool:
        """Tell whether a name is banned or muted, and so not fit to be given to a guest."""
        return any(self._restrictions.on_name(kind, name) for kind in Penalty)

    def set_connected(self, player: Player, connected: bool) -> None:
        player.connected = connected
        self._changed(player)

    def _changed(self, player: Player) -> None:
        event = PlayerChanged(player)
        for room in player.rooms:
            if room.live:
                room.tell(event)
        tell(self.observers, event)


def _taken(by: Player) -> Refused:
    return Refused(Reason.NAME_TAKEN, f"Somebody called {by.name} is here already.")


class Lobbies(Service):
    """Every game's lobby, by the game's name."""

    name = "lobby"

    def __init__(
        self, games: Mapping[str, IGame], rooms: Rooms, limits: Limits, moderation: Moderation
    ) -> None:
        ids = MatchIds(rooms.store)
        self._lobbies = {
            name: Lobby(game, rooms, ids, limits, moderation) for name, game in games.items()
        }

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
