"""Nobody waits for ever, and nobody forfeits for what is not its fault."""

import pytest

from gamehub.store import history
from gamehub.tournaments import organiser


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
    }
    assert venue.rig.read(history.search) == []
    venue.ask("ben")
    assert venue.statuses == ["forfeit", "playing"]


def test_the_awaited_is_called(venue):
    calls, called = venue.lobby.tables.matchmaker.calls, []
    venue.hub.lobbies.call_observers.append(lambda identity: called.append(calls(identity)))
    venue.start("round-robin", "ann ben", title="Cup")
    venue.ask("ann")
    venue.rig.advance(10)
    venue.ask("ben")
    venue.rig.advance(10)
    (call,), none = called
    assert 119 < call.pop("seconds") <= 120
    assert (call, none) == (
        {"tournament": 1, "title": "Cup", "game": "race", "opponent": "ann"},
        [],
    )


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


def test_a_tournament_to_which_nobody_comes_ends(venue):
    venue.start("round-robin", "ann ben cat dan eve", wait=1)
    venue.rig.advance(10)
    assert (venue.status, set(venue.points.values())) == ("finished", {0})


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
    venue.start("round-robin", "ann ben", games=1, wait=10)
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
