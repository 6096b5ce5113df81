"""Which table each ATOM-4 client sees. The protocol shows one, and the hub runs many."""

from collections.abc import Collection
from itertools import count

from gamehub.foundation.lock import Lock
from gamehub.foundation.names import Identity, Kind
from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol.presence import Viewer
from gamehub.games.atom4.protocol.tableview import OFFER, TableView
from gamehub.hub.events import Ended, Event, Exited, Started
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table


class Seating:
    """Whoever has nothing to watch sees the view at which the next match is seated.

    With a ``limit`` of one table, that is the only view that there ever is, but for arranged
    matches: their players wait at empty views of their own, and have no seat until paired.
    """

    def __init__(self, hub: Hub, game: str, limit: int | None) -> None:
        self._lobby = hub.lobbies[game]
        self._rooms = hub.rooms
        self._limit = limit
        self._next = TableView()
        self._views: dict[Player, TableView] = {}
        self._shown: dict[Room, TableView] = {}
        self._seating = Lock()
        self._turned_away: set[Player] = set()
        self._guest_names = (f"Guest-{number}" for number in count(1))
        self._lobby.observers.add(self._observe)

    def __getitem__(self, player: Player) -> TableView:
        """Return the view that a client sees."""
        return self._views[player]

    def new_guest(self) -> Identity:
        lobby = self._lobby
        free = (
            n for n in self._guest_names if not (lobby.players.named(n) or lobby.is_sanctioned(n))
        )
        return Identity.of(Kind.GUEST, next(free))

    def welcome(self, player: Player, viewer: Viewer) -> None:
        """Show the newest match to a client that has just entered the lobby."""
        view, rooms = self._next, self._rooms.of(self._lobby.game.name)
        if rooms and self._limit != 1:
            view = self._shown.get(rooms[-1]) or self._show(rooms[-1], TableView())
        self._views[player] = view
        view.welcome(player, viewer)
        viewer.send(view.board() + OFFER)

    def leave(self, player: Player) -> None:
        if (view := self._views.get(player)) is None:
            return
        view.remove([player])
        self._lobby.leave(player)
        del self._views[player]
        self._turned_away.discard(player)
        self._review(view)

    async def find_seat(self, player: Player) -> bool:
        """Sit down at the waiting table or a new one, if there may be one; or raise `Refused`."""
        if self._limit is None or self._lobby.tables.entered(player) is not None:
            await self._lobby.tables.queue(player)
            return True
        # Opening a table can wait for the store, and nobody else may be counted in meanwhile.
        async with self._seating:
            in_use = {view for view in self._views.values() if view.holders}
            if self._next.seats:
                in_use.add(self._next)
            waiting = self._next.table
            if len(in_use) >= self._limit and not (waiting and waiting.public and not waiting.full):
                self._turned_away.add(player)
                return False
            await self._lobby.tables.queue(player)
            return True

    def seated(self, player: Player, table: Table) -> None:
        """Show a client the table at which it has just sat down."""
        source = self[player]
        self._turned_away.discard(player)
        if table.purpose is not None:
            if player in source.seats:
                self.clear(source, but=player)
            self._move([player], self[player], TableView())
            return
        if not table.public:
            if source.seats == table.party:
                source.table = table
            return
        if self._next.table is not table and self._next.seats:
            self._next = TableView()
        view, viewer = self._next, source.viewers[player]
        viewer.send(m.encode(m.PlayerNumber(table.players.index(player) + 1)) + view.board())
        view.table = table
        self._move([player], source, view)
        view.reseat(table.players)

    def stand_down(self, player: Player) -> None:
        """Stop waiting to be paired, and be shown the next match again."""
        if table := self._lobby.tables.ready_table(player):
            self._lobby.tables.withdraw(player, table)
            self._move([player], self[player], self._next)

    def clear(self, view: TableView, but: Player | None = None) -> None:
        """Free a view's seats, and offer them, unless a lone player has given its own back."""
        seats, holders = view.seats, view.holders
        view.remove([each for each in seats if not each.present])
        if len(seats) == 2 or holders not in ([], [but]):
            view.send(OFFER, but=[but] if but else [])
            self._offer_elsewhere(view)
        if view.room is not None:
            del self._shown[view.room]
        view.room = view.table = None
        view.reseat([])
        self._move(list(view.viewers), view, self._next)
        for player in holders:
            for table in player.tables:
                if table.purpose is None:
                    self._lobby.tables.withdraw(player, table)

    def _offer_elsewhere(self, view: TableView) -> None:
        """Tell those who found no seat, and are watching another view, that this one is free."""
        waiting, self._turned_away = self._turned_away, set()
        for player in waiting.difference(view.viewers):
            self[player].viewers[player].send(OFFER)

    def _review(self, view: TableView) -> None:
        """Clear a view at which no more can be played."""
        holders = view.holders
        if view.live or not view.seats or any(each.busy for each in holders):
            return
        stay = all(each.present and each in view for each in view.seats)
        if not holders or not stay or (view.room and view.room.purpose is not None):
            self.clear(view)

    def _observe(self, event: Event) -> None:
        match event:
            case Started(room):
                self._start(room)
            case Ended(room) if room in self._shown:
                self._review(self._shown[room])
            case Exited(player) if player not in self._views:
                for view in [each for each in self._shown.values() if player in each.seats]:
                    view.remove([player])
                    self._review(view)

    def _start(self, room: Room) -> None:
        next_view = self._next
        view = next((self[each] for each in room.seats if each in self._views), None)
        if view is not None and room.purpose is not None:
            view = self._gather(room)
        if self._limit != 1:
            idle = [each for each in next_view.viewers if each not in next_view.seats]
            if view is next_view:
                self._next = TableView()
            elif idle:
                view = view or TableView()
                self._move(idle, next_view, view)
        if view is not None:
            self._show(room, view)

    def _gather(self, room: Room) -> TableView:
        """Bring the clients who have been paired to one view, and give them their seats."""
        view = TableView()
        for number, player in enumerate(room.seats, 1):
            if source := self._views.get(player):
                source.viewers[player].send(m.encode(m.PlayerNumber(number)))
                self._move([player], source, view)
        return view

    def _show(self, room: Room, view: TableView) -> TableView:
        if view.room is not None:
            del self._shown[view.room]
        self._shown[room] = view
        view.follow(room)
        return view

    def _move(self, players: Collection[Player], source: TableView, view: TableView) -> None:
        if players and view is not source:
            self._views |= dict.fromkeys(players, view)
            view.take(players, source)
