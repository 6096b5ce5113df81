"""An assignment as it is shown: what anybody may know, and a line for each member."""

from msgspec import Struct
from sqlalchemy import Connection

from gamehub.courses import marking
from gamehub.courses.marking import Phase, Roll
from gamehub.courses.marks import Mark, Marker
from gamehub.foundation.names import Identity
from gamehub.store import tournaments
from gamehub.store.records import timestamp
from gamehub.store.versions import Readiness


class PublishedYardstick(Struct):
    bot: str
    share: float
    points: float


class MarkingProgress(Struct):
    """Seconds is the time left at the latest pace. Results that are close add matches."""

    played: int
    matches: int
    seconds: float | None


class PublishedAssignment(Struct):
    """Rank is the most points by rank. Tournament is the id of the marking, once it has begun."""

    id: int
    game: str
    title: str
    group: str
    due: str
    status: Phase
    clock: str
    games: int
    yardsticks: list[PublishedYardstick]
    rank: float
    points: float
    tournament: int | None
    progress: MarkingProgress | None


class HandedIn(Struct):
    version: int
    status: Readiness
    time: str


class Line(Struct):
    account: str
    bot: str
    due: str
    latest: HandedIn | None
    mark: Mark
    practice: Mark | None


def facts(connection: Connection, id: int, now: float) -> PublishedAssignment:
    roll = Roll.load(connection, id)
    it, status, progress = roll.assignment, marking.phase(connection, roll, now), None
    if status is Phase.PLAYING and it.closed:
        begun = it.unsettled or [each.series for each in it.submissions.values() if each.series]
        played, matches, pace = tournaments.progress(connection, set(begun))
        if played < matches or it.unsettled:
            progress = MarkingProgress(played, matches, pace and round(pace * (matches - played)))
    yardsticks = [PublishedYardstick(y.bot.name, y.share, y.points) for y in it.yardsticks]
    heading = it.id, it.game, it.title, it.group_name, timestamp(it.due), status, it.clock, it.games
    return PublishedAssignment(
        *heading, yardsticks, it.rank_points, it.most_points, it.marking, progress
    )


def lines(connection: Connection, id: int, now: float) -> dict[Identity, Line]:
    roll = Roll.load(connection, id)
    it, found = roll.assignment, {}
    wanted = {it.marking, *(each.series for each in it.submissions.values())}
    wanted |= {each.series for each in it.practices.values()}
    marker = Marker(it, {each: tournaments.existing(connection, each) for each in wanted if each})
    for member, bot in roll.bots.items():
        own, due = it.submission(member), it.due_for(member)
        if not own.frozen:
            waiting = "Has an extension." if own.extension else "Not due yet."
            mark = Mark(None, waiting if due > now else "Waits for the marking to begin.")
        elif own.bot and own.series:
            mark = marker.final(own.bot, own.series)
        elif any(each.created <= due for each in roll.versions[bot.owner]):
            mark = Mark(0, "Handed in no version that passed its test.")
        else:
            mark = Mark(0, "Handed in nothing by the deadline.")
        latest = [
            HandedIn(v.number, v.status, timestamp(v.created))
            for v in roll.versions[bot.owner][-1:]
        ]
        practice = (
            marker.practice(it.practices[bot.owner].series) if bot.owner in it.practices else None
        )
        found[member] = Line(
            member.name, bot.name, timestamp(due), next(iter(latest), None), mark, practice
        )
    return found
