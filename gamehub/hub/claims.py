"""Ending the matches that somebody will not finish."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from math import ceil
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timing import wall_time
from gamehub.hub import replay
from gamehub.hub.events import Forfeited, Listener, tell
from gamehub.hub.players import Player
from gamehub.hub.replay import Replay
from gamehub.hub.results import conclude, is_behind
from gamehub.interfaces import IGame, IState
from gamehub.store import history, matches
from gamehub.store.records import Departure, Hold, Match, Status, Step

if TYPE_CHECKING:
    from gamehub.hub.rooms import Rooms

_SWEEP_INTERVAL = 3600
_SWEPT_AT_ONCE = 1000


class Claims:
    """One game's. A held match awaits one seat, which loses it by staying away for days."""

    def __init__(self, game: IGame, rooms: Rooms, observers: set[Listener]) -> None:
        self._game = game
        self._rooms = rooms
        self._observers = observers
        self._next_sweep = 0.0

    def wait(self, identity: Identity, match: Match, state: IState) -> float | None:
        """Return the seconds until ``identity`` may claim a held match, or None if it may not."""
        seat = self._awaited(match, state)
        if seat is None or identity not in match.players or match.players[seat] == identity:
            return None
        assert match.hold is not None
        due = match.hold.since + self._rooms.claim_time
        return max(0.0, due - wall_time(self._rooms.reactor))

    def _awaited(self, match: Match, state: IState) -> int | None:
        """If nobody is to blame for the hold: the one who is behind, or else is to move."""
        if match.status is not Status.HELD or match.hold is None:
            return None
        if match.hold.awaited is not None:
            return match.hold.awaited
        if not self._game.adjournable:
            return None
        behind = [seat for seat in range(len(match.players)) if is_behind(state, seat)]
        return behind[0] if len(behind) == 1 else state.turn

    async def claim(self, player: Player, match_id: int) -> Match:
        """Win a match whose opponent is silent or away, and return it; or raise `Refused`."""
        if (room := self._rooms.get(match_id)) is not None:
            await room.claim(player)
            return room.match
        held = await self._rooms.store.read(replay.load, self._game, match_id)
        if not held or held.match.status is not Status.HELD or player.identity not in held.owners:
            raise Refused(Reason.NOT_PLAYING, f"You have no unfinished match {match_id}.")
        seat = self._awaited(held.match, held.state)
        wait = self.wait(player.identity, held.match, held.state)
        if seat is None or wait is None:
            raise Refused(Reason.NOT_YOUR_TURN, "That match is not yours to claim; continue it.")
        if wait:
            raise too_soon(wait)
        if any(table.id == match_id and player in table.invited for table in player.tables):
            raise Refused(Reason.NOT_YOUR_TURN, "Your opponent is here, and asks to continue.")
        return await self._forfeit(held, seat)

    async def excuse(self, held: Replay, player: Player) -> None:
        """Stop blaming a player who has asked its opponents to continue, while they were here."""
        match, hold = held.match, held.match.hold
        if hold and hold.awaited is not None and match.players[hold.awaited] == player.identity:
            blameless = Hold(wall_time(self._rooms.reactor), None, hold.spent)
            # One who is behind would be awaited all the same, and must not gain time by asking.
            if self._awaited(replace(match, hold=blameless), held.state) != hold.awaited:
                with suppress(Refused):
                    await self._rooms.store.write(matches.rehold, match.id, blameless)

    async def sweep(self) -> None:
        """Claim for the house bots, who never ask. It is done once an hour at most."""
        reactor, store = self._rooms.reactor, self._rooms.store
        if reactor.seconds() < self._next_sweep:
            return
        self._next_sweep = reactor.seconds() + _SWEEP_INTERVAL
        since = wall_time(reactor) - self._rooms.claim_time
        with suppress(Refused):
            for match_id in await store.read(
                history.left_to_house_bots, self._game.name, since, _SWEPT_AT_ONCE
            ):
                held = await store.read(replay.load, self._game, match_id)
                hold = held and held.match.hold
                if held and hold and hold.awaited is not None and hold.since <= since:
                    await self._forfeit(held, hold.awaited)

    async def _forfeit(self, held: Replay, seat: int) -> Match:
        match = await self._rooms.store.write(self._store_forfeit, held, seat, Departure.TIMEOUT)
        tell(self._observers, Forfeited(match))
        return match

    def _store_forfeit(
        self, connection: Connection, held: Replay, seat: int, why: Departure
    ) -> Match:
        step, number = Step(seat, None, why), len(held.steps)
        ended = conclude(
            held.match, [*held.steps, step], held.state, wall_time(self._rooms.reactor)
        )
        matches.resume(connection, ended.id, number, self._rooms.store.hub)
        row = matches.step_row(ended.id, number, step)
        return matches.finish(connection, ended, row, self._rooms.webhooks)

    def give_up(self, connection: Connection, held: Replay, player: Player) -> None:
        """A query: end a held match, which a player who is behind loses. Then `announce` it."""
        seat = held.match.players.index(player.identity)
        if is_behind(held.state, seat):
            self._store_forfeit(connection, held, seat, Departure.RESIGNED)
        else:
            matches.abandon(connection, held.match.id, wall_time(self._rooms.reactor))

    async def announce(self, match_id: int) -> None:
        with suppress(Refused):
            found = await self._rooms.store.read(history.load, match_id)
            if found and found[0].result:
                tell(self._observers, Forfeited(found[0]))


def too_soon(wait: float) -> Refused:
    unit, seconds = ("day", 86400) if wait > 172800 else ("hour", 3600)
    if wait <= 7200:
        unit, seconds = "minute", 60
    count = ceil(wait / seconds)
    when = f"{count} {unit}{'' if count == 1 else 's'}"
    return Refused(Reason.NOT_YOUR_TURN, f"You can claim that match in {when}.")
