import pytest
from twisted.internet.defer import ensureDeferred, gatherResults

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Kind
from gamehub.hub.players import Ability
from gamehub.store import ratings
from tests.harness import Inbox
from tests.hub.race import GAMES
from tests.hub.scenes import play, refused, start_match, stored


def test_a_move_is_told_only_after_it_is_stored(rig):
    room, ann, ben = start_match(rig)
    rig.hold_writes()
    rig.begin(room.play(ann, 2))
    assert ann.listener.kinds() == ben.listener.kinds() == []
    assert room.state.total == 0
    rig.release_writes()
    assert ann.listener.kinds() == ben.listener.kinds() == ["Moved"]
    assert stored(rig, room.id)["moves"] == [2]


def test_the_last_move_brings_the_result_and_the_ratings(rig):
    room, ann, _ = start_match(rig)
    room.watchers.add(watcher := Inbox())
    play(rig, room, 2, 1, 2)
    assert watcher.kinds() == ["Moved", "Moved", "Moved", "Ended"]
    match = stored(rig, room.id)
    assert (match["status"], match["moves"], match["movers"]) == ("finished", [2, 1, 2], [0, 1, 0])
    assert match["result"] == {"winner": "ann", "ranks": [0, 1], "reason": "reached", "scores": []}
    assert [player["rating"] for player in match["players"]] == [1605, 1395]
    assert (ann.rooms, len(rig.hub.rooms), rig.timers) == ((), 0, [])


def test_bad_moves_are_refused_with_their_reasons(rig):
    room, ann, ben = start_match(rig)
    with refused(Reason.NOT_YOUR_TURN):
        rig.run(room.play(ben, 1))
    with refused(Reason.ILLEGAL_MOVE):
        rig.run(room.play(ann, 3))
    with refused(Reason.NOT_PLAYING):
        rig.run(room.play(rig.enter("race", "cat"), 1))
    assert stored(rig, room.id)["moves"] == []


@pytest.mark.parametrize("before", [(), (2, 2)], ids=["a move", "the last move"])
def test_a_move_is_not_told_while_it_waits_for_the_store(rig, before):
    room, ann, ben = start_match(rig)
    play(rig, room, *before)
    ben.listener.clear()
    rig.advance(599)
    rig.break_store()
    moved = rig.begin(room.play(ann, 1))
    rig.advance(29)
    assert rig.hub.health["store"]() == "database or disk is full"
    assert (room.live, room.state.total, ben.listener.kinds()) == (True, sum(before), [])
    rig.heal_store()
    rig.advance(5)
    assert rig.hub.health["store"]() is None
    moved()
    assert stored(rig, room.id)["moves"] == [*before, 1]


def test_leaving_loses(rig, lobby):
    room, ann, ben = start_match(rig)
    lobby.leave(ann)
    rig.settle()
    assert ben.listener.kinds() == ["Left", "Ended"]
    match = stored(rig, room.id)
    assert (match["result"]["winner"], match["result"]["reason"]) == ("ben", "left")
    assert match["departures"] == [{"seat": 0, "after": 0, "reason": "left"}]


def test_a_departure_outlasts_a_failing_store(rig, lobby):
    room, ann, ben = start_match(rig)
    rig.break_store()
    lobby.leave(ben)
    rig.advance(3)
    rig.heal_store()
    overtaking = rig.begin(room.play(ann, 1))
    rig.advance(1)
    with refused(Reason.NOT_PLAYING):
        overtaking()
    assert stored(rig, room.id)["result"]["winner"] == "ann"


def test_the_others_play_on_where_the_rules_allow(rig):
    room, _, ben, _ = start_match(rig, names=("ann", "ben", "cat"))
    rig.advance(500)
    rig.run(room.resign(ben))
    assert (ben.listener.kinds(), ben.rooms, room.clock.remaining) == (["Left"], (), 100)
    play(rig, room, 2, 2, 1)
    assert (ben.listener.kinds(), stored(rig, room.id)["movers"]) == ([], [0, 2, 0])


def test_the_first_to_leave_is_last_however_the_match_ends(rig):
    room, _, ben, _ = start_match(rig, names=("ann", "ben", "cat"))
    rig.run(room.resign(ben))
    play(rig, room, 2, 2, 1)
    assert stored(rig, room.id)["result"]["ranks"] == [0, 2, 1]
    room, dan, eve, _ = start_match(rig, names=("dan", "eve", "fay"))
    for player in (dan, eve):
        rig.run(room.resign(player))
    assert stored(rig, room.id)["result"]["ranks"] == [2, 1, 0]


def test_a_later_departure_does_not_overtake_one_that_awaits_the_store(rig, lobby):
    room, ann, ben = start_match(rig)
    rig.break_store()
    lobby.leave(ann)
    rig.settle()
    rig.heal_store()
    lobby.leave(ben)
    rig.advance(1)
    assert (stored(rig, room.id)["result"]["winner"], rig.timers) == ("ben", [])


def test_each_move_has_its_own_time(rig):
    room, *_ = start_match(rig)
    rig.advance(599)
    play(rig, room, 1)
    rig.advance(599)
    assert room.live
    rig.advance(1)
    assert stored(rig, room.id)["departures"] == [{"seat": 1, "after": 1, "reason": "timeout"}]


def test_a_move_a_timeout_and_a_disconnection_in_one_instant(rig, lobby):
    room, ann, ben = start_match(rig)
    rig.advance(599)
    rig.hold_writes()
    rig.begin(room.play(ann, 1))
    rig.advance(1)
    lobby.leave(ben)
    rig.release_writes()
    assert ann.listener.kinds() == ["Moved", "Left", "Ended"]
    assert stored(rig, room.id)["departures"] == [{"seat": 1, "after": 1, "reason": "left"}]


def test_leaving_while_the_win_is_being_stored_still_wins(rig, lobby):
    room, ann, _ = start_match(rig)
    play(rig, room, 2, 2)
    rig.hold_writes()
    rig.begin(room.play(ann, 1))
    lobby.leave(ann)
    rig.release_writes()
    assert stored(rig, room.id)["result"]["winner"] == "ann"


def test_an_exception_in_the_rules_ends_that_match_alone(rig, log):
    room, ann, ben = start_match(rig)
    other, *_ = start_match(rig, names=("cat", "dan"))
    with refused(Reason.UNAVAILABLE):
        rig.run(room.play(ann, "explode"))
    assert [failure.type for failure in log.flush()] == [ZeroDivisionError]
    assert (ben.listener.kinds(), stored(rig, room.id)["status"]) == (["Ended"], "interrupted")
    play(rig, other, 2, 2, 1)
    assert stored(rig, other.id)["status"] == "finished"


def test_a_failing_listener_keeps_no_event_from_the_rest(rig, log):
    room, ann, ben = start_match(rig)
    ann.listener = lambda event: 1 / 0
    play(rig, room, 1)
    assert (ben.listener.kinds(), len(log.flush())) == (["Moved"], 1)
    ann.listener = Inbox()


def test_an_adjournable_match_has_no_clock_and_is_held(rig):
    room, ann, ben = start_match(rig, "postal")
    assert rig.timers == []
    rig.hub.lobbies["postal"].leave(ann)
    rig.settle()
    assert (ben.listener.take()[-1].by, stored(rig, room.id)["status"]) == (ann, "held")


@pytest.mark.parametrize("how", ["stop", "crash"])
@pytest.mark.parametrize(
    ("abilities", "status"), [(Ability.RETURN, "held"), (Ability.NONE, "interrupted")]
)
def test_a_restart_keeps_every_move_and_never_reuses_an_id(start_hub, how, abilities, status):
    rig = start_hub(games=GAMES)
    room, *_ = start_match(rig, abilities=abilities)
    play(rig, room, 1, 2)
    unstarted = rig.run(rig.hub.lobbies["race"].tables.queue(rig.enter("race", "cat")))
    getattr(rig, how)()
    rig = start_hub(games=GAMES)
    assert (stored(rig, room.id)["status"], stored(rig, room.id)["moves"]) == (status, [1, 2])
    assert rig.read(ratings.leaderboard, "race") == []
    assert start_match(rig)[0].id > unstarted.id


def test_draining_lets_matches_finish_and_starts_none(start_hub):
    rig = start_hub(games=GAMES, hub={"drain": 60})
    room, ann, _ = start_match(rig)
    stopped = rig.begin(rig.hub.stopService())
    with refused(Reason.UNAVAILABLE):
        rig.run(rig.hub.lobbies["race"].tables.queue(rig.enter("race", "cat")))
    rig.advance(30)
    play(rig, room, 2, 2, 1)
    stopped()
    assert (ann.listener.kinds()[-1], rig.timers) == ("Ended", [])


def test_draining_has_an_end(start_hub):
    rig = start_hub(games=GAMES, hub={"drain": 60})
    room, *_ = start_match(rig)
    stopped = rig.begin(rig.hub.stopService())
    rig.advance(60)
    stopped()
    assert stored(rig, room.id)["status"] == "held"


@pytest.mark.parametrize(
    "who",
    [{"names": ["ann"]}, {"kind": Kind.GUEST}, {"names": ["ann", "ann"], "unique": False}],
    ids=["solo", "guests", "one name"],
)
def test_unrated_matches(rig, who):
    room, *_ = start_match(rig, **who)
    play(rig, room, 2, 2, 1)
    assert stored(rig, room.id)["status"] == "finished"
    assert rig.read(ratings.leaderboard, "race") == []


def test_two_results_in_one_commit_both_count(rig, lobby):
    first, ann, _ = start_match(rig, capacity=2)
    rig.run(lobby.tables.queue(ann))
    rig.run(lobby.tables.queue(rig.enter("race", "cat")))
    second = ann.rooms[1]
    for room in (first, second):
        play(rig, room, 2, 2)
    commits = []
    rig.hub.store.commit_observers.append(commits.append)
    rig.run(gatherResults([ensureDeferred(room.play(ann, 1)) for room in (first, second)]))
    best = rig.read(ratings.leaderboard, "race")[0]
    assert (len(commits), best.player.name, best.wins) == (1, "ann", 2)
    assert best.rating > stored(rig, first.id)["players"][0]["rating"]


def test_any_number_of_repeats_can_wait_behind_a_move(rig):
    room, ann, ben = start_match(rig)
    rig.hold_writes()
    repeats = [rig.begin(room.play(ann, 1, ply=0)) for _ in range(2000)]
    rig.release_writes()
    assert [repeat() for repeat in repeats] == [None] * 2000
    rig.run(room.play(ben, 2))
    assert stored(rig, room.id)["moves"] == [1, 2]


def test_a_repeat_is_known_by_its_ply_after_a_departure(rig, lobby):
    room, ann, ben, cat = start_match(rig, names=("ann", "ben", "cat"))
    play(rig, room, 1)
    lobby.leave(ben)
    rig.settle()
    play(rig, room, 2)
    rig.run(room.play(cat, 2, ply=1))
    rig.run(room.play(ann, 1, ply=0))
    assert (room.ply, room.state.total) == (2, 3)


def test_a_match_that_will_not_end_is_decided_by_its_length(rig, monkeypatch):
    monkeypatch.setattr("gamehub.hub.room.MOST_STEPS", 3)
    room, *_ = start_match(rig)
    play(rig, room, 1, 1, 1)
    result = stored(rig, room.id)["result"]
    assert (result["ranks"], result["reason"]) == ([0, 0], "length")


def test_a_stop_does_not_wait_for_a_store_that_has_failed(rig):
    room, ann, _ = start_match(rig)
    rig.break_store()
    moved = rig.begin(room.play(ann, 1))
    rig.stop()
    with refused(Reason.UNAVAILABLE):
        moved()
