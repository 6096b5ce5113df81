"""Starts and results that share their statements, and what goes first in a rush."""

import pytest
from sqlalchemy import event

from gamehub.foundation.errors import Reason, Refused
from gamehub.store import history, ratings, service, singletons
from tests.hub.scenes import play, start_match, stored


def queue_all(rig, names, game="race"):
    players = [rig.enter(game, name) for name in names]
    rig.hold_writes()
    for player in players:
        rig.begin(rig.hub.lobbies[game].tables.queue(player))
    return players


def test_many_starts_and_results_take_few_statements(rig):
    statements = []
    with rig.hub.store.database.writing() as connection:
        event.listen(connection.engine, "before_execute", lambda *each: statements.append(each))
    players = queue_all(rig, [f"p{number}" for number in range(60)])
    rig.release_writes()
    assert len(statements) < 15
    rooms = [player.rooms[0] for player in players[::2]]
    for move in (2, 2, 1):
        statements.clear()
        rig.hold_writes()
        for room in rooms:
            rig.begin(room.play(room.seats[room.state.turn], move))
        rig.release_writes()
    assert len(statements) < 25
    assert [room.match for room in rooms] == rig.read(history.search)[::-1]
    assert {room.match.ratings for room in rooms} == {(1605, 1395)}


def test_one_player_s_results_in_one_commit_build_on_each_other(rig):
    tables, rooms = rig.hub.lobbies["race"].tables, []
    ann, ben = (rig.enter("race", name, capacity=9) for name in ("ann", "ben"))
    for _ in range(2):
        rig.run(tables.join(ben, rig.run(tables.open(ann, {}))))
        play(rig, ann.rooms[-1], 2, 2)
    rooms = ann.rooms
    rig.hold_writes()
    rig.begin(rig.hub.store.write(singletons.reserve, "tickets", 1))
    for room in rooms:
        rig.begin(room.play(ann, 1))
    rig.release_writes()
    assert [stored(rig, room.id)["players"][0]["change"] for room in rooms] == [105, 81]
    assert rig.read(ratings.leaderboard, "race")[0].wins == 2


def test_an_item_that_fails_leaves_no_trace_and_spares_the_others(rig):
    def take(connection, counts):
        taken = [singletons.reserve(connection, "tickets", count)[-1] for count in counts]
        if 100 in counts:
            raise Refused(Reason.BUSY, "No.")
        return taken

    writes = [rig.hub.store.write_in_bulk(take, count) for count in (1, 2, 100, 3, 4)]
    results = [rig.begin(each) for each in writes]
    with pytest.raises(Refused):
        results.pop(2)()
    assert [result() for result in results] == [1, 3, 6, 10]


@pytest.mark.parametrize("moves", [(), (2, 2)], ids=["a move", "a result"])
def test_a_running_match_goes_before_a_backlog(rig, monkeypatch, moves):
    monkeypatch.setattr(service, "_GROUP_SIZE", 5)
    store, order = rig.hub.store, []
    room, ann, _ = start_match(rig)
    play(rig, room, *moves)
    room.watchers.add(lambda event: order.append("told"))
    rig.hold_writes()
    for _ in range(30):
        store.write(singletons.reserve, "tickets", 1).addCallback(order.append)
    rig.settle()
    rig.begin(room.play(ann, 1))
    rig.release_writes()
    assert order.index("told") == 5
    assert [each[0] for each in order if each != "told"] == list(range(1, 31))


def test_a_crowd_is_paired_in_its_order_and_wastes_no_blocks_of_ids(rig, monkeypatch):
    monkeypatch.setattr("gamehub.hub.ids._BLOCK", 7)
    players = queue_all(rig, [f"p{number}" for number in range(20)])
    rig.release_writes()
    assert [seat for player in players[::2] for seat in player.rooms[0].seats] == players
    assert rig.run(rig.hub.store.write(singletons.reserve, "matches", 1))[0] == 15
