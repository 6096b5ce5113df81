"""Running one tournament on one hub: starting its matches, its forfeits, its rounds and its end.

The database is the truth, and the director keeps a copy. It takes one step at a time, so that
reading that copy anew never overlaps a write of its own.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from math import inf
from typing import NamedTuple, Protocol

from msgspec.structs import replace
from sqlalchemy import Connection
from twisted.internet.defer import Deferred, gatherResults
from twisted.logger import Logger

from gamehub.foundation.errors import Refused
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import Timer, wall_time
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Terms
from gamehub.store import deliveries, tournaments
from gamehub.store.records import Status
from gamehub.store.service import StoreFailed
from gamehub.store.tournament_records import (
    Absence,
    Format,
    Pairing,
    Stage,
    Tournament,
    Verdict,
    Withdrawal,
    points_for,
)
from gamehub.tournaments import formats
from gamehub.tournaments.attendance import Attendance
from gamehub.tournaments.ladder import Ladder
from gamehub.tournaments.schedule import Schedule
from gamehub.tournaments.terms import MOST_MATCHES
from gamehub.tournaments.waits import MOST_MISSED, Awaited, Waits

_log = Logger()
_MOST_ATTEMPTS = 3
_STALL = 2.0
"""After so many seconds without a tick, entrants may have asked and not yet been heard."""
_REREAD_INTERVAL = 2.0
_WORTH_SHOWING = 1.0
"""Every bot is absent for a moment between two matches."""


class Host(Protocol):
    """What a director needs of the service."""

    webhooks: list[str]

    def reread(self, director: "Director") -> None:
        """The tournament has been read anew, or has finished."""


class _Outdated(Exception):
    """An organiser has changed the tournament since it was read."""


class _Indexed(NamedTuple):
    """A tournament with its indexes, which for a large one are no work for the reactor."""

    tournament: Tournament
    schedule: Schedule
    ladder: Ladder

    @classmethod
    def read(cls, connection: Connection, id: int) -> "_Indexed":
        return cls.of(tournaments.existing(connection, id))

    @classmethod
    def of(cls, tournament: Tournament) -> "_Indexed":
        rated = tournament.pairings.values() if tournament.format is Format.LADDER else ()
        return cls(tournament, Schedule(tournament), Ladder(rated))


class Director:
    def __init__(self, hub: Hub, host: Host, tournament: Tournament) -> None:
        self.id = tournament.id
        self._hub = hub
        self._host = host
        self._lobby = hub.lobbies[tournament.game]
        self._role = f"tournament {tournament.id}"
        self._timer = Timer(hub.reactor)
        self._rooms: dict[int, Room] = {}
        self._failures: Counter[int] = Counter()
        self._stepping = self._woken = self._ticked = self._stale = self._closed = False
        self._elections = self._fenced = 0
        self._last_tick, self._was_working = hub.reactor.seconds(), True
        self._waits = Waits(self._last_tick)
        self.awaited: list[Awaited] = []
        self._shown: list[Awaited] | None = None
        self._ends: float | None = None
        self._ends_at = inf
        self.attendance = Attendance(hub.reactor, self._lobby, tournament)
        self._waiters: list[Deferred[None]] = []
        self._due = 0.0
        """When the passing of time alone next calls for a step."""
        self._were_ready: Mapping[int, Player] = {}
        self._adopt(*_Indexed.of(tournament))

    def _adopt(self, tournament: Tournament, schedule: Schedule, ladder: Ladder) -> None:
        if tournament.ends is not None and tournament.ends != self._ends:
            # Once only, so that no later step of the wall clock moves the end.
            self._ends, self._ends_at = tournament.ends, tournament.ends - self._wall_offset
        self.tournament = tournament
        self.attendance.follow(tournament)
        self._schedule, self._ladder = schedule, ladder
        self._read_at = self._hub.reactor.seconds()
        self._decided = True
        self.awaited = []

    @property
    def _wall_offset(self) -> float:
        return wall_time(self._hub.reactor) - float(self._hub.reactor.seconds())

    @property
    def _is_ladder(self) -> bool:
        return self.tournament.format is Format.LADDER

    def open(self) -> None:
        # Lobbies are not shared, so the hub to run it is the one to which the entrants come.
        self._hub.store.campaign(self._role, self._elected, lambda: bool(self.attendance))

    def close(self) -> None:
        self._closed, self.awaited = True, []
        if self._timer.active:
            self._timer.cancel()
            self._release_waiters()
        self._hub.store.withdraw(self._role)

    def _elected(self, elected: bool) -> None:
        self._elections += elected
        self._restart_waits()
        self.wake()

    def _restart_waits(self) -> None:
        self._waits.restart(self._hub.reactor.seconds(), range(len(self.tournament.entrants)))
        self.awaited = []

    @property
    def in_charge(self) -> bool:
        """Whether this hub runs the tournament, so that its copy has every result."""
        return self._hub.store.holds(self._role) and self._fenced == self._elections

    def snapshot(self) -> Tournament:
        """Return a copy that another thread can read."""
        self._collect()
        live = self.tournament
        return replace(live, entrants=copy(live.entrants), pairings=copy(live.pairings))

    def tick(self, revision: int | None) -> None:
        """Call this a few times a second, with the stored revision if that could be read."""
        self._stale |= revision is not None and revision > self.tournament.revision
        now = self._hub.reactor.seconds()
        if now - self._last_tick > _STALL or self._working != self._was_working:
            self._restart_waits()
            self._due = 0
        self._last_tick, self._was_working = now, self._working
        # An idle tournament is to cost nothing, however large it is.
        if self._stale or now >= self._due or self._readiness_changed:
            self._ticked = True
            self.wake()

    @property
    def _working(self) -> bool:
        running = self.tournament.stage is Stage.RUNNING and not self._closed
        return running and bool(self._hub.rooms.running) and not self._hub.store.fault

    @property
    def _readiness_changed(self) -> bool:
        return self._working and self.attendance.ready(Counter()) != self._were_ready

    def wake(self) -> None:
        self._woken, self._due = True, 0
        if not (self._stepping or self._closed or self._timer.active):
            self._timer.set(0, lambda: Deferred.fromCoroutine(self._run()))

    async def _run(self) -> None:
        self._stepping, self._woken = True, False
        try:
            await self._step()
        except _Outdated:
            self._stale = self._woken = True
        except Exception as error:
            # The next tick tries again. A write that was reported as failed may have been made.
            self._stale, self._woken = True, False
            if not isinstance(error, StoreFailed):
                _log.failure("in tournament {id}", id=self.id)
        self._stepping = False
        if self._woken:
            self.wake()
        self._release_waiters()

    def _release_waiters(self) -> None:
        waiters, self._waiters = self._waiters, []
        for waiter in waiters:
            waiter.callback(None)

    async def settled(self) -> None:
        """Wait until it has acted on the matches that have ended so far."""
        for _ in range(2):  # The step that is under way may have begun before one ended.
            if self._stepping or self._timer.active:
                self._waiters.append(Deferred())
                await self._waiters[-1]

    async def _step(self) -> None:
        await self._catch_up()
        self._collect()
        if not self._working or not self._was_working:
            self._restart_waits()
        # A hub without entrants offers its role every few seconds, and its waits must outlast that.
        if not (self._working and self.in_charge):
            self._rest(self._ticked and not self._working)
            return
        await self._admit_returners()
        if self._decided:
            self._decided = False
            await self._advance()
        ready, playing = self._survey()
        if self._is_ladder and not self._ladder_is_over:
            await self._pair_ladder(ready, playing)
        await self._start_matches(ready, playing)
        if self._ticked and not self._closed:
            self._ticked = False
            self._decided |= self._is_ladder
            await self._forfeit_overdue()
            await self._show_absences()
            self._rest(not (self._is_ladder and any(not p.is_house_bot for p in ready.values())))

    def _rest(self, idle: bool) -> None:
        """If nothing is under way, take no step until a deadline is to be shown or has come."""
        if idle and not (self._woken or self._schedule.playing):
            now, ahead = self._hub.reactor.seconds(), self.tournament.wait - _WORTH_SHOWING
            times = [t for each in self.awaited for t in (each.deadline - ahead, each.deadline)]
            self._due = min([t for t in (*times, self._ends_at) if t >= now], default=inf)
            self._were_ready = self.attendance.ready(Counter())

    async def _catch_up(self) -> None:
        store, elections = self._hub.store, self._elections
        if self._fenced != elections:
            # What the last hub in charge has yet to write is then refused.
            await store.write(tournaments.revise, self.id)
        elsewhere = self._schedule.playing.keys() - self._rooms.keys()
        due = self._hub.reactor.seconds() > self._read_at + _REREAD_INTERVAL
        if self._fenced == elections and not self._stale and not (elsewhere and due):
            return
        self._stale = False
        before, read = self._schedule.pending, await store.read(_Indexed.read, self.id)
        found = read.tournament
        if found.revision != self.tournament.revision:
            self._failures.clear()  # A start that crosses a change fails through nobody's fault.
        self._adopt(*read)
        self._fenced = elections
        self._announce([each for n, each in self._schedule.pending.items() if n not in before])
        self._host.reread(self)
        for number, room in list(self._rooms.items()):
            pairing = found.pairings.get(number)
            if pairing is None or pairing.match != room.id or pairing.verdict is Verdict.RULED:
                with suppress(Refused):
                    await room.interrupt()
                self._stale |= room.live

    def _announce(self, pairings: Sequence[Pairing]) -> None:
        """Nobody has kept anybody waiting for a pairing that is new."""
        if players := {player for pairing in pairings for player in pairing.players}:
            self._waits.restart(self._hub.reactor.seconds(), players)

    def _collect(self) -> None:
        """Take in the matches that have ended. Their results are stored already."""
        for number, room in [each for each in self._rooms.items() if not each[1].live]:
            del self._rooms[number]
            pairing = self._schedule.playing.get(number)
            if pairing is None or pairing.match != room.id:
                continue
            pairing = replace(pairing, match_status=room.match.status)
            if (outcome := room.outcome) and not pairing.verdict:
                ranks, points = outcome.ranks, points_for(outcome.ranks)
                pairing = replace(pairing, ranks=ranks, points=points, reason=outcome.reason)
                self._ladder.rate(pairing)
            elif self.in_charge and not self._hub.store.fault:
                self._failures[number] += 1
            self._schedule.put(pairing)
            self._decided = True

    def _survey(self) -> tuple[dict[int, Player], Counter[int]]:
        """Return the active entrants who are ready, and how many matches each entrant is in."""
        entrants = self.tournament.entrants
        playing = Counter(p for each in self._schedule.playing.values() for p in each.players)
        asking = self.attendance.ready(playing)
        ready = {n: player for n, player in asking.items() if not entrants[n].withdrawn}
        self._waits.note(self._hub.reactor.seconds(), len(entrants), ready.keys(), playing.keys())
        return ready, playing

    async def _admit_returners(self) -> None:
        entrants = self.tournament.entrants
        if any(each.withdrawn is Withdrawal.ABSENT for each in entrants):
            back = {n: None for n in self.attendance.ready(Counter()) if entrants[n].withdrawn}
            await self._write(withdrawals=back)

    async def _advance(self) -> None:
        """Do what follows from the results: forfeits that need no wait, new pairings, the end."""
        schedule = self._schedule
        hopeless = [n for n, count in self._failures.items() if count >= _MOST_ATTEMPTS]
        await self._write([_drawn(schedule.pending[n]) for n in hopeless if n in schedule.pending])
        for number in hopeless:
            del self._failures[number]
        await self._write(self._waits.forfeits_of_the_withdrawn(schedule))
        if self._is_ladder and self._ladder_is_over:
            await self._write(dropped=list(schedule.pending.values()))
        idle = not (schedule.pending or schedule.playing)
        following = formats.Next()
        if self._is_ladder:
            idle &= self._ladder_is_over
        elif idle or self.tournament.format is Format.KNOCKOUT:
            builders = self._hub.rooms.builders
            following = await builders.run(formats.next_pairings, self.snapshot())
        if following.pairings:
            await self._write(following.pairings)
        elif idle:
            await self._finish(following.note)

    @property
    def _ladder_is_over(self) -> bool:
        full = self.tournament.last_number >= MOST_MATCHES
        return full or self._hub.reactor.seconds() >= self._ends_at

    async def _pair_ladder(self, ready: Mapping[int, Player], playing: Counter[int]) -> None:
        now, tournament = self._hub.reactor.seconds(), self.tournament
        waited = {
            index: now - self._waits.since(index)
            for index, player in ready.items()
            if player.is_house_bot or not self._schedule.pending_of(index)
        }
        groups = self._ladder.pair(tournament, waited, playing.keys() | ready.keys())
        rounds = enumerate(groups, tournament.last_number // tournament.games + 1)
        meetings = (formats.Meeting(n, group, tournament.games) for n, group in rounds)
        pairings = formats.numbered(tournament.last_number, meetings)
        await self._write(pairings)
        for pairing in pairings:
            self._ladder.paired(pairing)

    async def _start_matches(self, ready: Mapping[int, Player], playing: Counter[int]) -> None:
        places = {n: self.attendance.places(player, playing[n]) for n, player in ready.items()}
        starts = [
            Deferred.fromCoroutine(self._start(pairing, [ready[n] for n in pairing.players]))
            for pairing in list(self._schedule.startable(places))
        ]
        if starts:
            await gatherResults(starts, consumeErrors=True)

    async def _start(self, pairing: Pairing, players: list[Player]) -> None:
        tournament = self.tournament

        def record(connection: Connection, match_id: int) -> None:
            tournaments.begin(connection, tournament, pairing, match_id)

        terms = Terms(TimeControl.parse(tournament.clock))
        try:
            room = await self._lobby.tables.pair(
                players, tournament.options, terms, tournament.id, record
            )
        except Refused:
            return  # One of them has gone meanwhile.
        if room is None:
            self._failures[pairing.number] += not self._hub.store.fault
            self._stale = True
            return
        self._rooms[pairing.number] = room
        self._schedule.put(replace(pairing, match=room.id, match_status=Status.PLAYING))
        for player in pairing.players:
            del self._waits.missed[player]

    async def _forfeit_overdue(self) -> None:
        self._survey()
        now, waits = self._hub.reactor.seconds(), self._waits
        self.awaited = waits.awaited(self._schedule)
        overdue = [each for each in self.awaited if each.deadline <= now]
        if overdue:
            forfeits = {each.pairing.number: waits.forfeit(each.pairing) for each in overdue}
            absent = [each.player for each in overdue]
            out = {n: Withdrawal.ABSENT for n in absent if waits.missed[n] + 1 >= MOST_MISSED}
            await self._write(list(forfeits.values()), withdrawals=out)
            waits.missed.update(absent)
            waits.restart(now, absent)
            self.awaited = waits.awaited(self._schedule)

    async def _show_absences(self) -> None:
        now, tournament = self._hub.reactor.seconds(), self.tournament
        latest = now + tournament.wait - _WORTH_SHOWING
        if (shown := [each for each in self.awaited if each.deadline <= latest]) != self._shown:
            offset = self._wall_offset
            absences = [Absence(e.player, e.opponent, e.deadline + offset) for e in shown]
            await self._hub.store.write(tournaments.put_absences, tournament.id, absences)
            self._shown, tournament.absences = shown, absences

    async def _write(
        self,
        pairings: Sequence[Pairing] = (),
        dropped: Sequence[Pairing] = (),
        withdrawals: Mapping[int, Withdrawal | None] = {},
    ) -> None:
        """Store changes, and only then make them to the copy."""
        entrants = self.tournament.entrants
        changed = {n: entrants[n]._replace(withdrawn=why) for n, why in withdrawals.items()}
        if not (pairings or dropped or changed):
            return

        def write(connection: Connection) -> None:
            tournaments.put_pairings(connection, self.id, pairings)
            tournaments.drop_pairings(connection, self.id, dropped)
            for index, entrant in changed.items():
                tournaments.put_entrant(connection, self.id, index, entrant)

        await self._commit(write)
        for pairing in pairings:
            self._schedule.put(pairing)
        for pairing in dropped:
            self._schedule.drop(pairing)
        for index, entrant in changed.items():
            entrants[index] = entrant
            del self._waits.missed[index]
        self._announce([each for each in pairings if each.points is None])
        self._decided = self._woken = True

    async def _finish(self, note: str) -> None:
        if self.tournament.last_number >= MOST_MATCHES and self._is_ladder:
            note = f"It ended at {MOST_MATCHES:,} matches, which is the most that one can have."

        def write(connection: Connection) -> None:
            tournaments.finish(connection, self.id, note)
            deliveries.add(connection, self._host.webhooks, self.id)

        await self._commit(write)
        _log.info("tournament {id} has finished", id=self.id)
        self.tournament.stage = Stage.FINISHED
        self._host.reread(self)

    async def _commit(self, write: Callable[[Connection], None]) -> None:
        def if_current(connection: Connection) -> None:
            if not tournaments.lock(connection, self.tournament):
                raise _Outdated
            write(connection)

        await self._hub.store.write(if_current)


def _drawn(pairing: Pairing) -> Pairing:
    reason = f"The hub could not play this match to its end in {_MOST_ATTEMPTS} attempts."
    points = (0.5,) * len(pairing.players)
    return replace(pairing, verdict=Verdict.RULED, points=points, reason=reason)
