"""Tournaments by the day."""

import pytest

from gamehub.foundation.errors import Refused
from gamehub.hub.days import reminders
from gamehub.store import tournaments
from gamehub.store.tournament_records import Stage
from gamehub.tournaments import entries, organiser, rulings
from tests.days.scenes import CLOCK, Member, pass_days, poll, start
from tests.hosting.test_uploads import logged_in
from tests.tournaments.scenes import Venue
from tests.web.bots import pair

NAMES = "ann ben cy dee"


@pytest.fixture
def rig(start_web):
    return start_web("tournaments")


@pytest.fixture
def club(rig):
    return [Member(rig, name) for name in NAMES.split()]


def begin(rig, format, **terms):
    venue = Venue(rig)
    venue.start(format, NAMES, **{"clock": CLOCK, "games": 1} | terms)
    poll(rig)
    return venue


def running(club):
    return {each["match"] for who in club for each in who.matches}


def stage(rig):
    return rig.read(tournaments.existing, 1).stage


def test_a_round_robin_starts_all_its_matches_at_once_and_needs_no_readiness(start_web, rig, club):
    begin(rig, "round-robin", game="othello", games=2, openings=2)
    assert [[each["ply"] for each in who.matches] for who in club] == [[2] * 6] * 4
    assert club[0].published(pair(*club[:2]))["clock"] == "none"
    rig.crash()
    rig = start_web("tournaments")
    poll(rig)
    pass_days(3, rig)
    assert stage(rig) is Stage.FINISHED
    assert {each.points for each in rig.read(tournaments.existing, 1).pairings.values()} == {(0, 1)}


@pytest.mark.parametrize(("format", "second"), [("swiss", 2), ("knockout", 1)])
def test_other_formats_go_round_by_round(rig, club, format, second):
    begin(rig, format)
    first = running(club)
    assert len(first) == 2
    pass_days(3, rig)
    assert (len(running(club)), running(club) & first) == (second, set())
    pass_days(3, rig)
    assert stage(rig) is Stage.FINISHED


def test_rulings_and_cancelling_end_the_matches_that_they_concern(rig, club):
    venue = begin(rig, "round-robin")
    before = running(club)
    venue.order(rulings.set_result, 1, "draw", "agreed")
    venue.order(rulings.replay, 2, "a slip")
    poll(rig)
    assert (len(running(club)), len(running(club) - before)) == (5, 1)
    venue.order(organiser.cancel)
    assert running(club) == set()
    assert {club[0].published(each)["status"] for each in before} == {"abandoned"}


def test_a_member_may_be_in_a_league_and_a_live_tournament_at_once(rig, club):
    begin(rig, "round-robin")
    Venue(rig).start("round-robin", NAMES)
    assert rig.read(tournaments.existing, 2).stage is Stage.RUNNING


def test_a_bot_that_is_not_there_cannot_hold_a_league_up(start_web, processes):
    rig = start_web("tournaments", "bots")
    ann, venue = Member(rig, "ann", "othello"), Venue(rig, "othello")
    venue.start("round-robin", "HouseEasy ann", clock=CLOCK, games=1)
    rig.hub.getServiceNamed("bots").stopService()
    for _ in range(4):
        for each in ann.matches:
            ann.move(each["match"], each["ply"], each["legal"][0]) if each["legal"] else None
        poll(rig)
    assert rig.read(tournaments.existing, 1).pairings[1].points == (0.5, 0.5)


def test_a_ladder_and_a_plain_name_are_refused(rig, club):
    with pytest.raises(Refused, match="ladder"):
        Venue(rig).create("ladder", NAMES, clock=CLOCK)
    with pytest.raises(Refused, match="zed is no account"):
        Venue(rig).create("swiss", "ann zed", clock=CLOCK)
    with pytest.raises(Refused, match="zed is no account"):
        begin(rig, "round-robin").order(entries.admit, "zed", rig.hub.config, "")


def test_lists_and_reminders_name_the_league_of_a_match_that_has_one(rig, club):
    ann, ben = club[:2]
    Venue(rig).start("round-robin", "ann ben", clock=CLOCK, title="Winter league")
    friendly = start(ann, ben)
    poll(rig)
    listed = logged_in(rig, "ann")("/data/days").json["matches"]
    assert {(each["id"] == friendly, each["league"]) for each in listed} == {
        (True, None),
        (False, "Winter league"),
    }
    assert {each.headline for each in rig.read(reminders.turns_of, rig.hub, ann.identity)} == {
        "Your turn in Race against ben",
        "Your turn in Race against ben (Winter league)",
    }
    ids = running(club) - {friendly}
    pass_days(3, rig)
    assert {each.headline for each in rig.read(reminders.results, rig.hub, ann.identity, ids)} == {
        "You won at Race against ben (Winter league)",
        "You lost at Race against ben (Winter league)",
    }
