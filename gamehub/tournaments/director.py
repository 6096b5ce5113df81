"""Running one tournament on one hub: it gathers the facts, and carries out what `decide` says.

The database is the truth, and the director keeps a copy. It takes one step at a time, so that
reading that copy anew never overlaps a write of its own.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from math import inf
from typing import Protocol

from msgspec.structs import replace
from sqlalchemy import Connection
from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.foundation.errors import Refused
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import wall_time
from gamehub.hub import replay
from gamehub.hub.players import Ability, Player
from gamehub.hub.replay import Opening
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.store import deliveries, tournaments
from gamehub.store.records import Status
from gamehub.store.service import StoreFailed
from gamehub.store.tournament_records import (
    Absence,
    Event,
    Format,
    Happening,
    Pairing,
    Roll,
    Stage,
    Tournament,
    Verdict,
    points_for,
)
from gamehub.tournaments import evidence
from gamehub.tournaments.attendance import Attendance
from gamehub.tournaments.decisions import Plan, decide, following
from gamehub.tournaments.schedule import Schedule
from gamehub.tournaments.waits import Awaited, Waits
from gamehub.tournaments.worker import Worker

_log = Logger()
_STALL = 2.0
"""After so many seconds without a tick, entrants may have asked and not yet been heard."""
_REREAD_INTERVAL = 2.0


class Host(Protocol):
    """What a director needs of the service."""

    webhooks: list[str]

    def reread(self, director: "Director") -> None:
        """The tournament has been read anew, or has finished."""


class _Outdated(Exception):
    """An organiser has changed the tournament since it was read."""


class Director:
    def __init__(self, hub: Hub, host: Host, tournament: Tournament) -> None:
        self.id = tournament.id
        self.worker = Worker(hub.reactor, self._step_safely)
        self.calls: Mapping[int, Awaited | None] = {}
        """As in the latest `Plan` that had nothing else to do."""
        self._hub = hub
        self._host = host
        self._lobby = hub.lobbies[tournament.game]
        self._role = str(tournament.purpose)
        self._rooms: dict[int, Room] = {}
        self._last_tick = hub.reactor.seconds()
        self._waits = Waits(self._last_tick)
        self._roll = tournament.roll
        self._shown: tuple[Roll, Sequence[Awaited]] | None = None
        self._openings: dict[int, Opening] = {}
        self._due = self._read_again_at = inf
        self._elections = self._fenced = 0
        """How many times this hub has won the role, and after which of them it last read."""
        self.attendance = Attendance(hub, tournament)
        self._hosting_seen = 0
        self._schedule = Schedule(tournament)
        self._note_ladder_end()

    @property
    def tournament(self) -> Tournament:
        return self._schedule.tournament

    @property
    def in_charge(self) -> bool:
        """Whether this hub runs the tournament, so that its copy has every result."""
        return self._hub.store.holds(self._role) and self._fenced == self._elections

    def open(self) -> None:
        # Lobbies are not shared, so the hub to run it is the one to which the entrants come.
        self._hub.store.campaign(self._role, self._elected, lambda: bool(self.attendance))

    def close(self) -> None:
        self.calls = {}
        self.worker.stop()
        self._hub.store.withdraw(self._role)

    def _elected(self, elected: bool) -> None:
        self._elections += elected
        self._interrupt_waits()

    def snapshot(self) -> Tournament:
        """Return a copy that another thread can read."""
        self._collect()
        live = self.tournament
        entrants, pairings = copy(live.entrants), copy(live.pairings)
        return replace(live, entrants=entrants, pairings=pairings, roll=self._roll)

    def read_again(self) -> None:
        self._read_again_at = -inf
        self.worker.wake()

    def tick(self, revision: int | None) -> None:
        """Call this a few times a second, with the stored revision. An idle tick costs nothing."""
        now = self._hub.reactor.seconds()
        if self._has_stalled or (self._hub.store.fault and self._due > now):
            self._interrupt_waits()
        self._last_tick = now
        if (hosting := self._hub.hosting) and hosting.revision != self._hosting_seen:
            self._hosting_seen, self._due = hosting.revision, -inf
        if revision is not None and revision > self.tournament.revision:
            self.read_again()
        elif now >= min(self._due, self._read_again_at):
            self.worker.wake()

    @property
    def _has_stalled(self) -> bool:
        return bool(self._hub.reactor.seconds() - self._last_tick > _STALL)

    def _interrupt_waits(self) -> None:
        self._waits.interrupt(self._hub.reactor.seconds())
        self.calls, self._due = {}, -inf
        self.worker.wake()

    async def _step_safely(self) -> None:
        try:
            await self._step()
        except _Outdated:
            self.read_again()
        except Exception as error:
            # The next tick tries again. A write that was reported as failed may have been made.
            self._read_again_at = -inf
            if not isinstance(error, StoreFailed):
                _log.failure("in tournament {id}", id=self.id)

    async def _step(self) -> None:
        hub = self._hub
        if self._fenced != self._elections or hub.reactor.seconds() >= self._read_again_at:
            await self._read()
        self._collect()
        now = hub.reactor.seconds()
        running = self.tournament.stage is Stage.RUNNING and not self.worker.stopped
        if not (running and hub.rooms.running) or hub.store.fault or self._has_stalled:
            if running:
                self._waits.interrupt(now)
            self._waits.pause()
            self.calls, self._due = {}, now if running else inf
            return
        # A hub without entrants offers its role every few seconds, and its waits must outlast that.
        if not self.in_charge:
            self._due = now
            return
        self._waits.wall_offset = _wall_offset(hub.reactor)
        await self._decide(now)

    async def _decide(self, now: float) -> None:
        schedule, entrants = self._schedule, self.tournament.entrants
        playing = schedule.matches_of_each()
        ready = self.attendance.ready(playing)
        active = {index for index in ready if not entrants[index].withdrawn}
        occupied = playing.keys() | self.attendance.excused()
        self._waits.note(now, self.tournament, self.attendance.connected(), active, occupied)
        self._call_the_roll(ready)
        places = {n: self.attendance.places(n, each, playing[n]) for n, each in ready.items()}
        await self._carry_out(decide(schedule, self._waits, places, now), ready)

    def _call_the_roll(self, ready: Mapping[int, Player]) -> None:
        before, waits = self._roll, self._waits
        people = {index for index, player in ready.items() if Ability.ADJOURN in player.abilities}
        self._roll = Roll(
            came=before.came.union(ready),
            present=waits.present,
            ready=(before.ready & waits.regrouping.missing) | people,
            delay=waits.delay if self._schedule.pending else None,
            lacks_runner=bool(self.attendance.excused()),
        )

    async def _carry_out(self, plan: Plan, ready: dict[int, Player]) -> None:
        if plan.follow_on:
            snapshot, self._schedule.has_new_results = self.snapshot(), False
            await self._write(await self._hub.builders.run(following, snapshot))
        elif plan.writes:
            await self._write(plan)
        elif plan.starts:
            starts = [self._start(each, [ready[n] for n in each.players]) for each in plan.starts]
            if not any(
                await gatherResults(map(Deferred.fromCoroutine, starts), consumeErrors=True)
            ):
                self._due = -inf
                return
        else:
            self.calls, self._due = plan.calls, min(plan.due, self.attendance.next_on_call())
            await self._show(plan.shown)
            return
        self.worker.wake()

    async def _read(self) -> None:
        store, elections, before = self._hub.store, self._elections, self._schedule
        if taking_over := self._fenced != elections:
            # What the last hub in charge has yet to write is then refused.
            await store.write(tournaments.revise, self.id)
        self._read_again_at = inf
        schedule = await store.read(lambda it: Schedule(tournaments.existing(it, self.id)))
        self._schedule, self._fenced, found = schedule, elections, schedule.tournament
        # A start that crosses an organiser's change fails through nobody's fault.
        if found.revision == before.tournament.revision:
            schedule.failures = before.failures
        if found.ends != before.tournament.ends:
            self._note_ladder_end()
        self.calls, now = {}, self._hub.reactor.seconds()
        self.attendance.follow(found)
        if taking_over:
            self._roll, self._shown = found.roll, None
            self._waits.interrupt(now, found.roll.present)
        elif found.resumes != before.tournament.resumes:
            self._waits.regrouping.end(now)
        opened = [schedule.pending[n] for n in schedule.pending.keys() - before.pending.keys()]
        self._announce(opened)
        for player in {player for pairing in opened for player in pairing.players}:
            del self._waits.missed[player]
        for ruling in found.rulings[len(before.tournament.rulings) :]:
            _log.info("tournament {id}: {ruling}", id=self.id, ruling=ruling.text)
        self._host.reread(self)
        if schedule.playing.keys() - self._rooms.keys() and not found.by_day:
            # Another hub has those matches, and tells nobody here of their end.
            later = self._hub.reactor.seconds() + _REREAD_INTERVAL
            self._read_again_at = min(self._read_again_at, later)
        for number, room in list(self._rooms.items()):
            pairing = found.pairings.get(number)
            if pairing is None or pairing.match != room.id or pairing.verdict is Verdict.RULED:
                with suppress(Refused):
                    await room.interrupt()

    def _note_ladder_end(self) -> None:
        """Convert it once only, so that no later step of the wall clock moves it."""
        reactor, ends = self._hub.reactor, self.tournament.ends
        self._waits.ladder_ends = (inf if ends is None else ends) - _wall_offset(reactor)

    def _announce(self, pairings: Iterable[Pairing]) -> None:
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
            elif self.in_charge and not (self._hub.store.fault or room.was_unloaded):
                self._schedule.failures[number] += room.match.status is Status.INTERRUPTED
            stopped = room.match.hold.since if room.match.hold else room.match.ended
            self._put(pairing.with_incidents(room.match.incidents, stopped))

    def _put(self, pairing: Pairing) -> None:
        if before := self.tournament.pairings.get(pairing.number):
            evidence.log(self.tournament, before, pairing)
        self._schedule.put(pairing)

    async def _opening(self, pairing: Pairing) -> Opening | None:
        tournament, number = self.tournament, pairing.opening
        if tournament.openings and number not in self._openings:
            self._openings[number] = await self._hub.builders.run(
                Opening.of, self._lobby.game, tournament.options, tournament.openings[number]
            )
        return self._openings.get(number)

    async def _start(self, pairing: Pairing, players: list[Player]) -> bool:
        tournament, game, held = self.tournament, self._lobby.game, None
        if pairing.match and pairing.match_status is Status.HELD:
            held = await self._hub.store.read(replay.load, game, pairing.match)

        opening, readiness = (
            await self._opening(pairing),
            self._waits.readiness(tournament, pairing),
        )
        now = wall_time(self._hub.reactor)

        def begun(match_id: int) -> Pairing:
            started = Event(now, Happening.STARTED, match=match_id)
            playing = replace(pairing, match=match_id, match_status=Status.PLAYING)
            return playing.noting(*readiness, started)

        def record(connection: Connection, match_id: int) -> None:
            tournaments.begin(connection, tournament, pairing, begun(match_id))
            if held:
                tournaments.abandon_held(connection, tournament, now)

        terms = Terms(TimeControl.parse(tournament.clock), tournament.format is not Format.SERIES)
        spec = MatchSpec(game, tournament.options, terms, tournament.purpose, opening, held, record)
        if held and held.match.result:
            self.read_again()  # A player has resigned it by way of another hub.
            return False
        try:
            room = await self._lobby.tables.pair(players, spec)
        except Refused:
            return False  # One of them has gone meanwhile.
        if room is None:
            self._schedule.failures[pairing.number] += not self._hub.store.fault
            self._read_again_at = -inf
            return False
        self._rooms[pairing.number] = room
        self._schedule.put(begun(room.id))
        for player in pairing.players:
            del self._waits.missed[player]
        return True

    async def _show(self, shown: Sequence[Awaited]) -> None:
        if (roll := self._roll, shown) != self._shown:
            offset = self._waits.wall_offset
            absences = [
                Absence(each.player, each.opponent, each.deadline + offset) for each in shown
            ]
            await self._hub.store.write(tournaments.put_roll, self.id, roll, absences)
            self._shown, self.tournament.absences = (roll, shown), absences

    async def _write(self, plan: Plan) -> None:
        """Store a plan's changes, and only then make them to the copy."""
        tournament, now = self.tournament, wall_time(self._hub.reactor)
        entrants = tournament.entrants
        changed = {n: entrants[n]._replace(withdrawn=why) for n, why in plan.withdrawals.items()}

        def write(connection: Connection) -> None:
            if not tournaments.lock(connection, tournament):
                raise _Outdated
            tournaments.put_pairings(connection, self.id, plan.pairings)
            tournaments.drop_pairings(connection, self.id, plan.dropped)
            for index, entrant in changed.items():
                tournaments.put_entrant(connection, self.id, index, entrant)
            tournaments.abandon_held(connection, tournament, now)
            if plan.note is not None:
                tournaments.put_roll(connection, self.id, Roll(self._roll.came), ())
                tournaments.finish(connection, self.id, plan.note)
                if tournament.format is not Format.SERIES:
                    deliveries.add(connection, self._host.webhooks, self.id)

        if plan.writes:
            await self._hub.store.write(write)
        for pairing in plan.pairings:
            self._put(pairing)
            del self._schedule.failures[pairing.number]
        for pairing in plan.dropped:
            self._schedule.drop(pairing)
        for index, entrant in changed.items():
            entrants[index] = entrant
            del self._waits.missed[index]
        self._schedule.has_new_results |= bool(changed)
        if plan.missed:
            self._waits.regrouping.confirm()
            self._waits.missed.update(plan.missed)
            self._waits.restart(self._hub.reactor.seconds(), plan.missed)
        self._announce(each for each in plan.pairings if each.points is None)
        if plan.note is not None:
            _log.info("tournament {id} has finished", id=self.id)
            tournament.stage, tournament.note = Stage.FINISHED, plan.note
            self._host.reread(self)


def _wall_offset(clock: IReactorTime) -> float:
    return wall_time(clock) - float(clock.seconds())
