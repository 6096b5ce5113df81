"""Asking for a match means ready, and every format is played through."""

import json

import pytest

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Identity, Kind
from gamehub.hub.players import Ability
from gamehub.store import accounts, deliveries, history
from gamehub.tournaments import entries, organiser
from gamehub.tournaments.attendance import ON_CALL_AFTER
from gamehub.tournaments.matchmaker import RELEASE_AFTER
from tests.hub.scenes import refused, stored
from tests.tournaments.scenes import Venue


def test_a_round_robin_is_played_through(venue):
    venue.start("round-robin", "ann ben cat dan", clock="5+3")
    venue.play_out("cat ann dan ben")
    assert venue.status == "finished"
    assert list(venue.points.items()) == [("cat", 6), ("ann", 4), ("dan", 2), ("ben", 0)]
    for pairing in venue.report["pairings"]:
        match = stored(venue.rig, pairing["match"])
        assert [player["name"] for player in match["players"]] == pairing["players"]
        assert match["result"]["winner"] == pairing["result"]["winner"]
        assert (match["clock"], match["rated"]) == ("5+3", True)


@pytest.mark.parametrize(("format", "matches"), [("swiss", 12), ("knockout", 8)])
def test_rounds_follow_each_other(venue, format, matches):
    venue.start(format, "ann ben cat dan eve")
    venue.play_out("eve dan cat ben ann")
    assert venue.status == "finished"
    assert venue.statuses.count("played") == matches
    assert [place["name"] for place in venue.report["standings"] if place["rank"] == 1] == ["eve"]


def test_a_knockout_is_seeded_by_rating(venue):
    venue.ask("dan ann")
    venue.win("dan")
    venue.start("knockout", "ann ben cat dan", games=1)
    assert [each["players"] for each in venue.report["pairings"]] == [
        ["dan", "ann"],
        ["cat", "ben"],
    ]


def test_a_slow_entrant_holds_up_only_its_own_matches(venue):
    venue.start("round-robin", "ann ben cat dan")
    venue.play_out("ben cat dan")
    assert venue.statuses.count("played") == 6


def test_entrants_and_strangers_do_not_meet(venue):
    venue.start("round-robin", "ann ben")
    venue.ask("sam ann")
    assert venue.playing == []
    venue.ask("tom ben")
    assert venue.playing == ["sam tom", "ann ben"]
    assert [room.purpose for room in venue.rooms] == [None, ("tournament", 1)]


def test_a_ready_table_is_nobody_elses_business(venue):
    venue.start("round-robin", "ann ben")
    venue.ask("ann ann")
    (table,) = venue.players["ann"].tables
    assert not table.listed
    with refused(Reason.NO_SUCH_TABLE):
        venue.rig.run(venue.lobby.tables.join(venue.enter("sam"), table))
    with refused(Reason.OPPONENT_BUSY):
        venue.rig.run(venue.lobby.invitations.challenge(venue.enter("sam"), venue.enter("ben")))
    venue.lobby.tables.withdraw(venue.players["ann"], table)
    venue.ask("ben")
    assert venue.playing == []


def test_whoever_queued_before_the_start_is_ready(venue):
    venue.ask("ann")
    venue.start("round-robin", "ann ben")
    venue.ask("sam ben")
    assert venue.playing == ["ann ben"]


def test_a_rematch_means_ready(venue):
    venue.start("round-robin", "ann ben")
    venue.ask("ann ben")
    (room,) = venue.rooms
    venue.win("ann")
    for player in room.seats:
        venue.rig.run(venue.lobby.invitations.rematch(player, room))
    assert venue.statuses == ["played", "playing"]


def test_those_who_cannot_ask_are_ready_soon_after_they_come(venue):
    venue.start("round-robin", "ann ben")
    ann, ben = (venue.enter(name, Ability.ON_CALL) for name in ("ann", "ben"))
    venue.rig.advance(ON_CALL_AFTER + 0.3)
    venue.win("ann")
    venue.rig.advance(1)
    assert venue.playing == []
    table = venue.rig.run(venue.lobby.tables.open(ann, {}))
    venue.rig.run(venue.lobby.tables.join(ben, table))
    assert venue.statuses == ["played", "playing"]


def test_only_the_account_plays_for_it(venue):
    account = venue.rig.run(venue.hub.store.write(accounts.add, "Ann", "", 0))
    venue.start("round-robin", "ann ben")
    venue.ask("ben")
    impostor = venue.lobby.enter(Identity.of(Kind.UNVERIFIED, "Ann"), lambda event: None)
    assert venue.lobby.tables.entered(impostor) is None
    venue.rig.run(venue.lobby.tables.queue(venue.lobby.enter(account.identity, lambda event: None)))
    assert venue.playing == ["Ann ben"]


def test_those_who_ask_just_after_the_end_have_time_to_learn_of_it(venue):
    venue.start("round-robin", "ann ben", games=1)
    venue.play_out("ann ben")
    venue.ask("ann ben")
    assert (venue.status, venue.playing) == ("finished", [])
    venue.rig.advance(RELEASE_AFTER)
    assert venue.playing == ["ann ben"]


def test_a_person_who_asks_at_the_end_is_given_no_stranger(venue):
    venue.start("round-robin", "ann ben", games=1)
    ann = venue.enter("ann", ~Ability.ON_CALL)
    venue.play_out("ann ben")
    venue.ask("ann sam")
    venue.rig.advance(RELEASE_AFTER)
    assert (venue.playing, list(ann.tables)) == ([], [])


def test_those_who_wait_at_the_end_go_back_to_the_queue(venue):
    venue.start("round-robin", "ann ben cat", games=1)
    venue.play_out("ann ben cat")
    (waiting,) = [player.name for player in venue.players.values() if player.tables]
    venue.ask("sam")
    assert venue.playing == []
    venue.rig.advance(RELEASE_AFTER)
    assert venue.playing == [f"sam {waiting}"]


@pytest.mark.parametrize("game", ["race", "postal"])
def test_a_crash_of_a_bot_loses_that_match_only(venue, game):
    venue.start("round-robin", "ann ben", game)
    venue.ask("ann ben")
    venue.leave("ann")
    venue.play_out("ann ben")
    results = [(each["result"]["winner"], each["status"]) for each in venue.report["pairings"]]
    assert results == [("ben", "played"), ("ann", "played")]


@pytest.mark.parametrize("game", ["race", "postal"])
@pytest.mark.parametrize("end", ["crash", "stop"])
def test_a_match_that_the_hub_broke_off_is_played_again(open_venue, game, end):
    venue = open_venue()
    venue.start("round-robin", "ann ben cat", game, games=1)
    venue.ask("ann ben")
    venue.win("ann")
    venue.ask("ann cat ben")
    venue.rig.advance(100)
    getattr(venue.rig, end)()
    venue = Venue(open_venue().rig, game)
    assert sorted(venue.statuses) == ["pending", "pending", "played"]
    venue.ask("ben")
    venue.rig.advance(119)
    venue.play_out("ann ben cat")
    assert venue.statuses == ["played"] * 3
    assert venue.points == {"ann": 2, "ben": 1, "cat": 0}


def test_a_full_disk_costs_nobody_a_match(venue):
    venue.start("round-robin", "ann ben cat", games=1, wait=10)
    venue.ask("ann")
    venue.rig.break_store()
    venue.ask("ben")
    venue.rig.advance(60)
    venue.rig.heal_store()
    venue.rig.advance(3)
    assert venue.playing == ["ann ben"]
    assert sorted(venue.statuses) == ["pending", "pending", "playing"]


def test_a_match_whose_rules_always_fail_is_drawn(venue, log):
    venue.start("round-robin", "ann ben", games=1)
    for _ in range(3):
        venue.ask("ann ben")
        with refused(Reason.UNAVAILABLE):
            venue.rig.run(venue.rooms[0].play(venue.players["ann"], "explode"))
    assert len(log.flush()) == 3
    assert (venue.status, venue.statuses) == ("finished", ["ruled"])


def test_the_end_is_owed_to_the_webhooks_once(venue):
    service, ends = venue.hub.getServiceNamed("tournaments"), []
    service.webhooks = ["target"]
    service.end_observers.append(lambda: ends.append(venue.status))
    venue.start("round-robin", "ann ben")
    venue.play_out("ann ben")
    venue.rig.advance(5)
    assert ends == ["finished"]
    assert venue.rig.read(deliveries.untried, "target", (), 9) == [1]
    described = json.loads(json.dumps(venue.rig.read(service.describe, 1)))
    assert described["standings"] == venue.report["standings"]


def test_anybody_joins_an_open_ladder_by_asking(venue):
    venue.start("ladder", "", games=1, duration=60)
    venue.ask("ann ben")
    venue.rig.advance(1)
    venue.win("ann")
    venue.ask("ann ben")
    venue.rig.advance(1)
    assert venue.playing == ["ben ann"]
    venue.ask("cat")
    venue.rig.advance(1)
    venue.win("ann")
    venue.ask("ann ben")
    venue.rig.advance(1)
    assert venue.playing == ["cat ann"]
    venue.rig.advance(60)
    assert venue.status == "running"
    venue.win("cat")
    assert venue.status == "finished"
    assert [(p["name"], *p["tiebreaks"]) for p in venue.report["standings"]] == [
        ("cat", 1517),
        ("ann", 1513),
        ("ben", 1469),
    ]


def test_an_open_ladder_leaves_guests_and_tables_alone(venue):
    table = venue.rig.run(venue.lobby.tables.open(venue.enter("ann"), {}))
    venue.start("ladder", "")
    venue.rig.run(venue.lobby.tables.queue(venue.enter("Guest7", kind=Kind.GUEST)))
    assert venue.rooms[0].id == table.id
    assert venue.points == {}


def test_a_ladder_takes_more_than_two_and_is_stopped(venue):
    venue.start("ladder", "ann ben cat", options={"seats": 3})
    venue.ask("ann ben cat")
    (room,) = venue.rooms
    venue.order(organiser.stop)
    for move in (1, 2, 2):
        venue.rig.run(room.play(room.seats[room.state.turn], move))
    assert (venue.status, venue.statuses) == ("finished", ["played"])
    assert venue.points == {"cat": 1, "ann": 0, "ben": 0}


def test_leaving_a_ladder_frees_the_queue(venue):
    venue.start("ladder", "ann ben cat")
    venue.rig.run(venue.hub.store.write(entries.leave, 1, venue.enter("ann").identity))
    venue.rig.advance(1)
    venue.ask("ann sam")
    assert [room.purpose for room in venue.rooms] == [None]
    assert len(venue.rig.read(history.search)) == 1
