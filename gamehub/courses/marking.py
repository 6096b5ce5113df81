"""The matches of an assignment: practice, freezing at a deadline, and more where it is close.

Each change reads again what it rests on, under the organisers' lock, so any hub may make it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from math import ceil, sqrt
from secrets import SystemRandom, randbelow
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.courses import marks, membership
from gamehub.courses.terms import RANK_OPPONENTS, SITTINGS
from gamehub.foundation.names import Identity
from gamehub.interfaces import JSON, IGame
from gamehub.store import assignments, tournaments, versions
from gamehub.store.assignments import Assignment
from gamehub.store.tournament_records import Format, Stage, Tournament
from gamehub.store.versions import Readiness, Version
from gamehub.tournaments import organiser, series
from gamehub.tournaments.formats import Meeting

PRACTICE_AFTER_DUE = 30 * 24 * 3600


class Phase(StrEnum):
    OPEN = "open"
    PLAYING = "playing"
    FINISHED = "finished"


class Roll(NamedTuple):
    """An assignment, with its group's members and what they have handed in."""

    assignment: Assignment
    bots: dict[Identity, Identity]
    versions: dict[str, list[Version]]
    """By a bot's owner key, the oldest first."""

    @classmethod
    def load(cls, connection: Connection, id: int) -> "Roll":
        it, handed_in = assignments.existing(connection, id), defaultdict(list)
        for version in versions.every(connection):
            if version.game == it.game:
                handed_in[version.bot.owner].append(version)
        return cls(it, membership.bots(connection, it.group_name), handed_in)

    def in_time(self, member: Identity) -> Version | None:
        """Return the last version by a member's deadline that has not failed its test."""
        due, own = self.assignment.due_for(member), self.versions[self.bots[member].owner]
        return next(
            (v for v in own[::-1] if v.created <= due and v.status != Readiness.FAILED), None
        )

    @property
    def unfrozen(self) -> list[Identity]:
        return [each for each in self.bots if not self.assignment.submission(each).frozen]

    def freezable(self, now: float) -> dict[Identity, Identity | None]:
        """Return the versions to freeze. Those that are on time wait for each other's tests."""
        it = self.assignment
        due = {each: self.in_time(each) for each in self.unfrozen if it.due_for(each) <= now}
        tested = {who: v.bot if v else None for who, v in due.items() if not v or v.playable}
        return tested if it.closed or len(tested) == len(due) else {}

    def unpractised(self, now: float) -> list[Identity]:
        it = self.assignment
        if not it.yardsticks or now > it.due + PRACTICE_AFTER_DUE:
            return []
        ready = (
            [v for v in self.versions[bot.owner] if v.playable] for bot in set(self.bots.values())
        )
        latest = [own[-1].bot for own in ready if own]
        done = {owner: each.version for owner, each in it.practices.items()}
        return [bot for bot in latest if done.get(bot.owner) != bot.version]


def phase(connection: Connection, roll: Roll, now: float) -> Phase:
    """An extension keeps it from finishing only once there is a new version to mark."""
    it = roll.assignment
    if now < it.due and not it.closed:
        return Phase.OPEN

    def is_awaited(member: Identity) -> bool:
        version, before = roll.in_time(member), it.submission(member).bot
        return it.due_for(member) <= now or (version and version.number) != (
            before and before.version
        )

    begun = {each.series for each in it.submissions.values() if each.series}
    running = {each.id for each in tournaments.versions(connection) if Stage(each.stage).under_way}
    busy = it.unsettled or begun & running or any(map(is_awaited, roll.unfrozen))
    return Phase.PLAYING if busy else Phase.FINISHED


def practise(connection: Connection, id: int, bots: Sequence[Identity], now: float) -> None:
    """Have versions play the yardsticks, in place of their bots' earlier ones."""
    tournaments.take_turn(connection)
    it = assignments.existing(connection, id)
    for bot in bots:
        if earlier := it.practices.get(bot.owner):
            if earlier.version >= (bot.version or 0):
                continue
            if not tournaments.existing(connection, earlier.series, with_pairings=False).stage.over:
                organiser.cancel(connection, earlier.series, now)
        terms = _terms(it, f"practice of {bot.name}, version {bot.version}", it.openings)
        terms.listed = False
        begun = series.begin(connection, terms, [*it.opponents, bot], _against_yardsticks(it, 1))
        assignments.put_practice(connection, id, bot, begun)


def secret_openings(game: IGame, it: Assignment) -> list[list[JSON]]:
    """Return openings that nobody has seen in practice. This is no work for the reactor."""
    wanted = ceil(it.games * SITTINGS / 2)
    drawn = series.fair_openings(game, it.options, wanted + len(it.openings), randbelow(10**9))
    unseen = [each for each in drawn if each not in it.openings]
    return unseen[:wanted] if len(unseen) >= wanted else []


def freeze(connection: Connection, id: int, openings: list[list[JSON]], now: float) -> None:
    """Fix the versions whose deadline has passed, and start their matches."""
    tournaments.take_turn(connection)
    roll = Roll.load(connection, id)
    if not (frozen := roll.freezable(now)):
        return
    it, before = roll.assignment, {each: roll.assignment.submission(each) for each in frozen}
    marked = {(s.bot, s.bot.version): s.series for s in it.submissions.values() if s.bot}
    new = {
        (bot, bot.version): bot
        for bot in frozen.values()
        if bot and (bot, bot.version) not in marked
    }
    if it.closed:
        marked |= {key: _begin_late(connection, it, bot, openings) for key, bot in new.items()}
    elif new:
        it.marking = _begin_field(connection, it, list(new.values()), openings)
        marked |= dict.fromkeys(new, it.marking)
    it.closed = True
    for member, bot in frozen.items():
        where = marked[bot, bot.version] if bot else None
        it.submissions[member.account_id] = before[member]._replace(
            frozen=True, bot=bot, series=where
        )
    assignments.save(connection, it)


def _begin_field(
    connection: Connection, it: Assignment, bots: list[Identity], openings: list[list[JSON]]
) -> int:
    """In a ring that is drawn by lot, each bot meets its nearest neighbours on either side."""
    SystemRandom().shuffle(bots)
    first, size = len(it.opponents), len(bots)
    meetings = list(_against_yardsticks(it, size))
    for step in range(1, min(size, RANK_OPPONENTS + 1) // 2 + 1) if it.rank_points else ():
        for one in range(step if 2 * step == size else size):
            meetings.append(Meeting(1 + step, (first + one, first + (one + step) % size), it.games))
    return _begin(connection, it, _terms(it, "marking", openings), bots, meetings)


def _begin_late(
    connection: Connection, it: Assignment, bot: Identity, openings: list[list[JSON]]
) -> int:
    first, field = len(it.opponents), []
    if it.marking and it.rank_points:
        entrants = tournaments.existing(connection, it.marking, with_pairings=False).entrants[
            first:
        ]
        field = [each.identity for each in entrants if each.identity != bot and not each.withdrawn]
        field = SystemRandom().sample(field, min(len(field), RANK_OPPONENTS))
    meetings = list(_against_yardsticks(it, 1))
    meetings += (Meeting(2, (first, first + 1 + n), it.games) for n in range(len(field)))
    return _begin(
        connection, it, _terms(it, f"marking of {bot.name}", openings), [bot, *field], meetings
    )


def _begin(
    connection: Connection,
    it: Assignment,
    terms: Tournament,
    bots: list[Identity],
    meetings: list[Meeting],
) -> int:
    it.unsettled.append(series.begin(connection, terms, [*it.opponents, *bots], meetings))
    return it.unsettled[-1]


def _against_yardsticks(it: Assignment, bots: int) -> Iterator[Meeting]:
    first = len(it.opponents)
    return (
        Meeting(1, (first + bot, other), it.games) for bot in range(bots) for other in range(first)
    )


def _terms(it: Assignment, purpose: str, openings: list[list[JSON]]) -> Tournament:
    return Tournament(
        game=it.game,
        title=f"{it.title}: {purpose}",
        format=Format.SERIES,
        options=it.options,
        clock=it.clock,
        games=it.games,
        openings=openings,
    )


class Review(NamedTuple):
    """What is left to play in a series that has ended."""

    series: int
    revision: int
    meetings: list[Meeting]


def reviews(connection: Connection, it: Assignment) -> list[Review]:
    """A score within one standard error of a threshold gets another sitting."""
    found = []
    for each in it.unsettled:
        if not tournaments.existing(connection, each, with_pairings=False).stage.over:
            continue
        played, meetings = tournaments.existing(connection, each), {}
        scores = (
            marks.scores(played, len(it.opponents), set()) if played.stage is Stage.FINISHED else {}
        )
        for (bot, other), score in scores.items():
            if (
                other is None
                or score.matches >= SITTINGS * it.games
                or played.entrants[bot].withdrawn
            ):
                continue
            for share in (y.share for y in it.yardsticks if y.bot == it.opponents[other]):
                if abs(score.share - share) < sqrt(share * (1 - share) / score.matches):
                    # An odd number of matches goes on from the side that is owed one.
                    seats = (other, bot) if score.matches % 2 else (bot, other)
                    meetings[bot, other] = Meeting(
                        played.last_round + 1, seats, it.games, score.matches
                    )
        found.append(Review(each, played.revision, list(meetings.values())))
    return found


def settle(connection: Connection, id: int, review: Review, now: float) -> None:
    tournaments.take_turn(connection)
    it = assignments.existing(connection, id)
    if (
        review.series in it.unsettled
        and tournaments.revision(connection, review.series) == review.revision
    ):
        if review.meetings:
            series.extend(connection, review.series, review.meetings, now)
        else:
            it.unsettled.remove(review.series)
    assignments.save(connection, it)
