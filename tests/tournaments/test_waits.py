"""Nobody waits for ever, and nobody forfeits for what is not its fault."""

import pytest

from gamehub.foundation.names import Identity, Kind
from gamehub.hub.players import Ability
from gamehub.store import history
from gamehub.tournaments import organiser
from tests.bots.conftest import processes  # noqa: F401
from tests.tournaments.scenes import Venue


def event(time, kind, name, text):
    return {"time": f"2027-01-15T{time}Z", "kind": kind, "name": name, "match": None, "text": text}


def test_who_keeps_a_ready_opponent_waiting_forfeits_that_match(venue):
    venue.start("round-robin", "ann ben", wait=60)
    venue.rig.advance(30)
    venue.ask("ann")
    venue.rig.advance(59)
    assert venue.report["awaited"] == [{"name": "ben", "opponent": "ann", "seconds": 1}]
    venue.rig.advance(1.5)
    assert venue.report["pairings"][0] == {
        "number": 1,
        "round": 1,
        "players": ["ann", "ben"],
        "match": None,
        "status": "forfeit",
        "result": {"winner": "ann", "points": [1, 0], "reason": "forfeit"},
        "events": [
            event("08:00:30", "ready", "ann", "ann was ready."),
            event("08:01:30", "forfeit", "ben", "ben forfeited, being absent for the whole wait."),
        ],
    }
    assert venue.rig.read(history.search) == []
    venue.ask("ben")
    assert venue.statuses == ["forfeit", "playing"]


def test_whoever_has_a_match_to_play_is_called(venue):
    calls, told = venue.lobby.tables.matchmaker.calls, []
    venue.hub.lobbies.call_observers.append(lambda identity: told.append(identity.name))
    venue.start("round-robin", "ann ben", title="Cup")
    venue.rig.advance(1)
    ben, call = Identity.of(Kind.UNVERIFIED, "ben"), {"tournament": 1, "title": "Cup"}
    call |= {"game": "race", "wait": 120}
    assert (calls(ben), sorted(told)) == ([call], ["ann", "ben"])
    venue.enter("ann")
    venue.rig.advance(20)
    assert calls(ben) == [call | {"seconds": 100}]
    venue.ask("ann")
    venue.rig.advance(10)
    assert calls(ben) == [call | {"seconds": 110, "opponent": "ann"}]
    told.clear()
    venue.ask("ben")
    venue.rig.advance(1)
    assert (calls(ben), told) == ([], ["ben"])


def test_to_be_busy_in_the_tournament_is_not_to_be_absent(venue):
    venue.start("round-robin", "ann ben cat", games=1, wait=60)
    venue.ask("ann ben cat")
    venue.rig.advance(300)
    venue.win("ann")
    venue.rig.advance(59)
    assert "forfeit" not in venue.statuses
    venue.rig.advance(2)
    assert (venue.status, venue.points) == ("finished", {"cat": 2, "ann": 1, "ben": 0})


def test_two_who_are_absent_both_lose_once_nothing_else_is_left(venue):
    venue.start("swiss", "ann ben cat dan", games=1, rounds=1, wait=60)
    venue.ask("ann cat")
    venue.rig.advance(300)
    assert venue.statuses == ["playing", "pending"]
    venue.win("ann")
    venue.rig.advance(61)
    assert venue.status == "finished"
    assert [venue.place(name)["forfeits"] for name in ("ben", "dan")] == [1, 1]
    assert venue.report["pairings"][1]["result"]["winner"] is None


def test_no_wait_runs_while_nobody_has_come_unless_the_organiser_resumes(venue):
    venue.start("round-robin", "ann ben cat dan eve", wait=1)
    venue.rig.advance(30)
    assert set(venue.statuses) == {"pending"}
    assert venue.report["delay"] == {"cut_off": 0, "back": 0, "seconds": None}
    venue.order(organiser.resume)
    venue.rig.advance(10)
    assert (venue.status, set(venue.points.values())) == ("finished", {0})


def test_one_who_only_looks_in_starts_nobody_s_wait(venue):
    venue.start("round-robin", "ann ben cat", wait=10)
    venue.ask("ann")
    venue.rig.advance(5)
    venue.leave("ann")
    venue.rig.advance(60)
    assert set(venue.statuses) == {"pending"}


@pytest.mark.usefixtures("processes")
def test_a_house_bot_is_nobody_who_has_come(open_venue):
    venue = open_venue("bots")
    venue.start("round-robin", "ann HouseEasy", wait=1)
    venue.rig.advance(10)
    assert set(venue.statuses) == {"pending"}


CLASS = "ann ben cat dan eve fay"


@pytest.fixture(params=["crash", "stop"])
def after_a_break(open_venue, request):
    venue = open_venue()
    venue.start("round-robin", CLASS, wait=10)
    for name in CLASS.split():
        venue.enter(name, Ability.NONE)
    venue.ask(CLASS)
    venue.rig.advance(1)
    getattr(venue.rig, request.param)()
    venue = Venue(open_venue().rig)
    venue.rig.advance(100)
    assert venue.report["delay"] == {"cut_off": 6, "back": 0, "seconds": None}
    return venue


def forfeits_begin_after(venue, seconds):
    venue.rig.advance(seconds - 1)
    before = "forfeit" in venue.statuses
    venue.rig.advance(2)
    return not before and "forfeit" in venue.statuses and venue.report["delay"] is None


def test_after_a_break_the_waits_begin_when_half_are_back(after_a_break):
    venue = after_a_break
    venue.ask("ann")
    venue.enter("ben")
    venue.rig.advance(20)
    assert venue.report["delay"] == {"cut_off": 6, "back": 2, "seconds": pytest.approx(30, abs=1)}
    venue.enter("cat")
    assert forfeits_begin_after(venue, 10)


def test_after_a_break_the_waits_begin_five_waits_after_the_first_is_back(after_a_break):
    after_a_break.ask("ann")
    assert forfeits_begin_after(after_a_break, 50 + 10)
    lost = next(each for each in after_a_break.report["pairings"] if each["status"] == "forfeit")
    assert [each["kind"] for each in lost["events"][-4:]] == [
        *("restart", "cut off", "ready", "forfeit")
    ]


def test_after_a_break_the_waits_begin_when_the_organiser_resumes(after_a_break):
    after_a_break.order(organiser.resume)
    assert forfeits_begin_after(after_a_break, 10)


def test_a_second_break_forgets_nobody_who_was_cut_off_by_the_first(after_a_break, open_venue):
    after_a_break.ask("ann")
    after_a_break.rig.crash()
    venue = Venue(open_venue().rig)
    venue.rig.advance(1)
    assert venue.report["delay"]["cut_off"] == 6


def test_a_no_show_is_withdrawn_and_comes_back_by_asking(venue):
    venue.start("round-robin", "ann ben cat dan", games=4, wait=10)
    venue.ask("ann ben cat")
    venue.rig.advance(32)
    assert (venue.place("dan")["withdrawn"], venue.place("dan")["forfeits"]) == ("absent", 3)
    venue.rig.advance(100)
    venue.ask("dan")
    assert venue.playing[1] in ("cat dan", "dan cat")
    assert (venue.place("dan")["withdrawn"], venue.place("dan")["forfeits"]) == (None, 3)


def test_nobody_waits_for_the_withdrawn_at_the_end(venue):
    venue.start("round-robin", "ann ben cat", games=4, wait=10)
    venue.play_out("ann ben")
    venue.rig.advance(32)
    assert (venue.status, venue.points) == ("finished", {"ann": 8, "ben": 4, "cat": 0})


def test_to_be_ready_only_now_and_then_does_not_put_the_end_off(venue):
    venue.start("round-robin", "ann ben", wait=10)
    venue.ask("ann ben")
    venue.win("ann")
    for _ in range(5):
        venue.ask("ann")
        venue.rig.advance(4)
        venue.leave("ann")
        venue.rig.advance(4)
    assert venue.status == "finished"


@pytest.mark.parametrize("names", ["ann ben", "ann ben cat", "ben ann cat", "ben cat ann"])
def test_a_moment_away_costs_the_only_one_who_came_no_match(venue, names):
    venue.start("round-robin", names, games=1, wait=60)
    venue.rig.advance(50)
    venue.ask("ann")
    venue.rig.advance(30)
    venue.leave("ann")
    venue.rig.advance(2)
    venue.ask("ann ben")
    assert (venue.place("ann")["forfeits"], len(venue.rooms)) == (0, 1)


def test_a_pause_starts_nothing_and_forfeits_nobody(venue):
    venue.start("round-robin", "ann ben cat", games=1, wait=10)
    venue.ask("cat")
    venue.rig.advance(8)
    venue.order(organiser.pause)
    venue.ask("ben")
    venue.rig.advance(30)
    assert (venue.status, venue.playing, venue.report["awaited"]) == ("paused", [], [])
    venue.order(organiser.resume)
    venue.rig.advance(9)
    assert venue.statuses == ["playing", "pending", "pending"]


def test_a_stalled_hub_starts_the_waits_afresh(venue):
    venue.start("round-robin", "ann ben", wait=10)
    venue.ask("ann")
    venue.rig.clock.advance(60)
    venue.rig.advance(9)
    assert "forfeit" not in venue.statuses
