"""Ending a held match without playing on: by a claim, or by resigning."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import Connection
from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timing import wall_time
from gamehub.hub import absence, replay
from gamehub.hub.events import Forfeited, Listener, tell
from gamehub.hub.players import Player
from gamehub.hub.replay import Replay
from gamehub.hub.results import conclude, is_behind
from gamehub.hub.rooms import Rooms
from gamehub.hub.table import Invitation
from gamehub.interfaces import IGame
from gamehub.store import history, matches
from gamehub.store.records import Departure, Hold, Match, Status, Step
from gamehub.store.service import Store

_SWEEP_INTERVAL = 3600
_SWEPT_AT_ONCE = 1000


class Claims:
    """One game's held matches. Each awaits one seat, which loses by staying away for days."""

    def __init__(
        self,
        game: IGame,
        clock: IReactorTime,
        store: Store,
        rooms: Rooms,
        claim_time: float,
        observers: set[Listener],
    ) -> None:
        self._game = game
        self._clock = clock
        self._store = store
        self._rooms = rooms
        self._claim_time = claim_time
        self._observers = observers
        self._next_sweep = 0.0
        self.forfeited: Callable[[int], None] = lambda match_id: None
        """Is given the id of each match that a seat forfeits, before the observers hear of it."""

    def wait(self, identity: Identity, held: Replay) -> float | None:
        """Return the seconds until ``identity`` may claim a held match, or None if it may not."""
        seat, hold = absence.awaited(held), held.match.hold
        if seat is None or hold is None or identity not in set(held.owners) - {held.owners[seat]}:
            return None
        return max(0.0, hold.since + self._claim_time - wall_time(self._clock))

    async def claim(self, player: Player, match_id: int) -> None:
        """Win a match whose opponent is silent or away, or raise `Refused`."""
        if (room := self._rooms.get(match_id)) is not None:
            await room.claim(player)
            return
        held = await self._own(player, match_id)
        seat, wait = absence.awaited(held), self.wait(player.identity, held)
        if seat is None or wait is None:
            raise Refused(Reason.NOT_YOUR_TURN, "That match is not yours to claim; continue it.")
        if wait:
            raise absence.too_soon(wait)
        if any(table.id == match_id and player in table.invited for table in player.tables):
            raise Refused(Reason.NOT_YOUR_TURN, "Your opponent is here, and asks to continue.")
        await self._forfeit(held, seat, Departure.TIMEOUT)

    async def resign(self, player: Player, match_id: int) -> None:
        """Give up a held match, or raise `Refused`."""
        held = await self._own(player, match_id)
        await self._forfeit(held, held.owners.index(player.identity), Departure.RESIGNED)

    async def _own(self, player: Player, match_id: int) -> Replay:
        held = await self._store.read(replay.load, self._game, match_id)
        if not held or held.match.status is not Status.HELD or player.identity not in held.owners:
            raise Refused(Reason.NOT_PLAYING, f"You have no unfinished match {match_id}.")
        return held

    async def note_return(self, held: Replay, table: Invitation) -> None:
        """Shift the blame for a held match, now that some of its players ask to continue it."""
        match, hold, now = held.match, held.match.hold, wall_time(self._clock)
        missing = [each for each in table.invited if not each.is_bot]
        if hold is None or not missing:
            return
        blamed = None if hold.awaited is None else table.reserved[hold.awaited]
        if not self._game.adjournable:
            # Only the hub can have held it, so whoever has yet to come back keeps it waiting.
            if blamed in missing:
                return
            shifted = Hold(now, table.reserved.index(missing[0]), hold.spent)
        else:
            shifted = Hold(now, None, hold.spent)
            # One who is behind would be awaited all the same, and must not gain time by asking.
            awaited = absence.awaited(replace(held, match=replace(match, hold=shifted)))
            asked = all(each.present for each in missing) and blamed is table.host
            if not asked or awaited == hold.awaited:
                return
        with suppress(Refused):
            await self._store.write(matches.rehold, match.id, shifted)

    async def sweep(self) -> None:
        """Claim for the bots, who never ask. It is done once an hour at most."""
        if self._clock.seconds() < self._next_sweep:
            return
        self._next_sweep = self._clock.seconds() + _SWEEP_INTERVAL
        since = wall_time(self._clock) - self._claim_time
        with suppress(Refused):
            for match_id in await self._store.read(
                history.left_to_bots, self._game.name, since, _SWEPT_AT_ONCE
            ):
                held = await self._store.read(replay.load, self._game, match_id)
                hold = held and held.match.hold
                if held and hold and hold.awaited is not None and hold.since <= since:
                    await self._forfeit(held, hold.awaited, Departure.TIMEOUT)

    async def _forfeit(self, held: Replay, seat: int, why: Departure) -> None:
        match = await self._store.write(self._store_forfeit, held, seat, why)
        self.forfeited(match.id)
        tell(self._observers, Forfeited(match))

    def _store_forfeit(
        self, connection: Connection, held: Replay, seat: int, why: Departure
    ) -> Match:
        """The match stays held if other people can play on without ``seat``, and else ends."""
        match, now = held.match, wall_time(self._clock)
        step, number = Step(seat, None, why), len(held.steps)
        row = matches.step_row(match.id, number, step)
        matches.resume(connection, match.id, number, self._store.hub)
        after = held.state.leave(seat)
        others = (who for each, who in enumerate(held.owners) if who and each != seat)
        if after and not after.outcome and any(not who.is_bot for who in others):
            matches.append(connection, [row])
            matches.suspend(connection, match := replace(match, hold=Hold(now)))
            return match
        ended = conclude(match, [*held.steps, step], after or held.state, now)
        return matches.finish(connection, ended, row, self._rooms.recorder.webhooks)

    def give_up(self, connection: Connection, held: Replay, player: Player) -> None:
        """A query: end a held match, which a player who is behind loses. Then `announce` it."""
        seat = held.match.players.index(player.identity)
        if is_behind(held.state, seat):
            self._store_forfeit(connection, held, seat, Departure.RESIGNED)
        else:
            matches.abandon(connection, held.match.id, wall_time(self._clock))

    async def announce(self, match_id: int) -> None:
        with suppress(Refused):
            found = await self._store.read(history.load, match_id)
            if found and found[0].result:
                tell(self._observers, Forfeited(found[0]))
