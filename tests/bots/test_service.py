import pytest
from twisted.internet.testing import MemoryReactorClock

from gamehub.bots import worker
from gamehub.bots.levels import chooser
from gamehub.bots.pool import PATIENCE
from gamehub.foundation.errors import Reason
from gamehub.games import thud
from gamehub.hub.players import Ability
from gamehub.store.records import Status
from tests.hub.scenes import refused

pytestmark = pytest.mark.usefixtures("processes")


def challenge(rig, game, name="ann", bot="HouseEasy", seat=0):
    lobby = rig.hub.lobbies[game]
    person = rig.enter(game, name)
    rig.run(lobby.invitations.challenge(person, lobby.players.named(bot), seat=seat))
    return person, person.rooms[0]


def finish(rig, room, person, choose=None):
    choose = choose or chooser(room.game, "random", 0)
    for _ in range(5000):
        if not room.live:
            return
        if room.seats[room.state.turn] is person:
            rig.run(room.play(person, choose(room.state)))
        else:
            rig.advance(0.5)
    raise AssertionError("the match did not end")


@pytest.mark.parametrize("game", ["othello", "connect4", "atom4", "blokus", "thud"])
def test_a_challenge_becomes_a_rated_match(start_hub, game):
    rig = start_hub("bots")
    ann, room = challenge(rig, game, bot="HouseHard")
    finish(rig, room, ann)
    assert (room.match.status, room.match.rated) == (Status.FINISHED, True)
    assert not any(step.departure for step in room.steps)
    assert rig.timers == []


def test_they_can_be_turned_off(start_hub):
    rig = start_hub("bots", bots={"enabled": False})
    assert not any(lobby.players for lobby in rig.hub.lobbies)


def test_a_rematch_is_accepted(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "atom4")
    rig.run(room.resign(ann))
    rig.run(rig.hub.lobbies["atom4"].invitations.rematch(ann, room))
    rig.advance(1)
    assert (ann.rooms[0].match.options, len(ann.rooms[0].steps)) == ({"round": 2}, 1)


def test_a_held_match_goes_on_after_a_restart(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "thud")
    rig.run(room.play(ann, thud.Move(6, 1, 6, 2)))
    rig.stop()
    assert rig.timers == []
    rig = start_hub("bots")
    ann, resumed = challenge(rig, "thud")
    rig.advance(1)
    assert (resumed.id, [step.seat for step in resumed.steps]) == (room.id, [0, 1])


def test_a_held_match_is_resumed_by_its_id_after_a_crash_once_the_bot_is_free(start_hub):
    rig = start_hub("bots")
    _, room = challenge(rig, "othello", seat=1)
    rig.crash()
    rig = start_hub("bots", bots={"matches": 1})
    ann, resume = rig.enter("othello", "ann"), rig.hub.lobbies["othello"].invitations.resume
    ben, other = challenge(rig, "othello", "ben")
    with refused(Reason.OPPONENT_BUSY):
        rig.run(resume(ann, room.id))
    rig.run(other.resign(ben))
    rig.run(resume(ann, room.id))
    rig.advance(1)
    assert (ann.rooms[0].id, len(ann.rooms[0].steps)) == (room.id, 1)


def test_past_its_number_of_matches_a_bot_declines(start_hub):
    rig = start_hub("bots", bots={"matches": 2})
    ann, room = challenge(rig, "othello", "ann")
    challenge(rig, "othello", "ben")
    with refused(Reason.OPPONENT_BUSY):
        challenge(rig, "othello", "cat")
    rig.run(room.resign(ann))
    assert challenge(rig, "othello", "dan")[1].live


def test_a_move_that_the_store_refused_is_made_again(start_hub, log):
    rig = start_hub("bots")
    _, room = challenge(rig, "othello", seat=1)
    rig.break_store()
    rig.advance(5)
    assert room.steps == []
    rig.heal_store()
    rig.advance(1)
    assert len(room.steps) == 1
    log.flush()


def test_an_offer_made_while_it_thinks_is_answered_before_it_moves(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "thud", seat=1)
    rig.run(room.play(ann, thud.OFFER))
    rig.advance(2)
    assert [step.move for step in room.steps[:2]] == [thud.OFFER, thud.DECLINE]
    assert (len(room.steps), room.state.turn) == (3, 1)


def test_thud_ends_against_somebody_who_never_offers(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "thud")
    finish(rig, room, ann, lambda s: next(s.moves()) if s.offered_by is None else thud.ACCEPT)
    assert room.match.status is Status.FINISHED


def test_workers_start_late_are_bounded_and_take_turns(start_hub, processes):
    rig = start_hub("bots", bots={"workers": 2})
    assert processes == []
    rooms = [challenge(rig, "othello", name, seat=1)[1] for name in "abcde"]
    rig.advance(1)
    assert ([len(room.steps) for room in rooms], len(processes)) == ([1, 1, 1, 1, 0], 2)


def test_a_crowd_shares_the_time_to_think(start_hub, monkeypatch):
    allowed = []

    def think(strategy, state, level, chance, timed):
        allowed.append(level.seconds)
        return next(state.moves())

    monkeypatch.setattr(worker, "think", think)
    rig = start_hub("bots", bots={"workers": 1})
    for number in range(13):
        challenge(rig, "othello", f"player{number}", "HouseHard", seat=1)
    rig.advance(7)
    assert allowed == [1, 0.1, 0.1, *(1 / waiting for waiting in range(10, 0, -1))]


def test_no_thought_is_spent_on_a_match_that_has_ended(start_hub):
    rig = start_hub("bots", bots={"workers": 1})
    *quitters, (_, room) = [challenge(rig, "othello", name, seat=1) for name in "abcd"]
    for person, _ in quitters:
        rig.hub.lobbies["othello"].leave(person)
    rig.advance(1)
    assert len(room.steps) == 1


@pytest.mark.parametrize("fault", ["dies", "hangs", "babbles"])
def test_a_faulty_worker_is_replaced(start_hub, processes, log, fault):
    rig = start_hub("bots")
    _, room = challenge(rig, "othello", seat=1)
    processes[0].thought.cancel()
    if fault == "dies":
        processes[0].signalProcess("KILL")
    elif fault == "babbles":
        processes[0].protocol.outReceived(b"hello\n")
    rig.advance(PATIENCE + 2 if fault == "hangs" else 2)
    assert (len(room.steps), len(processes)) == (1, 2)
    assert "a worker failed in match" in log.text()


def test_with_no_worker_at_all_the_match_still_goes_on(start_hub, monkeypatch):
    def spawn(*arguments):
        raise BlockingIOError("Resource temporarily unavailable")

    monkeypatch.setattr(MemoryReactorClock, "spawnProcess", spawn)
    rig = start_hub("bots")
    _, room = challenge(rig, "othello", seat=1)
    rig.advance(3)
    assert len(room.steps) == 1


def test_by_default_nobody_joins_a_waiting_table(start_hub):
    rig = start_hub("bots")
    rig.run(rig.hub.lobbies["othello"].tables.queue(rig.enter("othello", "ann")))
    assert rig.timers == []


def test_a_bot_joins_a_table_that_has_waited(start_hub):
    rig = start_hub("bots", bots={"house_bot_after": 10, "house_bot_level": "hard"})
    ann = rig.enter("othello", "ann")
    rig.run(rig.hub.lobbies["othello"].tables.queue(ann))
    rig.advance(9.9)
    assert not ann.rooms
    rig.advance(0.2)
    assert [player.name for player in ann.rooms[0].seats] == ["ann", "HouseHard"]


def test_closed_tables_named_queues_and_tables_given_up_are_left_alone(start_hub):
    rig = start_hub("bots", bots={"house_bot_after": 10})
    tables, ann = rig.hub.lobbies["othello"].tables, rig.enter("othello", "ann")
    rig.run(tables.open(ann, {}, password=b""))
    rig.run(tables.queue(ann, "friends"))
    tables.withdraw(ann, rig.run(tables.queue(ann)))
    assert rig.timers == []


def test_a_busy_bot_joins_once_it_is_free(start_hub):
    rig = start_hub("bots", bots={"house_bot_after": 0, "matches": 1})
    ann, room = challenge(rig, "othello", bot="HouseMedium")
    ben = rig.enter("othello", "ben")
    rig.run(rig.hub.lobbies["othello"].tables.queue(ben))
    rig.advance(5)
    assert not ben.rooms
    rig.run(room.resign(ann))
    rig.advance(1)
    assert ben.rooms[0].live


def test_different_bots_fill_a_larger_table_and_do_not_play_on_alone(start_hub):
    rig = start_hub("bots", bots={"house_bot_after": 1})
    lobby, ann = rig.hub.lobbies["blokus"], rig.enter("blokus", "ann", Ability.NONE)
    rig.run(lobby.tables.open(ann, {"players": 4, "size": 3}))
    rig.advance(1)
    [room] = ann.rooms
    assert [each.name for each in room.seats] == ["ann", "HouseMedium", "HouseEasy", "HouseHard"]
    rig.run(room.play(ann, next(room.state.moves())))
    rig.advance(2)
    lobby.leave(ann)
    rig.settle()
    assert (room.match.rated, room.outcome.ranks[0]) == (True, 3)
    assert (len(rig.hub.rooms), rig.timers) == (0, [])


def test_one_bot_plays_all_the_seats_that_it_is_given(start_hub):
    rig = start_hub("bots")
    lobby, ann = rig.hub.lobbies["blokus"], rig.enter("blokus", "ann")
    table = rig.run(lobby.tables.open(ann, {"players": 4, "size": 3}))
    for _ in range(3):
        rig.run(lobby.tables.join(lobby.players.named("HouseEasy"), table))
    [room] = ann.rooms
    finish(rig, room, ann)
    assert {step.seat for step in room.steps if not step.departure} == {0, 1, 2, 3}
    assert (len(rig.hub.rooms), rig.timers) == (0, [])
