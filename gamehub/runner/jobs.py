"""One job from its start to its end, in a thread of its own."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Protocol

from gamehub.bots.levels import chooser
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IGame
from gamehub.runner import building
from gamehub.runner.contestant import Contestant
from gamehub.runner.log import Log
from gamehub.runner.messages import Job, News, Report, Seat
from gamehub.runner.record import Record
from gamehub.runner.sandbox import Setting

TEST_SLACK = 9
"""The seconds by which a move in a test may pass its clock: that test is not of speed."""
# A test ends early, and is passed, after so many moves or seconds of the bot's CPU time.
_TEST_PLIES, _TEST_SECONDS = 400, 30


class Link(Protocol):
    """The hub, as a job's thread sees it. Each method raises if the job has been taken back."""

    def source(self, seat: int) -> bytes: ...

    def report(self, report: Report, meanwhile: Callable[[], None] = ...) -> News: ...

    def check(self) -> None: ...

    def check_innocent(self) -> None:
        """Wait a moment before a bot is blamed: what killed it may be about to stop the runner."""


def work(job: Job, game: IGame, link: Link, builds: building.Builds) -> None:
    setting = Setting((game,), job.memory, link.check)
    record = Record(game, job.options, TimeControl.parse(job.clock), job.names)

    def built(seat: Seat, log: Log) -> building.Built:
        def build() -> building.Built:
            return building.build(setting, seat.file, link.source(seat.number), log)

        return builds.get(seat.digest, build, again=job.test)

    with ExitStack() as cleanup:
        bots = {
            s.number: Contestant(setting, record, s.number, partial(built, s)) for s in job.seats
        }
        for bot in bots.values():
            cleanup.callback(bot.close)
        passed = _test(record, bots[0], link) if job.test else _play(record, bots, link)
    link.report(Report(logs=_logs(bots), done=True, passed=passed))


def _play(record: Record, bots: dict[int, Contestant], link: Link) -> bool:
    def watch() -> None:
        for bot in bots.values():
            bot.watch()

    decode, report = record.game.decode_move, Report()
    while True:
        news = link.report(report, watch)
        for seat, move, departed in news.steps:
            record.add(seat, None if departed else decode(move))
        if news.over:
            for bot in bots.values() if news.ranks else ():
                bot.end(news.ranks or ())
            return True
        report = Report(len(record.transitions))
        if news.seconds is not None:
            left = TimeLeft.under(record.history.clock, news.seconds)
            barred = [decode(move) for move in news.barred]
            report.turn = bots[record.state.turn].take_turn(left, barred)
            if report.turn.failure:
                link.check_innocent()
                report.logs = _logs(bots)


def _test(record: Record, bot: Contestant, link: Link) -> bool:
    """Have the bot play the first seat, against random moves."""
    game, clock = record.game, record.history.clock
    opponents = [chooser(game, "random") for _ in record.names]
    times: list[float] = []
    while (state := record.state).outcome is None:
        if len(record.transitions) >= _TEST_PLIES or sum(times) >= _TEST_SECONDS:
            break
        if state.turn:
            record.add(state.turn, opponents[state.turn](state))
            continue
        turn = bot.take_turn(TimeLeft.under(clock, clock.base), slack=TEST_SLACK)
        if turn.failure == "resigned":
            return True
        if turn.failure:
            link.check_innocent()
            return False
        times.append(turn.spent)
        record.add(0, game.decode_move(turn.move))
    result = "was stopped"
    if outcome := record.state.outcome:
        bot.end(outcome.ranks)
        result = "lost" if outcome.ranks[0] else "won" if outcome.winner == 0 else "drew"
    bot.close()
    bot.log.say(
        f"In its test match against random moves the bot {result}, after {len(times)} moves. "
        f"Its slowest took {max(times, default=0):.2f} s of CPU time."
    )
    return True


def _logs(bots: dict[int, Contestant]) -> dict[int, str]:
    return {seat: str(bot.log) for seat, bot in bots.items()}
