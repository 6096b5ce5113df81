"""The hub's side of a runner's job: a match with hosted seats, or the test of a version."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from gamehub.bots.house import source
from gamehub.foundation.errors import Reason, Refused
from gamehub.hosting.settings import Settings
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import IGame, Malformed
from gamehub.runner.log import LONGEST
from gamehub.runner.messages import Job, News, Report, Seat, Turn
from gamehub.store import versions
from gamehub.store.records import Departure
from gamehub.store.versions import Version

TEST_CLOCK = "1s/move"

# A runner's own cut leaves a line in the middle.
_LONGEST_LOG = LONGEST + 100


class Task(ABC):
    attended = False
    """Whether somebody who is no bot is playing, and so waits for it."""
    resumable = True
    """Whether another runner can take it over once it has begun."""

    def __init__(
        self, hub: Hub, settings: Settings, game: IGame, seats: dict[int, Version]
    ) -> None:
        self.game = game
        self.seats = seats
        self.parties: set[str | None] = {version.bot.owner for version in seats.values()}
        """Those whose share of the runners it uses."""
        self.key: str | None = None
        """What its runner knows it by, while it has one."""
        self.begun = False
        self.wake: Callable[[], None] = lambda: None
        """Has the request that waits for news look again."""
        self._hub = hub
        self._settings = settings

    @property
    def wanted(self) -> bool:
        """Whether it waits for a runner's work."""
        return True

    @property
    def over(self) -> bool:
        return False

    def job(self, key: str) -> Job:
        """Describe it to a runner."""
        seats = [Seat(number, each.file, each.digest) for number, each in self.seats.items()]
        return self._describe(
            Job(key, self.game.name, {}, TEST_CLOCK, [], seats, self._settings.memory)
        )

    @abstractmethod
    def _describe(self, job: Job) -> Job:
        pass

    @abstractmethod
    async def take(self, report: Report) -> None:
        pass

    def news(self, known: int) -> News:
        return News(over=True)


class TestTask(Task):
    def _describe(self, job: Job) -> Job:
        job.options, job.test = dict(self.game.options({})), True
        job.names = [self.seats[0].bot.name, *["Random"] * (self.game.seats(job.options) - 1)]
        return job

    async def take(self, report: Report) -> None:
        if report.done:
            log = report.logs.get(0, "")[:_LONGEST_LOG]
            await self._hub.store.write(versions.judge, self.seats[0], report.passed, log)
            await self._hub.moderation.refresh()


class MatchTask(Task):
    def __init__(self, hub: Hub, settings: Settings, room: Room, seats: dict[int, Version]) -> None:
        super().__init__(hub, settings, room.game, seats)
        self.room = room
        self.attended = not all(player.is_bot for player in room.seats)
        self.resumable = all(version.speaks != "protocol" for version in seats.values())
        if self.attended:
            # Else anybody could use up a rival's share, by challenging its bot.
            self.parties = {source(*room.seats)}

    @property
    def wanted(self) -> bool:
        return self.room.live and self.room.state.turn in self.seats

    @property
    def over(self) -> bool:
        return not (self.room.live and any(player.is_hosted for player in self.room.players))

    def _describe(self, job: Job) -> Job:
        match = self.room.match
        job.options, job.clock = dict(match.options), str(match.clock)
        job.names = [player.name for player in match.players]
        return job

    async def take(self, report: Report) -> None:
        self.begun = True
        for seat in report.logs.keys() & self.seats.keys():
            log = self.seats[seat].bot, self.room.id, seat, report.logs[seat][:_LONGEST_LOG]
            await self._hub.store.write(versions.put_log, *log)
        if report.turn is not None:
            await self._play(report.turn)

    async def _play(self, turn: Turn) -> None:
        if turn.seat not in self.seats:
            raise Refused(Reason.FORBIDDEN, "That seat is not this job's.")
        try:
            deed = Departure(turn.failure) if turn.failure else self.game.decode_move(turn.move)
        except Malformed as error:
            raise Refused(Reason.MALFORMED, str(error)) from None
        await self.room.end_metered_turn(turn.seat, turn.ply, turn.spent, deed)

    def news(self, known: int) -> News:
        room = self.room
        news = News([(seat, move, bool(why)) for seat, move, why, _, _ in room.steps[known:]])
        if self.over:
            news.over, news.ranks = True, list(room.outcome.ranks) if room.outcome else None
        elif self.wanted and room.clock:
            most, left = self._settings.move_time, room.clock.remaining
            news.seconds = most if left is None else min(left, most)
            news.barred = [self.game.encode_move(move) for move in room.barred_moves()]
        return news
