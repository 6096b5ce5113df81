"""Which table each ATOM-4 client sees. The protocol shows one, and the hub runs many."""

from collections.abc import Collection
from itertools import count

from twisted.internet.defer import DeferredLock

from gamehub.hub.events import Ended, Event, Exited, Listener, Started
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.names import Identity, Kind
from gamehub.protocols.atom4 import messages as m
from gamehub.protocols.atom4.audience import Viewer
from gamehub.protocols.atom4.stage import Stage

OFFER = m.encode(m.PlayOrWatch())


class Hall:
    """Whoever has nothing to watch is in the foyer, which is also where the next match is seated.

    With a ``limit`` of one table, the foyer is the only stage that there ever is.
    """

    def __init__(self, hub: Hub, game: str, limit: int | None) -> None:
        self._lobby = hub.lobbies[game]
        self._rooms = hub.rooms
        self._limit = limit
        self._foyer = Stage()
        self._stages: dict[Player, Stage] = {}
        self._shown: dict[Room, Stage] = {}
        self._seating = DeferredLock()
        self._turned_away: set[Player] = set()
        self._guest_names = (f"Guest-{number}" for number in count(1))
        self._lobby.observers.add(self._observe)

    def __getitem__(self, player: Player) -> Stage:
        """Return the stage that a client sees."""
        return self._stages[player]

    def enter(self, viewer: Viewer, listener: Listener) -> Player:
        """Admit a client as a guest, and show it the newest match."""
        name = next(each for each in self._guest_names if not self._lobby.players.named(each))
        identity = Identity.of(Kind.GUEST, name)
        player = self._lobby.enter(identity, listener, Ability.CHAT | Ability.REMATCH)
        stage, rooms = self._foyer, self._rooms.of(self._lobby.game.name)
        if rooms and self._limit != 1:
            stage = self._shown.get(rooms[-1]) or self._show(rooms[-1], Stage())
        self._stages[player] = stage
        stage.welcome(player, viewer)
        viewer.send(stage.board() + OFFER)
        return player

    def leave(self, player: Player) -> None:
        stage = self[player]
        stage.remove([player])
        self._lobby.leave(player)
        del self._stages[player]
        self._turned_away.discard(player)
        self._review(stage)

    async def find_seat(self, player: Player) -> bool:
        """Sit down at the waiting table or a new one, if there may be one; or raise `Refused`."""
        if self._limit is None:
            await self._lobby.tables.queue(player)
            return True
        # Opening a table can wait for the store, and nobody else may be counted in meanwhile.
        async with self._seating:
            in_use = {stage for stage in self._stages.values() if stage.holders}
            if self._foyer.seats:
                in_use.add(self._foyer)
            waiting = self._foyer.table
            if len(in_use) >= self._limit and not (waiting and waiting.public and not waiting.full):
                self._turned_away.add(player)
                return False
            await self._lobby.tables.queue(player)
            return True

    def seated(self, player: Player, table: Table) -> None:
        """Show a client the table at which it has just sat down."""
        source = self[player]
        self._turned_away.discard(player)
        if not table.public:
            if source.seats == table.reserved:
                source.table = table
            return
        if self._foyer.table is not table and self._foyer.seats:
            self._foyer = Stage()
        stage, viewer = self._foyer, source.viewers[player]
        viewer.send(m.encode(m.PlayerNumber(table.players.index(player) + 1)) + stage.board())
        stage.table = table
        self._move([player], source, stage)
        stage.reseat(table.players)

    def clear(self, stage: Stage, but: Player | None = None) -> None:
        """Free a stage's seats, and offer them, unless a lone player has given its own back."""
        seats, holders = stage.seats, stage.holders
        stage.remove([each for each in seats if not each.present])
        if len(seats) == 2 or holders not in ([], [but]):
            stage.send(OFFER, but=[but] if but else [])
            self._offer_elsewhere(stage)
        if stage.room is not None:
            del self._shown[stage.room]
        stage.room = stage.table = None
        stage.reseat([])
        self._move(list(stage.viewers), stage, self._foyer)
        for player in holders:
            for table in player.tables:
                self._lobby.tables.withdraw(player, table)

    def _offer_elsewhere(self, stage: Stage) -> None:
        """Tell those who found no seat, and are watching another stage, that this one is free."""
        waiting, self._turned_away = self._turned_away, set()
        for player in waiting.difference(stage.viewers):
            self[player].viewers[player].send(OFFER)

    def _review(self, stage: Stage) -> None:
        """Clear a stage at which no more can be played."""
        holders = stage.holders
        if stage.live or not stage.seats or any(each.busy for each in holders):
            return
        if not holders or not all(each.present and each in stage for each in stage.seats):
            self.clear(stage)

    def _observe(self, event: Event) -> None:
        match event:
            case Started(room):
                self._start(room)
            case Ended(room) if room in self._shown:
                self._review(self._shown[room])
            case Exited(player) if player not in self._stages:
                for stage in [each for each in self._shown.values() if player in each.seats]:
                    stage.remove([player])
                    self._review(stage)

    def _start(self, room: Room) -> None:
        foyer = self._foyer
        stage = next((self[each] for each in room.seats if each in self._stages), None)
        if self._limit != 1:
            idle = [each for each in foyer.viewers if each not in foyer.seats]
            if stage is foyer:
                self._foyer = Stage()
            elif idle:
                stage = stage or Stage()
                self._move(idle, foyer, stage)
        if stage is not None:
            self._show(room, stage)

    def _show(self, room: Room, stage: Stage) -> Stage:
        if stage.room is not None:
            del self._shown[stage.room]
        self._shown[room] = stage
        stage.follow(room)
        return stage

    def _move(self, players: Collection[Player], source: Stage, stage: Stage) -> None:
        if players and stage is not source:
            self._stages |= dict.fromkeys(players, stage)
            stage.take(players, source)
