"""Reviews of finished matches, and hints: what a visitor may ask of the workers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from sqlalchemy import Connection
from twisted.internet.defer import CancelledError, Deferred
from twisted.logger import Logger

from gamehub.bots import review, worker
from gamehub.bots.levels import strategy_for
from gamehub.bots.montecarlo import rewards
from gamehub.bots.pool import Pool, WorkerFailed
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub import replay
from gamehub.hub.admission import origin
from gamehub.hub.components import Analyst
from gamehub.hub.players import Player
from gamehub.hub.rates import Attempts
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IGame, IState
from gamehub.store import history, reviews
from gamehub.store.records import Match, Status, Step

MOST_STEPS = 2000
MOST_WAITING = 20
WAITING_PER_ADDRESS = 3
REVIEWS_AN_HOUR = 30
HINTS_A_MINUTE = 20

_WORK_A_POSITION = 200_000
_WORK_A_MATCH = 20_000_000

_log = Logger()


class _Stored(NamedTuple):
    match: Match
    steps: list[Step]
    positions: list[JSON] | None


@dataclass(slots=True)
class _Job:
    origin: str | None
    total: int
    positions: list[JSON] = field(default_factory=list)


def analysis_of(hub: Hub) -> Analyst:
    if hub.analysis is None:
        raise Refused(Reason.UNAVAILABLE, "This hub has no computer player.")
    return hub.analysis


def can_hint(room: Room, player: Player) -> bool:
    """Tell whether a hint would cheat nobody: the match is casual, and against the computer."""
    return room.live and not room.match.rated and room.against_computer(player)


class Analysis:
    """Reviews are made one at a time and one position at a time, when no live move is waiting."""

    def __init__(self, hub: Hub, pool: Pool) -> None:
        self._hub = hub
        self._pool = pool
        self._jobs: dict[int, _Job] = {}
        self._working: Deferred[None] | None = None
        self._reviews = Attempts(REVIEWS_AN_HOUR, 3600)
        self._hints = Attempts(HINTS_A_MINUTE, 60)

    def stop(self) -> None:
        self._jobs.clear()
        if self._working is not None:
            self._working.cancel()

    async def review(self, match_id: int) -> JSON | None:
        """Return as much of a match's review as there is, or None if there is no such match."""
        return (await self._look_up(match_id))[1]

    async def start_review(self, match_id: int, address: str | None) -> JSON | None:
        """Like `review`, but begin one if there is none."""
        stored, answer = await self._look_up(match_id)
        if stored is None or answer["status"] != "none":
            return answer
        if stored.match.status is not Status.FINISHED:
            raise Refused(Reason.BUSY, "Only a finished match can be reviewed.")
        if len(stored.steps) > MOST_STEPS:
            raise Refused(Reason.BAD_OPTIONS, f"A review is of at most {MOST_STEPS} moves.")
        if match_id not in self._jobs:
            self._admit(origin(address))
            self._jobs[match_id] = _Job(origin(address), answer["total"])
            if len(self._jobs) == 1:
                self._working = Deferred.fromCoroutine(self._work())
        return _json(match_id, "running", [], answer["total"])

    async def _look_up(self, match_id: int) -> tuple[_Stored | None, JSON]:
        if job := self._jobs.get(match_id):
            return None, _json(match_id, "running", job.positions, job.total)
        stored = await self._hub.store.read(_load, match_id)
        if stored is None or stored.match.game not in self._hub.games:
            return None, None
        status = "done" if stored.positions else "none"
        return stored, _json(match_id, status, stored.positions or [], len(stored.steps) + 1)

    def _admit(self, asker: str | None) -> None:
        self._hub.rooms.check_open()
        if len(self._jobs) >= MOST_WAITING:
            raise Refused(Reason.RATE_LIMITED, "Many reviews are waiting; try again in a minute.")
        if sum(job.origin == asker for job in self._jobs.values()) >= WAITING_PER_ADDRESS:
            raise Refused(Reason.RATE_LIMITED, "Wait for the reviews that you have asked for.")
        if not self._reviews.take(asker, self._hub.reactor.seconds()):
            raise Refused(
                Reason.RATE_LIMITED, f"You may ask for {REVIEWS_AN_HOUR} reviews an hour."
            )

    async def _work(self) -> None:
        while self._jobs:
            match_id, job = next(iter(self._jobs.items()))
            try:
                await self._analyse(match_id, job.positions)
            except CancelledError:
                return
            except (WorkerFailed, Refused) as error:
                _log.warn("cannot review match {id}: {error}", id=match_id, error=error)
            except Exception:
                _log.failure("cannot review match {id}", id=match_id)
            self._jobs.pop(match_id, None)

    async def _analyse(self, match_id: int, positions: list[JSON]) -> None:
        store = self._hub.store
        stored = await store.read(_load, match_id)
        if stored is None or stored.positions or stored.match.result is None:
            return
        match, steps, game = stored.match, stored.steps, self._hub.games[stored.match.game]
        work = min(_WORK_A_POSITION, _WORK_A_MATCH / (len(steps) + 1))
        for index, state in enumerate(await store.read(_states, game, match, steps)):
            if index == len(steps):
                found = review.position(rewards(stored.match.result.outcome))
            else:
                request = worker.request(game, state, seats=len(match.players), work=work)
                found = await self._pool.ask(request, background=True)
            if index and (step := steps[index - 1]).departure is None:
                review.charge(positions[-1], found, step.seat, step.move)
            positions.append(found)
        await store.write(reviews.add, match_id, positions)

    async def hint(self, room: Room, player: Player) -> JSON:
        """Return the move that the computer would make in the player's place."""
        if not can_hint(room, player):
            raise Refused(Reason.NOT_PLAYING, "Hints are for casual matches against the computer.")
        game, state = room.game, room.state
        if room.seats[state.turn] is not player:
            raise Refused(Reason.NOT_YOUR_TURN, "It is not your turn.")
        if not self._hints.take(origin(player.address), self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "That is too many hints; wait a minute.")
        if (move := strategy_for(game).formality(state)) is not None:
            return {"ply": room.ply, "move": game.encode_move(move)}
        try:
            move = await self._pool.ask(worker.request(game, state, level="hard"))
        except WorkerFailed:
            raise Refused(Reason.UNAVAILABLE, "The computer failed; try again.") from None
        if not room.live or room.state is not state:
            raise Refused(Reason.NOT_YOUR_TURN, "The position has changed.")
        return {"ply": room.ply, "move": move}


def _load(connection: Connection, match_id: int) -> _Stored | None:
    found = history.load(connection, match_id)
    return None if found is None else _Stored(*found, reviews.find(connection, match_id))


def _states(
    connection: Connection, game: IGame, match: Match, steps: list[Step]
) -> Iterator[IState]:
    """Only the first state may be slow to make. Each of the rest costs what a live move does."""
    states = replay.states(game, match.options, steps)
    return chain([next(states)], states)


def _json(match_id: int, status: str, positions: list[JSON], total: int) -> JSON:
    return {
        "match": match_id,
        "status": status,
        "analysed": len(positions),
        "total": total,
        "positions": list(positions),
        "decisive": review.decisive(positions) if status == "done" else [],
    }
