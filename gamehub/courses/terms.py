"""What a teacher asks of an assignment, and may later change. Each change is one transaction."""

from math import ceil, isfinite
from secrets import randbelow

from msgspec import Struct
from sqlalchemy import Connection

from gamehub.config import Config
from gamehub.courses import membership
from gamehub.foundation.names import Kind, printable
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IGame, Malformed
from gamehub.store import assignments, groups, tournaments, versions
from gamehub.store.assignments import Assignment, Yardstick
from gamehub.store.records import timestamp
from gamehub.tournaments import entries, series
from gamehub.tournaments.terms import MOST_MATCHES, checked_text, parse_time, refusal

RANK_OPPONENTS = 30
"""In a larger class, each bot meets only so many of the others."""
SITTINGS = 3
"""How many times a bot may have to play its matches against a yardstick."""

_MOST_YARDSTICKS, _MOST_GAMES, _MOST_POINTS = 10, 40, 10_000


class Form(Struct, kw_only=True, forbid_unknown_fields=True):
    game: str
    group: str
    due: str
    title: str = ""
    clock: str = series.USUAL_CLOCK
    games: int = 10
    beat: list[str] = []
    """Each is BOT:SHARE:POINTS."""
    rank: float | None = None


def read(form: Form, game: IGame | None, now: float) -> Assignment:
    """Return it without its yardsticks. To choose its openings is no work for the reactor."""
    if game is None:
        raise refusal(f"There is no game {printable(form.game)[:40]}.")
    if (options := series.options_for_two(game)) is None:
        raise refusal(f"{game.title} has no match for two.")
    if not 1 <= form.games <= _MOST_GAMES:
        raise refusal(f"A pairing has 1 to {_MOST_GAMES} matches.")
    if len([*map(_yardstick, form.beat)]) > _MOST_YARDSTICKS:
        raise refusal(f"An assignment has at most {_MOST_YARDSTICKS} yardsticks.")
    try:
        clock = TimeControl.parse_live(form.clock)
    except Malformed as error:
        raise refusal(str(error)) from None
    return Assignment(
        game=game.name,
        title=checked_text(form.title, "title") or f"{game.title} bot",
        group_name=form.group,
        due=_deadline(form.due, now),
        clock=str(clock),
        games=form.games,
        options=dict(options),
        rank_points=(0 if form.beat else 100) if form.rank is None else _points(form.rank),
        openings=series.fair_openings(game, options, ceil(form.games / 2), randbelow(10**9)),
    )


def _deadline(text: str, now: float) -> float:
    if (due := parse_time(text, now)) <= now:
        raise refusal(f"{timestamp(due)} has passed.")
    return due


def _points(points: float) -> float:
    if not (isfinite(points) and 0 <= points <= _MOST_POINTS):
        raise refusal(f"Points are from 0 to {_MOST_POINTS:,}.")
    return points


def _yardstick(text: str) -> tuple[str, float, float]:
    try:
        name, *numbers = text.rsplit(":", 2)
        share, points = map(float, numbers)
    except ValueError:
        raise refusal("A yardstick is BOT:SHARE:POINTS, such as HouseEasy:0.9:50.") from None
    if not 0 <= share <= 1:
        raise refusal("A yardstick's share is from 0 to 1, such as 0.9 for 90%.")
    return name.strip(), share, _points(points)


def create(connection: Connection, draft: Assignment, form: Form, config: Config) -> int:
    """``draft`` is what `read` has made of ``form``."""
    draft.group_name, draft.yardsticks = membership.existing(connection, form.group), []
    for name, share, points in map(_yardstick, form.beat):
        bot = entries.identify(connection, draft.game, name, config)
        if not bot.is_bot:
            raise refusal(f"There is no house bot, engine or hosted bot called {name}.")
        if bot.kind is Kind.HOSTED:
            if (version := versions.playing(connection, bot, draft.game)) is None:
                raise refusal(f"{bot.name} has no version that is ready in this game.")
            bot = version.bot
        draft.yardsticks.append(Yardstick(bot, share, points))
    if not draft.most_points:
        raise refusal("That gives no points. Give some for a yardstick, or by rank.")
    size = groups.size(connection, form.group)
    rivals = min(size - 1, RANK_OPPONENTS) / 2 if draft.rank_points else 0
    if (matches := round(size * (rivals + len(draft.opponents)) * draft.games)) > MOST_MATCHES:
        raise refusal(f"That would be {matches:,} matches, and the most is {MOST_MATCHES:,}.")
    return assignments.add(connection, draft)


def close(connection: Connection, id: int, now: float) -> str:
    """Make it due now. If it is due already, end the extensions."""
    tournaments.take_turn(connection)
    it = assignments.existing(connection, id)
    running = {
        member: each for member, each in it.submissions.items() if (each.extension or 0) > now
    }
    if it.due > now:
        it.due, done = (
            now,
            f"Assignment {id} is due now." + " Its extensions stand." * bool(running),
        )
    elif running:
        it.submissions |= {member: each._replace(extension=now) for member, each in running.items()}
        done = f"The extensions of assignment {id} end now."
    else:
        raise refusal(f"Assignment {id} is closed already.")
    assignments.save(connection, it)
    return done


def extend(connection: Connection, id: int, name: str, due: str, now: float) -> str:
    """Give a member, and its team, a later deadline."""
    tournaments.take_turn(connection)
    it, until = assignments.existing(connection, id), _deadline(due, now)
    if until <= it.due:
        raise refusal(f"An extension must end after the deadline, which is {timestamp(it.due)}.")
    bots = membership.bots(connection, it.group_name)
    named = next((bot for bot in bots.values() if bot.answers_to(name)), None)
    bot = named or bots[membership.member(connection, it.group_name, name)]
    team = [member for member in bots if bots[member] == bot]
    for member in team:
        it.submissions[member.account_id] = it.submission(member)._replace(
            extension=until, frozen=False
        )
    assignments.save(connection, it)
    return f"For {', '.join(each.name for each in team)} it is due at {timestamp(until)}."
