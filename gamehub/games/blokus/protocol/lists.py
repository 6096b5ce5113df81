"""The lists of players and games that every MEETING client keeps."""

from gamehub.games.blokus.protocol import lines
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.updates import Key, Listed, Updates, removal
from gamehub.hub import events
from gamehub.hub.events import Closure, Event, Listener
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.table import OpenTable, Table

HIDDEN = b"hidden"


class Lists:
    """Observes the lobby for all the clients, so that each change is encoded once.

    It keeps the lines that are in force. They lag behind the lobby while a match's start is being
    stored, and a newcomer must get the same lists as those whom the next update will reach.
    """

    def __init__(self, lobby: Lobby) -> None:
        self.clients: dict[Player, Updates] = {}
        """The MEETING clients."""
        self._lobby = lobby
        self._players: dict[bytes, tuple[Player, bytes]] = {}
        self._games: dict[bytes, tuple[Table, bytes]] = {}
        self._bots: dict[int, set[bytes]] = {}
        """By table, the IDs of bots, which are listed only while they sit there."""
        self._labels: dict[Listener, tuple[bytes, bytes]] = {}
        lobby.observers.add(self._observe)

    def label(self, listener: Listener, address: bytes, name: bytes) -> None:
        """Have the client that is about to enter listed under the very octets of its ``name``."""
        self._labels[listener] = (address, name)

    def unlabel(self, listener: Listener) -> None:
        self._labels.pop(listener, None)

    def everything(self, own: m.PlayerListed) -> bytes:
        """Return both lists, with a client's ``own`` entry as it is to see that."""
        players = (m.encode(own) if k == own.id else line for k, (_, line) in self._players.items())
        return b"".join((*players, *(line for _, line in self._games.values())))

    def current(self, key: Key) -> bytes | None:
        entry = (self._players if key[0] is Listed.PLAYER else self._games).get(key[1])
        return None if entry is None else entry[1]

    def player(self, key: bytes) -> Player | None:
        return self._players[key][0] if key in self._players else None

    def table(self, key: bytes) -> Table | None:
        """Return the table with that ID, if it still has a free seat."""
        return self._lobby.tables.get(self._games[key][0].id) if key in self._games else None

    def introductions(self, room: Room, client: Updates) -> bytes:
        """Return ``PLAYER:+`` for those in a match that is starting whom a client does not know."""
        return b"".join(
            self.current((Listed.PLAYER, key)) or self._line(key, player)
            for key, player in lines.by_id(room.id, room.seats).items()
            if not client.knows((Listed.PLAYER, key))
        )

    def _observe(self, event: Event) -> None:
        match event:
            # The second is for somebody who has given up a match that goes on.
            case events.Entered(player) | events.PlayerChanged(player):
                self._review(player)
            # Somebody who leaves a full table stays listed for as long as the table does.
            case events.Exited(player) if not any(table.listed for table in player.tables):
                self._unlist(lines.id_of(player))
            case events.TableChanged(OpenTable() as table):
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
        if player.present and not player.rooms and not player.is_bot:
            self._list(lines.id_of(player), player)

    def _list_game(self, table: OpenTable) -> None:
        seated = lines.by_id(table.id, table.players)
        for key, player in seated.items():
            self._list(key, player)
        entry = Listed.GAME, b"%d" % table.id
        before = self.current(entry)
        self._games[entry[1]] = (table, lines.game(table))
        self._broadcast(entry, before)
        bots = {key for key, player in seated.items() if player.is_bot}
        self._unlist_bots(table, but=bots)
        self._bots[table.id] = bots

    def _unlist_game(self, table: Table, why: Closure) -> None:
        if entry := self._games.pop(key := b"%d" % table.id, None):
            self._broadcast((Listed.GAME, key), entry[1])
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
            self._broadcast((Listed.PLAYER, key), None)

    def _unlist(self, key: bytes) -> None:
        if entry := self._players.pop(key, None):
            self._broadcast((Listed.PLAYER, key), entry[1])

    def _broadcast(self, key: Key, before: bytes | None) -> None:
        line = self.current(key) or removal(key)
        for client in tuple(self.clients.values()):
            client.change(key, before, line)
