"""Running a tournament whose matches are by the day, so that nobody need be present or ready."""

from msgspec.structs import replace
from sqlalchemy import Connection
from twisted.internet.defer import Deferred, gatherResults

from gamehub.foundation.errors import Refused
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import wall_time
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.store import tournaments
from gamehub.store.records import Status
from gamehub.store.tournament_records import Event, Happening, Pairing
from gamehub.tournaments.decisions import decide_by_day
from gamehub.tournaments.director import Director


class LeagueDirector(Director):
    """It has no rooms. When a match has ended, on whatever hub, it is told to `read_again`."""

    def open(self) -> None:
        self._hub.store.campaign(self._role, self._elected)

    async def _decide(self, now: float) -> None:
        plan = decide_by_day(self._schedule, wall_time(self._hub.reactor))
        if not plan.starts:
            await self._carry_out(plan, {})
            return
        starts = [Deferred.fromCoroutine(self._arrange(each)) for each in plan.starts]
        begun: list[bool] = await gatherResults(starts, consumeErrors=True)
        if all(begun):
            self.worker.wake()
        else:
            self._read_again_at = now

    async def _arrange(self, pairing: Pairing) -> bool:
        tournament, date = self.tournament, wall_time(self._hub.reactor)

        def record(connection: Connection, match_id: int) -> None:
            tournaments.begin(connection, tournament, pairing, begun(match_id))

        def begun(match_id: int) -> Pairing:
            playing = replace(pairing, match=match_id, match_status=Status.PLAYING)
            return playing.noting(Event(date, Happening.STARTED, match=match_id))

        terms, opening = Terms(TimeControl.parse(tournament.clock)), await self._opening(pairing)
        game, purpose = self._lobby.game, tournament.purpose
        spec = MatchSpec(game, tournament.options, terms, purpose, opening, record=record)
        players = [tournament.entrants[each].identity for each in pairing.players]
        try:
            self._schedule.put(begun(await self._hub.day_tables.arrange(players, spec)))
        except Refused:
            return False
        return True
