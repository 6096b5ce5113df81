"""The lists of players and games that every MEETING client keeps."""

from collections.abc import Callable

from gamehub.games.blokus.protocol import lines
from gamehub.games.blokus.protocol import messages as m
from gamehub.hub import events
from gamehub.hub.events import Closure, Event, Listener
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.names import Identity

HIDDEN = b"hidden"


class Lists:
    """Observes the lobby for all the clients, so that each change is encoded once.

    It keeps the lines that are in force. They lag behind the lobby while a match's start is being
    stored, and a newcomer must get the same lists as those whom the next update will reach.
    """

    def __init__(self, lobby: Lobby) -> None:
        self.clients: dict[Player, Callable[[bytes], None]] = {}
        """The MEETING clients, and how to give each an update."""
        self._lobby = lobby
        self._players: dict[bytes, tuple[Player, bytes]] = {}
        self._games: dict[bytes, tuple[Table, bytes]] = {}
        self._bots: dict[int, set[bytes]] = {}
        """By table, the IDs of house bots, which are listed only while they sit there."""
        self._labels: dict[Listener, tuple[bytes, bytes]] = {}
        lobby.observers.add(self._observe)

    def enter(self, identity: Identity, listener: Listener, address: bytes, name: bytes) -> Player:
        """Put a client in the lobby, to be listed under the very octets of its ``name``."""
        self._labels[listener] = (address, name)
        return self._lobby.enter(identity, listener, Ability.CHAT, unique=False)

    def everything(self) -> bytes:
        return b"".join(line for _, line in (*self._players.values(), *self._games.values()))

    def player(self, key: bytes) -> Player | None:
        return self._players[key][0] if key in self._players else None

    def table(self, key: bytes) -> Table | None:
        """Return the table with that ID, if it still has a free seat."""
        return self._lobby.tables.get(self._games[key][0].id) if key in self._games else None

    def introductions(self, room: Room) -> bytes:
        """Return ``PLAYER:+`` for those in a match that is starting who were never listed."""
        seated = lines.by_id(room.id, room.seats)
        return b"".join(self._line(key, seated[key]) for key in seated if key not in self._players)

    def _observe(self, event: Event) -> None:
        match event:
            case events.Entered(player):
                self._review(player)
            # Somebody who leaves a full table stays listed for as long as the table does.
            case events.Exited(player) if not any(table.public for table in player.tables):
                self._unlist(lines.id_of(player))
            case events.TableChanged(table):
                self._list_game(table)
            case events.TableClosed(table, why):
                self._unlist_game(table, why)
            case events.Started(room):
                self._bots.pop(room.id, None)
                for key in lines.by_id(room.id, room.seats):
                    self._unlist(key)
            case events.Ended(room):
                for player in room.seats:
                    self._review(player)

    def _review(self, player: Player) -> None:
        """List somebody who has come, or come back from a match."""
        if player.present and not player.rooms and not player.is_house_bot:
            self._list(lines.id_of(player), player)

    def _list_game(self, table: Table) -> None:
        seated = lines.by_id(table.id, table.players)
        for key, player in seated.items():
            self._list(key, player)
        line = lines.game(table)
        self._games[b"%d" % table.id] = (table, line)
        self._broadcast(line)
        bots = {key for key, player in seated.items() if player.is_house_bot}
        self._unlist_bots(table, but=bots)
        self._bots[table.id] = bots

    def _unlist_game(self, table: Table, why: Closure) -> None:
        if self._games.pop(key := b"%d" % table.id, None):
            self._broadcast(m.encode(m.GameUnlisted(key)))
        if why is not Closure.STARTED:
            self._unlist_bots(table, but=set())
        if why is Closure.FAILED:
            for player in table.players:
                if not player.present:
                    self._unlist(lines.id_of(player))

    def _unlist_bots(self, table: Table, but: set[bytes]) -> None:
        for key in sorted(self._bots.pop(table.id, set()) - but):
            self._unlist(key)

    def _line(self, key: bytes, player: Player) -> bytes:
        # Somebody who came by another protocol has only the name that the hub knows.
        name = player.name.encode()[: m.LONGEST_NAME]
        address, name = self._labels.pop(player.listener, (HIDDEN, name))
        return m.encode(m.PlayerListed(key, address, b"", name))

    def _list(self, key: bytes, player: Player) -> None:
        if key not in self._players:
            line = self._line(key, player)
            self._players[key] = (player, line)
            self._broadcast(line)

    def _unlist(self, key: bytes) -> None:
        if self._players.pop(key, None):
            self._broadcast(m.encode(m.PlayerUnlisted(key)))

    def _broadcast(self, line: bytes) -> None:
        for update in tuple(self.clients.values()):
            update(line)
