"""Putting matches into a store, and seeing all that it holds."""

from dataclasses import replace

from sqlalchemy import select

from gamehub.config import Config
from gamehub.courses import membership
from gamehub.courses import terms as course_terms
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timecontrol import TimeControl
from gamehub.hub.days.room import view_of
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.interfaces import Outcome
from gamehub.store import (
    accounts,
    addresses,
    assignments,
    blocks,
    chat,
    day_tables,
    groups,
    holidays,
    mail,
    matches,
    outbox,
    reviews,
    runners,
    sanctions,
    schema,
    searches,
    sessions,
    singletons,
    tokens,
    turns,
    uptime,
    versions,
    waiting,
)
from gamehub.store.records import Departure, Match, Result, Status, Step
from gamehub.store.tournament_records import Format
from gamehub.store.versions import Upload
from gamehub.tournaments import entries, organiser
from gamehub.tournaments.terms import Form, read
from tests.hub.race import GAMES


def named(name):
    return Identity.of(Kind.UNVERIFIED, name)


def begin(connection, *players, game="race", resumable=False):
    players = tuple(named(each) if isinstance(each, str) else each for each in players)
    (match_id,) = singletons.reserve(connection, "matches", 1)
    match = Match(match_id, game, {"seats": len(players)}, players, resumable, True, 1.5)
    matches.start(connection, match)
    return match


def finish(connection, match, ranks, webhooks=()):
    result = Result(Outcome(ranks, "reached"), ())
    ended = replace(match, status=Status.FINISHED, result=result, ended=2.5)
    return matches.finish(connection, ended, matches.step_row(match.id, 0, Step(0, 2)), webhooks)


def fill(database):
    """Write something of every kind."""
    with database.writing() as connection:
        ann = accounts.add(connection, "Ann", "hash", 1.25)
        sessions.begin(connection, b"token", ann, 1.25, 60)
        keyed = accounts.bind(connection, "race", "Zoë 🎲", b"\x00\xff")
        singletons.secret(connection, "noise", b"\x00key")
        finish(connection, begin(connection, ann.identity, keyed), (0, 1), ["receiver"])
        running = begin(connection, "ben", "cy", resumable=True)
        steps = [Step(0, {"to": [1, None]}), Step(1, None), Step(0, None, Departure.LEFT)]
        matches.append(
            connection, [matches.step_row(running.id, *each) for each in enumerate(steps)]
        )
        tokens.add(connection, ann.identity, 1.25, "laptop")
        version = versions.add(
            connection, ann.identity, "race", Upload("a.c", b"\0", "lines"), 1.25
        )
        versions.put_log(connection, version.bot, 1, 0, "Hello")
        runners.add(connection, "cluster", 1.25)
        groups.add(connection, "4b", ann.identity, groups.Fingerprint("name", "", "row"))
        groups.keep_pseudonyms(connection, "4b")
        membership.set_teams(connection, "4b", {ann.identity: "red"}, 1.25)
        work = course_terms.Form(game="race", group="4b", due="+1d", beat=["HouseEasy:0.5:1"])
        draft = course_terms.read(work, GAMES["race"], 1)
        course_terms.extend(
            connection,
            course_terms.create(connection, draft, work, Config({}, {})),
            "ann",
            "+2d",
            1,
        )
        assignments.put_practice(connection, 1, version.bot, 1)
        blocks.add(connection, ann.identity, "ben")
        addresses.note(connection, ann.identity, "198.51.100.1", 1.25)
        sanctions.impose(connection, "Ann", 1.25, sanctions.Penalty.BAN, "192.0.2.0/24")
        searches.save(connection, ann.identity, "race", searches.Search("{}", None, 1.25))
        terms = {"seats": 2}, TimeControl.parse("5+3"), True
        table = waiting.StoredTable(9, "race", *terms, ann.identity, 0, None, "key", 99.5)
        waiting.save(connection, table, 1.25)
        reviews.add(connection, 1, [{"chances": [0.5, 0.5], "best": None}])
        config = Config({}, {})
        form = Form(game="race", format=Format.ROUND_ROBIN, players=["Ann", "ben", "cy"])
        number = organiser.create(connection, read(form, GAMES, config, 1), form, config)
        organiser.start(connection, number, 1.25)
        entries.withdraw(connection, number, "cy", "ill", 2.5)
        _fill_days(connection, ann.identity)


def _fill_days(connection, ann):
    groups.add(connection, "3a", ann, groups.Fingerprint("name", "", "row"))
    groups.remove(connection, "3a", ann)
    mail.set_address(connection, ann, "ann@example.org")
    outbox.add_link(
        connection, mail.recipient(connection, ann.account_id), mail.Topic.CONFIRM, "t", 1
    )
    outbox.pause(connection, ann.owner, mail.Topic.TURN, 9.5, 1)
    spec = MatchSpec(GAMES["race"], {"seats": 2}, Terms(TimeControl.parse("3d/move")))
    match = spec.new_match(900, [ann, Identity.of(Kind.BOT, "HouseEasy")], True, 1.25)
    turns.start(connection, match, [], view_of(spec, [], spec.game.start(spec.options)), 1.25)
    chat.add(connection, match, 0, "Hello", 1.25)
    holidays.take(connection, ann, 60, 600, 1.25)
    uptime.beat(connection, 1.25)
    terms = "race", spec.options, spec.terms.clock, True
    day_tables.put(connection, day_tables.DayTable(901, *terms, 2, None, "key", 9e9, (ann,)))


def contents(database):
    with database.reading() as connection:
        return {
            name: sorted(connection.execute(select(table)).all(), key=repr)
            for name, table in schema.metadata.tables.items()
        }
