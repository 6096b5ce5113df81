import pytest

from gamehub.foundation.errors import Reason
from gamehub.foundation.timecontrol import TimeControl
from gamehub.hub.spec import Terms
from tests.hub.race import GAMES
from tests.hub.scenes import play, refused, start_match, stored


@pytest.fixture
def timed(start_hub):
    def start(clock, allowance=0, **more):
        return start_hub(games=GAMES, clocks={"default": clock, "allowance": allowance, **more})

    return start


def think(rig, room, *seconds):
    for each in seconds:
        rig.advance(each)
        play(rig, room, 1)


def start_casual(rig, clock, names=("ann", "ben")):
    players = [rig.enter("race", name) for name in names]
    tables, terms = rig.hub.lobbies["race"].tables, Terms(TimeControl.parse(clock), rated=False)
    for player in players:
        rig.run(tables.queue(player, options={"seats": len(names)}, terms=terms))
    return players[0].rooms[0]


def test_each_seat_is_charged_for_its_own_turns_and_earns_the_increment(timed):
    rig = timed("0.5+2")
    room, *_ = start_match(rig, names=("ann", "ben", "cy"))
    think(rig, room, 5, 1, 0.5, 3)
    rig.advance(4)
    assert room.times_left() == pytest.approx([26, 27, 31.5], abs=0.001)
    match = stored(rig, room.id)
    assert (match["clock"], match["times"]) == ("0.5+2", [5000, 1000, 500, 3000])


def test_a_per_move_clock_carries_nothing_over(timed):
    rig = timed("2s/move")
    room, *_ = start_match(rig)
    think(rig, room, 0.1, 1.9)
    rig.advance(1.99)
    assert room.live
    rig.advance(0.02)
    match = stored(rig, room.id)
    assert match["departures"] == [{"seat": 0, "after": 2, "reason": "timeout"}]
    assert (match["result"]["winner"], match["rated"]) == ("ben", True)
    assert (room.clock, room.times_left()) == (None, None)


def test_the_allowance_is_free_and_is_not_saved_up(timed):
    rig = timed("0.05+0", allowance=0.25)
    room, *_ = start_match(rig)
    think(rig, room, 0.1, 1.25)
    assert stored(rig, room.id)["times"] == [0, 1000]
    assert room.times_left() == [3, 2]
    rig.advance(3.24)
    assert room.live
    rig.advance(0.02)
    assert not room.live


def test_the_others_play_on_when_one_of_three_runs_out(timed):
    rig = timed("1s/move")
    room, ann, _, _ = start_match(rig, names=("ann", "ben", "cy"))
    rig.advance(1.5)
    assert (room.live, room.state.turn, ann.rooms) == (True, 1, ())
    assert room.clock.remaining == pytest.approx(0.5, abs=0.001)


def test_another_seat_s_leaving_gives_the_mover_no_time(timed):
    rig = timed("2s/move")
    room, _, _, cy = start_match(rig, names=("ann", "ben", "cy"))
    rig.advance(1.5)
    rig.run(room.resign(cy))
    assert room.clock.remaining == pytest.approx(0.5, abs=0.001)


def test_an_illegal_move_neither_stops_the_clock_nor_restarts_it(timed):
    rig = timed("2s/move")
    room, ann, _ = start_match(rig)
    rig.advance(1.5)
    with refused(Reason.ILLEGAL_MOVE):
        rig.run(room.play(ann, 7))
    rig.advance(0.6)
    assert not room.live


def test_a_game_s_own_clock_goes_before_the_default_and_before_the_move_timeout(start_hub):
    clocks = {"default": "1s/move", "race": "10s/move"}
    rig = start_hub(games=GAMES, clocks=clocks, limits={"move_timeout": 2})
    room, *_ = start_match(rig)
    rig.advance(9)
    assert (room.live, str(room.match.clock)) == (True, "10s/move")


def test_a_slow_disk_is_charged_to_nobody(timed):
    rig = timed("1s/move")
    room, ann, _ = start_match(rig)
    rig.advance(0.9)
    rig.hold_writes()
    moved = rig.begin(room.play(ann, 1))
    rig.advance(5)
    rig.release_writes()
    moved()
    think(rig, room, 0.9)
    assert stored(rig, room.id)["times"] == [900, 900]


def test_waiting_for_the_store_costs_nothing(timed):
    rig = timed("0.05+0")
    room, ann, _ = start_match(rig)
    rig.advance(2)
    rig.break_store()
    rig.begin(room.play(ann, 1))
    rig.advance(9.9)
    rig.heal_store()
    rig.advance(0.1)
    assert (room.ply, room.times_left()) == (1, pytest.approx([1, 3]))


@pytest.mark.parametrize(("turns", "each"), [(1, 30), (3, 0.5)])
def test_a_reactor_that_is_stopped_or_busy_is_charged_to_nobody(timed, turns, each):
    rig = timed("1s/move", allowance=0.25)
    room, *_ = start_match(rig)
    for _ in range(turns):
        rig.clock.advance(each)
    play(rig, room, 1)
    assert stored(rig, room.id)["times"] == [0]
    rig.advance(1.3)
    assert not room.live


def test_a_held_match_keeps_its_clocks_and_the_turn_that_was_running(timed):
    rig = timed("0.5+1")
    room, ann, ben = start_match(rig, "postal")
    think(rig, room, 4, 2)
    rig.advance(7)
    rig.run(room.hold(ann))
    rig.advance(1000)
    invitations = rig.hub.lobbies["postal"].invitations
    rig.run(invitations.accept(ben, rig.run(invitations.resume(ann, room.id))))
    assert ann.rooms[0].times_left() == pytest.approx([20, 29], abs=0.001)
    play(rig, ann.rooms[0], 1)
    assert stored(rig, room.id)["times"] == [4000, 2000, 7000]


@pytest.mark.parametrize("end", ["stop", "crash"])
def test_a_restart_costs_nothing_and_keeps_the_match_s_own_clock(timed, end):
    rig = timed("0.5+1")
    room, *_ = start_match(rig, "postal")
    think(rig, room, 4, 2)
    rig.advance(7)
    getattr(rig, end)()
    rig = timed("1s/move")
    ann, ben = rig.enter("postal", "ann"), rig.enter("postal", "ben")
    invitations = rig.hub.lobbies["postal"].invitations
    rig.run(invitations.accept(ben, rig.run(invitations.resume(ann, room.id))))
    assert ann.rooms[0].times_left() == [27, 29]


def test_a_casual_match_ends_when_a_first_move_does_not_come(timed):
    rig = timed("none", first_move=5)
    room = start_casual(rig, "5+3", ("ann", "ben", "cy"))
    think(rig, room, 4.9)
    assert room.clock.remaining == 5
    rig.advance(5.1)
    match = stored(rig, room.id)
    assert (match["status"], match["rated"]) == ("finished", False)
    assert match["result"]["ranks"] == [0, 2, 0]


def test_only_first_moves_of_casual_matches_with_a_clock_are_hurried(timed):
    rig = timed("5+3", first_move=5)
    rated, *_ = start_match(rig)
    unclocked, begun = start_casual(rig, "none", "cd"), start_casual(rig, "5+3", "ef")
    play(rig, begun, 1, 1)
    rig.advance(10)
    assert [rated.live, unclocked.live, begun.live] == [True] * 3


def test_the_last_clock_leaves_no_timer_behind(timed):
    rig = timed("5+3")
    before = len(rig.timers)
    room, *_ = start_match(rig)
    play(rig, room, 2, 2, 1)
    assert len(rig.timers) == before


def test_offers_earn_no_time_and_cannot_run_the_other_s_clock_down(start_hub):
    rig = start_hub(clocks={"thud": "0.5+5", "allowance": 0})
    ann, ben = rig.enter("thud", "ann"), rig.enter("thud", "ben")
    invitations = rig.hub.lobbies["thud"].invitations
    rig.run(invitations.accept(ben, rig.run(invitations.challenge(ann, ben))))
    (room,) = ann.rooms
    for _ in range(3):
        rig.advance(1)
        rig.run(room.play(ann, "offer"))
        rig.advance(8)
        rig.run(room.play(ben, "decline"))
    own, other = room.times_left()
    assert own == pytest.approx(27, abs=0.01)
    assert other >= 30
