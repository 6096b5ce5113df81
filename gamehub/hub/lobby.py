"""The lobby service: for each game, who is here, the waiting tables, and chat."""

from collections.abc import Callable, Iterator, Mapping

from twisted.application.service import Service
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import drawn
from gamehub.foundation.names import Identity, Kind
from gamehub.hub.absence import KeptSeats
from gamehub.hub.chat import Chat
from gamehub.hub.claims import Claims
from gamehub.hub.events import Closure, Entered, Event, Exited, Listener, PlayerChanged, tell
from gamehub.hub.ids import MatchIds
from gamehub.hub.invitations import Invitations
from gamehub.hub.moderation import Judge, Moderation
from gamehub.hub.players import Ability, Player
from gamehub.hub.rooms import Rooms
from gamehub.hub.roster import Roster
from gamehub.hub.storedtables import StoredTables
from gamehub.hub.tablelimits import TableLimits
from gamehub.hub.tables import Tables
from gamehub.interfaces import IGame
from gamehub.store.sanctions import Penalty
from gamehub.store.service import Store
from gamehub.store.waiting import StoredTable

_log = Logger()


class Lobby:
    """One game's lobby."""

    def __init__(
        self,
        game: IGame,
        reactor: IReactorTime,
        config: Config,
        store: Store,
        rooms: Rooms,
        ids: MatchIds,
        limits: TableLimits,
        stored: StoredTables,
        moderation: Moderation,
    ) -> None:
        self.game = game
        self.observers: set[Listener] = set()
        """Add a listener to hear of all that is public here, and discard it to stop."""
        self.players = Roster()
        self.claims = Claims(game, reactor, store, rooms, config.clocks.claim_time, self.observers)
        self.tables = Tables(
            game, reactor, config, rooms, ids, limits, stored, self.claims, self.observers
        )
        self.invitations = Invitations(self.players, self.tables, self.claims, ids, store)
        self.chat = Chat(reactor, self.players, config.limits, self.observers)
        self.kept_seats = KeptSeats(reactor, self.expel)
        self.claims.forfeited = self.invitations.close_way_back
        self._reactor = reactor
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
        grace: float | None = None,
        takes_over: bool = True,
    ) -> Player:
        """Admit a player. Unless names are mere labels to its protocol, they are ``unique``.

        An account ``takes_over`` from its other client, unless that one is in a match.
        """
        player = Player(identity, listener, abilities, capacity, present=True)
        player.address, player.credential = address, credential
        player.expel, player.grace = expel, grace
        if not player.is_bot:
            player.restrictions = self._restrictions
            self._restrictions.check(identity, address, credential)
        self._claim_name(player, identity, unique, takes_over)
        self.players.add(player)
        if not player.is_bot:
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
            if not player.is_bot and (refusal := judge(player)):
                self.expel(player, refusal)

    def leave(self, player: Player) -> None:
        """Let a player go. Each of its matches is lost or held, as its `Absence` says."""
        if not player.present:
            return
        player.dismiss()
        self.kept_seats.release(player)
        self.players.remove(player)
        for table in player.tables:
            self.tables.withdraw(player, table, Closure.LEFT)
        for room in player.rooms:
            room.player_left(player)
        if not player.is_bot:
            _log.info("{name} left {game}", name=player.name, game=self.game.name)
        tell(self.observers, Exited(player))

    def check_name_free(self, name: str, but: Player | None = None) -> None:
        """Refuse a name that somebody here has, or that looks just like an unverified one."""
        for other in self.players.resembling(name):
            # Whether a name is too like a verified one is for `Accounts` to say.
            twin = not other.identity.verified and drawn(other.name) == drawn(name)
            if other is not but and (twin or other.name == name):
                raise _taken(other)

    def _claim_name(
        self, player: Player, identity: Identity, unique: bool, takes_over: bool = True
    ) -> None:
        """Refuse a name that is in use. An account takes its own from those who only gave it."""
        if identity.kind is Kind.ACCOUNT:
            self._take_over(player, identity, unique, takes_over)
        elif unique and identity.kind is Kind.UNVERIFIED:
            self.check_name_free(identity.name, but=player)
        elif unique and (other := self.players.named(identity.name)) and other is not player:
            raise _taken(other)

    def _take_over(self, player: Player, account: Identity, unique: bool, may: bool) -> None:
        others = [each for each in self.players.resembling(account.name) if each is not player]
        selves = [each for each in others if unique and each.identity == account]
        if any(each.rooms or not may for each in selves):
            message = f"{account.name} is in the {self.game.title} lobby from another client."
            raise Refused(Reason.NAME_TAKEN, message)
        for each in others:
            # The hub gives guests their names, so those are nobody's imitation.
            namesake = each.identity.kind is Kind.GUEST and account.answers_to(each.name)
            if each in selves or namesake or each.identity.kind is Kind.UNVERIFIED:
                self.displace(each)

    def displace(self, player: Player) -> None:
        """Let a player finish the matches that it has, start no other, and then go."""
        if player.identity.kind is Kind.ACCOUNT and not player.rooms:
            self.expel(player, Refused(Reason.NAME_TAKEN, "You have come in by another client."))
            return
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
        self,
        games: Mapping[str, IGame],
        reactor: IReactorTime,
        config: Config,
        store: Store,
        rooms: Rooms,
        moderation: Moderation,
    ) -> None:
        self.stored = StoredTables(reactor, store)
        self.call_observers: list[Callable[[Identity], None]] = []
        """Each is given those for whom a matchmaker's `calls` have changed."""
        self.ids, self.limits = MatchIds(store), TableLimits(reactor, config.limits)
        shared = rooms, self.ids, self.limits, self.stored
        self._lobbies = {
            name: Lobby(game, reactor, config, store, *shared, moderation)
            for name, game in games.items()
        }

    def __getitem__(self, game: str) -> Lobby:
        return self._lobbies[game]

    def __iter__(self) -> Iterator[Lobby]:
        return iter(self._lobbies.values())

    def get(self, game: str) -> Lobby | None:
        return self._lobbies.get(game)

    async def restore(self, which: Identity | int) -> list[StoredTable]:
        """Load the private table that has this id, or those of this host.

        Return the challenges that were found too, which are for `Invitations.recall`.
        """
        found = [row for row in await self.stored.find(which) if row.game in self._lobbies]
        for row in found:
            if row.key is not None:
                self[row.game].tables.restore(row)
        return [row for row in found if row.key is None]

    def stopService(self) -> None:
        super().stopService()
        for lobby in self:
            lobby.tables.unload()
