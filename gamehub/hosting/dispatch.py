"""Which runner does which task. The tasks come from the database, so none of this is stored."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from secrets import token_hex

from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.foundation.timing import Timer
from gamehub.hosting.tasks import MatchTask, Task
from gamehub.runner.messages import PLACES_WITH_PEOPLE, Job, Poll

LEASE = 20
"""The seconds after which a runner that has not asked for work is taken to be gone."""
LEASE_AFTER_HANG_UP = 3
IDLE_AFTER = 10
"""A match that has waited so long for a person gives up its place to one that needs it."""

_log = Logger()


@dataclass(eq=False)
class Runner:
    name: str
    poll: Poll
    lease: Timer
    tasks: dict[str, Task] = field(default_factory=dict)
    wake: Callable[[], None] = lambda: None
    """Has its request for work look again, in a later turn of the reactor."""

    def has_room(self, attended: bool) -> bool:
        taken = sum(task.attended is attended for task in self.tasks.values())
        return taken < self.poll.jobs * (PLACES_WITH_PEOPLE if attended else 1)


class Dispatcher:
    """``changed`` is called when a runner comes or goes."""

    def __init__(self, clock: IReactorTime, changed: Callable[[], None]) -> None:
        self.runners: dict[tuple[str, str], Runner] = {}
        self._clock = clock
        self._changed = changed
        self._waiting: dict[Task, None] = {}
        self._load: Counter[tuple[bool, str | None]] = Counter()
        self._served: dict[str | None, int] = {}
        self._servings = count(1)

    def capacity(self, game: str) -> int:
        return sum(each.poll.jobs for each in self.runners.values() if game in each.poll.games)

    def review(self, task: Task) -> None:
        """Take in a task that is new, or has changed."""
        if task.key is not None:
            task.wake()
        elif not task.wanted:
            self._waiting.pop(task, None)
        elif task not in self._waiting:
            self._waiting[task] = None
            for runner in self.runners.values():
                runner.wake()

    def withdraw(self, task: Task) -> None:
        self._waiting.pop(task, None)
        for runner in list(self.runners.values()):
            if task.key in runner.tasks:
                self.finish(runner, task)

    def check_in(self, name: str, poll: Poll) -> Runner:
        """Renew a runner's lease, and take back the tasks that it does not hold."""
        if (runner := self.runners.get((name, poll.instance))) is None:
            runner = self.runners[name, poll.instance] = Runner(name, poll, Timer(self._clock))
            _log.info("the runner {name} is here, for {jobs} jobs", name=name, jobs=poll.jobs)
            self._changed()
        self.renew(runner, LEASE)
        for key in runner.tasks.keys() - set(poll.holding):
            self._take_back(runner, runner.tasks[key])
        return runner

    def renew(self, runner: Runner, seconds: float) -> None:
        if self.is_here(runner):
            runner.lease.set(seconds, self.dismiss, runner)

    def is_here(self, runner: Runner) -> bool:
        return self.runners.get((runner.name, runner.poll.instance)) is runner

    def dismiss(self, runner: Runner) -> None:
        del self.runners[runner.name, runner.poll.instance]
        runner.lease.cancel()
        _log.info("the runner {name} has gone", name=runner.name)
        for task in list(runner.tasks.values()):
            self._take_back(runner, task)
        self._changed()
        runner.wake()

    def find(self, name: str, key: str) -> tuple[Runner, Task] | None:
        """Return a task only to the runner that was given it."""
        holders = (each for each in self.runners.values() if each.name == name)
        return next(((each, each.tasks[key]) for each in holders if key in each.tasks), None)

    def assign(self, runner: Runner) -> list[Job]:
        jobs = []
        for attended in (True, False):
            while task := min(self._suited(runner, attended), key=self._rank, default=None):
                if not (runner.has_room(attended) or self._make_room(runner, task)):
                    break
                del self._waiting[task]
                task.key = key = token_hex(12)
                runner.tasks[key] = task
                self._load.update((attended, party) for party in task.parties)
                self._served |= dict.fromkeys(task.parties, next(self._servings))
                jobs.append(task.job(key))
        return jobs

    def _suited(self, runner: Runner, attended: bool) -> Iterator[Task]:
        for task in self._waiting if attended or runner.has_room(attended) else ():
            if task.attended is attended and task.game.name in runner.poll.games:
                yield task

    def _rank(self, task: Task) -> tuple[int, bool, int]:
        """First go those with the fewest jobs running, then tests, then the longest unserved."""
        served = max(self._served.get(party, 0) for party in task.parties)
        return self._load_of(task), isinstance(task, MatchTask), served

    def _load_of(self, task: Task) -> int:
        return max(self._load[task.attended, party] for party in task.parties)

    def _make_room(self, runner: Runner, task: Task) -> bool:
        """Put away a bot whose opponent is slow to move, or has far more than its share."""
        for other in runner.tasks.values():
            if isinstance(other, MatchTask) and other.attended and other.resumable:
                clock = None if other.wanted else other.room.clock
                greedy = self._load_of(other) > self._load_of(task) + 1
                if clock and (greedy or clock.elapsed > IDLE_AFTER):
                    self._take_back(runner, other)
                    return True
        return False

    def finish(self, runner: Runner, task: Task) -> None:
        """Free a task's place."""
        del runner.tasks[task.key or ""]
        task.key = None
        self._load.subtract((task.attended, party) for party in task.parties)
        self._load = +self._load
        task.wake()
        runner.wake()

    def _take_back(self, runner: Runner, task: Task) -> None:
        self.finish(runner, task)
        if isinstance(task, MatchTask) and task.begun and not (task.resumable or task.over):
            task.room.unload()
        else:
            self.review(task)
