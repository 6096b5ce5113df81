import pytest

from gamehub.bots import analysis
from gamehub.bots.analysis import analysis_of, can_hint
from gamehub.foundation.errors import Reason
from tests.bots.test_house import challenge
from tests.hub.scenes import refused

pytestmark = pytest.mark.usefixtures("processes")

# The second seat lets the first one's row be made.
BLUNDER = [(0, 0), (0, 3), (1, 0), (1, 3), (2, 0), (1, 1), (3, 0)]


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(analysis, "_WORK_A_POSITION", 3000)


def finished(rig):
    lobby, people = rig.hub.lobbies["connect4"], [rig.enter("connect4", name) for name in "ab"]
    for person in people:
        rig.run(lobby.tables.queue(person))
    [room] = people[0].rooms
    for move in BLUNDER:
        rig.run(room.play(room.seats[room.state.turn], move))
    for person in people:
        lobby.leave(person)
    return room.id


def reviewed(rig, match_id):
    rig.run(analysis_of(rig.hub).start_review(match_id, None))
    rig.advance(30)
    return rig.run(analysis_of(rig.hub).review(match_id))


def test_a_review_finds_the_move_that_lost(start_hub):
    rig = start_hub("bots")
    review = reviewed(rig, finished(rig))
    assert (review["status"], review["analysed"], review["total"]) == ("done", 8, 8)
    assert 5 in review["decisive"]
    assert review["positions"][5]["best"] == [3, 0]
    assert [each["chances"] for each in review["positions"][6:]] == [[1, 0], [1, 0]]


@pytest.mark.parametrize("game", ["othello", "atom4", "blokus", "thud"])
def test_every_game_can_be_reviewed(start_hub, game):
    rig = start_hub("bots")
    ann, room = challenge(rig, "ann", game)
    rig.run(room.play(ann, next(room.state.moves())))
    rig.advance(1)
    rig.run(room.resign(ann))
    rig.advance(1)
    *positions, last = reviewed(rig, room.id)["positions"]
    assert (len(positions), last["chances"], last["best"]) == (len(room.steps), [0, 1], None)
    assert all(sum(each["chances"]) == pytest.approx(1, abs=0.01) for each in positions)
    assert (
        room.game.decode_move(positions[0]["best"]) in room.game.start(room.match.options).moves()
    )


def test_it_is_made_once_and_outlasts_a_restart(start_hub, processes):
    rig = start_hub("bots")
    match_id = finished(rig)
    assert rig.run(analysis_of(rig.hub).review(match_id))["status"] == "none"
    assert processes == []
    review = reviewed(rig, match_id)
    rig.stop()
    rig = start_hub("bots")
    assert rig.run(analysis_of(rig.hub).start_review(match_id, None)) == review
    assert len(processes) == 1


def test_a_stop_in_the_middle_leaves_nothing_behind(start_hub):
    rig = start_hub("bots")
    match_id = finished(rig)
    rig.run(analysis_of(rig.hub).start_review(match_id, None))
    rig.advance(1)
    assert rig.run(analysis_of(rig.hub).review(match_id))["analysed"] == 2
    rig.stop()
    assert rig.timers == []
    assert reviewed(start_hub("bots"), match_id)["status"] == "done"


def test_live_moves_go_first(start_hub):
    rig = start_hub("bots", bots={"workers": 1})
    match_id = finished(rig)
    rig.run(analysis_of(rig.hub).start_review(match_id, None))
    rooms = [challenge(rig, name, seat=1)[1] for name in "xyz"]
    rig.advance(2)
    assert [len(room.steps) for room in rooms] == [1, 1, 1]
    assert rig.run(analysis_of(rig.hub).review(match_id))["analysed"] == 1


def test_only_finished_matches_and_only_a_few_for_each_visitor(start_hub):
    rig = start_hub("bots")
    start = analysis_of(rig.hub).start_review
    *first, last = [finished(rig) for _ in range(4)]
    assert rig.run(start(999, None)) is None
    with refused(Reason.BUSY):
        rig.run(start(challenge(rig, "ann")[1].id, None))
    for match_id in first * 2:
        assert rig.run(start(match_id, "203.0.113.9"))["status"] == "running"
    with refused(Reason.RATE_LIMITED):
        rig.run(start(last, "203.0.113.9"))
    assert rig.run(start(last, "198.51.100.1"))["status"] == "running"


def test_there_is_none_without_the_computer(start_hub):
    with refused(Reason.UNAVAILABLE):
        analysis_of(start_hub("bots", bots={"enabled": False}).hub)


def test_a_hint_is_a_legal_move_and_they_are_rationed(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "ann", rated=False)
    for _ in range(analysis.HINTS_A_MINUTE):
        hint = rig.begin(analysis_of(rig.hub).hint(room, ann))
        rig.advance(0.5)
        assert hint() in [{"ply": 0, "move": move} for move in (19, 26, 37, 44)]
    with refused(Reason.RATE_LIMITED):
        rig.run(analysis_of(rig.hub).hint(room, ann))


def test_no_hint_in_a_rated_match_or_out_of_turn(start_hub):
    rig = start_hub("bots")
    ann, rated = challenge(rig, "ann")
    ben, casual = challenge(rig, "ben", seat=1, rated=False)
    assert [can_hint(rated, ann), can_hint(casual, ann), can_hint(casual, ben)] == [0, 0, 1]
    with refused(Reason.NOT_PLAYING):
        rig.run(analysis_of(rig.hub).hint(rated, ann))
    with refused(Reason.NOT_YOUR_TURN):
        rig.run(analysis_of(rig.hub).hint(casual, ben))
