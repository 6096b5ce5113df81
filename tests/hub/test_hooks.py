"""What moderators, HTTP bots and the browser ask of rooms and tables."""

import pytest

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Kind
from gamehub.foundation.timecontrol import TimeControl
from gamehub.hub.events import Closure
from gamehub.hub.spec import Terms
from gamehub.store import ratings
from tests.harness import Inbox
from tests.hub.scenes import play, refused, start_match, stored

DAY = 86400


@pytest.fixture
def bot(rig):
    return rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)


def meet(rig, lobby, player, other, rated):
    terms = Terms(TimeControl.parse("1+2"), rated)
    table = rig.run(lobby.invitations.challenge(player, other, terms=terms))
    rig.run(lobby.invitations.accept(other, table))
    return player.rooms[0]


def test_a_stopped_match_has_no_result_and_frees_its_players(rig):
    room, ann, _ = start_match(rig)
    play(rig, room, 1, 1)
    rig.break_store()
    interrupted = rig.begin(room.interrupt())
    rig.outage()
    interrupted()
    match = stored(rig, room.id)
    assert (match["status"], match["rated"], match["result"]) == ("interrupted", False, None)
    assert (ann.rooms, ann.listener.kinds()[-1]) == ((), "Ended")
    assert rig.read(ratings.leaderboard, "race") == []
    with refused(Reason.NOT_PLAYING):
        rig.run(room.interrupt())


def test_a_move_for_a_ply_is_made_once_however_often_it_is_sent(rig):
    room, ann, ben = start_match(rig)
    rig.hold_writes()
    twice = [rig.begin(room.play(ann, 2, ply=0)) for _ in range(2)]
    rig.release_writes()
    assert [done() for done in twice] == [None, None]
    for player, move, ply in [(ann, 1, 0), (ben, 2, 0), (ben, 2, 2), (ben, 2, -1)]:
        with refused(Reason.NOT_YOUR_TURN):
            rig.run(room.play(player, move, ply))
    rig.run(room.play(ben, 2, 1))
    for ply, move in [(0, 2), (2, 1), (2, 1)]:
        rig.run(room.play(ann, move, ply))
    assert stored(rig, room.id)["moves"] == [2, 2, 1]
    assert ben.listener.kinds() == ["Moved"] * 3 + ["Ended"]


def test_a_private_table_is_for_those_with_its_key(rig, lobby):
    ann, ben, cy = (rig.enter("race", name) for name in ("ann", "ben", "cy"))
    lobby.observers.add(news := Inbox())
    table = rig.run(lobby.tables.open(ann, {}, private=True))
    assert news == []
    assert rig.run(lobby.tables.queue(cy)) is not table
    for password in [None, *[b"guess"] * 20]:
        with refused(Reason.BAD_PASSWORD):
            rig.run(lobby.tables.join(ben, table, password))
    rig.run(lobby.tables.join(ben, table, table.key.encode()))
    assert ann.rooms[0].seats == [ann, ben]


@pytest.mark.parametrize("seat", [0, 1])
def test_a_private_table_keeps_a_seat_for_its_absent_host(rig, lobby, seat):
    ann, ben, cy = (rig.enter("race", name) for name in ("ann", "ben", "cy"))
    table = rig.run(lobby.tables.open(ann, {}, private=True, seat=seat))
    lobby.leave(ann)
    rig.run(lobby.tables.join(ben, table, table.key.encode()))
    with refused(Reason.BUSY):
        rig.run(lobby.tables.join(cy, table, table.key.encode()))
    ann = rig.enter("race", "ann")
    assert lobby.tables.kept_for(ann.identity) == [table]
    rig.run(lobby.tables.join(ann, table))
    assert ann.rooms[0].seat_of(ann) == seat


def test_a_private_table_whose_host_stays_away_closes_after_a_day(rig, lobby):
    ann = rig.enter("race", "ann")
    table = rig.run(lobby.tables.open(ann, {}, private=True))
    table.watchers.add(page := Inbox())
    lobby.leave(ann)
    rig.clock.advance(DAY + 1)
    assert (page[-1].why, list(lobby.tables)) == (Closure.LEFT, [])


def test_a_take_back_undoes_a_move_the_answer_to_it_and_their_times(rig, lobby, bot):
    ann = rig.enter("race", "ann")
    room = meet(rig, lobby, ann, bot, rated=False)
    assert not room.may_take_back(ann)
    play(rig, room, 1, 1, 1, 1)
    rig.run(room.take_back(ann, rig.hub.builders))
    assert (room.state.total, room.times_left()) == (2, [62, 62])
    assert bot.listener.kinds()[-1] == "TakenBack"
    play(rig, room, 2)
    assert stored(rig, room.id)["moves"] == [1, 1, 2]


def test_no_take_back_in_a_rated_match_or_against_a_person(rig, lobby, bot):
    ann, ben, cy = (rig.enter("race", name) for name in ("ann", "ben", "cy"))
    for room in (meet(rig, lobby, ann, bot, True), meet(rig, lobby, ben, cy, False)):
        play(rig, room, 1, 1)
        with refused(Reason.ILLEGAL_MOVE):
            rig.run(room.take_back(room.seats[0], rig.hub.builders))


def test_the_computer_plays_on_from_a_finished_match_only(rig, lobby, bot):
    old, *_ = start_match(rig)
    cy = rig.enter("race", "cy")
    play(rig, old, 2, 2)
    with refused(Reason.BAD_OPTIONS):
        rig.run(lobby.invitations.play_on(cy, old.id, 1, bot))
    play(rig, old, 1)
    for ply in (-1, 3, 4):
        with refused(Reason.BAD_OPTIONS):
            rig.run(lobby.invitations.play_on(cy, old.id, ply, bot))
    rig.run(lobby.invitations.accept(bot, rig.run(lobby.invitations.play_on(cy, old.id, 1, bot))))
    (room,) = cy.rooms
    play(rig, room, 1)
    match = stored(rig, room.id)
    assert (room.seats, match["moves"], match["rated"]) == ([bot, cy], [2, 1], False)
