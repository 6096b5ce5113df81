"""A tournament's entrants as one hub's lobby has them."""

from collections import Counter
from collections.abc import Iterable
from math import ceil, inf

from gamehub.foundation.names import Identity, Kind
from gamehub.hub.players import Ability, Player
from gamehub.hub.service import Hub
from gamehub.store.tournament_records import Format, Tournament
from gamehub.tournaments.entries import keys

# Each of a house bot's matches gets less thought when it has many.
_HOUSE_MATCHES = 8
ON_CALL_AFTER = 2.0
"""A client that cannot ask for a match may miss one that comes hard upon its login or its last."""


class Attendance:
    """Hosted bots are not looked for in the lobby: it has only the latest version of each."""

    def __init__(self, hub: Hub, tournament: Tournament) -> None:
        self._hub = hub
        self._clock = hub.reactor
        self._idle_since: dict[Player, float] = {}
        self._lobby = hub.lobbies[tournament.game]
        self._here: dict[Player, int] = {}
        self.follow(tournament)

    def follow(self, tournament: Tournament) -> None:
        """Take in the entrants as they now are."""
        self._tournament = tournament
        entrants = {n: each for n, each in enumerate(tournament.entrants) if not each.struck}
        self._hosted = {n for n, each in entrants.items() if each.is_hosted}
        self._weights = dict.fromkeys(self._hosted, 1 / max(1, len(self._hosted)))
        """Each hosted bot's share of the runners. A series' yardstick has most of its matches."""
        if tournament.format is Format.SERIES and tournament.pairings:
            seats = Counter(n for each in tournament.pairings.values() for n in each.players)
            self._weights = {n: seats[n] / seats.total() for n in self._hosted}
        self._indexes = {e.identity.owner: n for n, e in entrants.items() if not e.is_hosted}
        for player in self._lobby.players:
            self.review(player)

    def __bool__(self) -> bool:
        """Whether any entrant but a house bot is on this hub."""
        return bool(self._capacity) or not all(each.is_house_bot for each in self._here)

    @property
    def _capacity(self) -> int:
        hosting = self._hub.hosting
        return hosting.capacity(self._tournament.game) if hosting and self._hosted else 0

    def _hosted_places(self, index: int, capacity: int) -> int:
        """Return the matches that a hosted bot may have. Together they keep the runners busy."""
        return ceil(2 * capacity * self._weights[index])

    def excused(self) -> set[int]:
        """Return the entrants who cannot play for want of a runner."""
        return set() if self._capacity else self._hosted

    def connected(self) -> set[int]:
        """Return the entrants who are here and are expected, house bots aside."""
        people = (n for each, n in self._here.items() if each.connected and not each.is_house_bot)
        return {index for index in people if self._tournament.entrants[index].expected}

    def index_of(self, identity: Identity) -> int | None:
        owner, plain = keys(identity)
        guest = identity.kind is Kind.GUEST
        return self._indexes.get(owner, None if guest else self._indexes.get(plain))

    def review(self, player: Player) -> bool:
        """Note that a player has come, gone or been renamed. Tell whether it is an entrant."""
        index = self.index_of(player.identity) if player.present and not player.is_hosted else None
        if index is None:
            self._here.pop(player, None)
            self._idle_since.pop(player, None)
        else:
            self._idle_since.setdefault(player, self._clock.seconds())
            self._here[player] = index
        return index is not None

    def played(self, players: Iterable[Player]) -> bool:
        """Note that a match has just ended. Tell whether an entrant played in it."""
        entrants = [player for player in players if player in self._here]
        self._idle_since |= dict.fromkeys(entrants, self._clock.seconds())
        return bool(entrants)

    def ready(self, playing: Counter[int]) -> dict[int, Player]:
        """Return, by entrant, a player who could begin a match now."""
        found: dict[int, Player] = {}
        for player, index in self._here.items():
            if playing[index] < (_HOUSE_MATCHES if player.is_house_bot else 1):
                expected = self._tournament.entrants[index].expected
                if expected and not player.busy and self._asks(player):
                    found[index] = player
        hosting, capacity = self._hub.hosting, self._capacity
        for index in self._hosted:
            entrant = self._tournament.entrants[index]
            free = entrant.expected and playing[index] < self._hosted_places(index, capacity)
            if (
                free
                and hosting
                and (bot := hosting.player(self._tournament.game, entrant.identity))
            ):
                found[index] = bot
        return found

    def _asks(self, player: Player) -> bool:
        if player.is_house_bot or (player.tables and self._lobby.tables.ready_table(player)):
            return player.connected
        on_call = Ability.ON_CALL in player.abilities and player.connected and not player.rooms
        return on_call and self._clock.seconds() >= self._idle_since[player] + ON_CALL_AFTER

    def next_on_call(self) -> float:
        """Return when the next player who cannot ask for a match becomes ready by itself."""
        now = self._clock.seconds()
        on_call = (each for each in self._here if Ability.ON_CALL in each.abilities)
        times = (self._idle_since[each] + ON_CALL_AFTER for each in on_call)
        return min((time for time in times if time > now), default=inf)

    def places(self, index: int, player: Player, playing: int) -> int:
        """Return how many matches a ready player could begin."""
        if player.is_hosted:
            return self._hosted_places(index, self._capacity) - playing
        if not player.is_house_bot:
            return 1
        return min(_HOUSE_MATCHES - playing, player.capacity - len(player.rooms))
