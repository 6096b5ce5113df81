"""The house bots' capacity, and their clocks."""

from contextlib import suppress

import pytest

from gamehub.bots import worker
from gamehub.bots.house import IDLE_AFTER
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.timecontrol import TimeControl
from gamehub.games import thud
from gamehub.hub.spec import Terms
from tests.bots.test_service import finish
from tests.hub.scenes import refused

pytestmark = pytest.mark.usefixtures("processes")


def challenge(rig, name, game="othello", address=None, seat=0, clock="none", rated=True):
    lobby = rig.hub.lobbies[game]
    person, bot = rig.enter(game, name, address=address), lobby.players.named("HouseHard")
    terms = Terms(TimeControl.parse(clock), rated)
    rig.run(lobby.invitations.challenge(person, bot, seat=seat, terms=terms))
    return person, person.rooms[0]


@pytest.mark.parametrize("game", ["othello", "thud"])
def test_idle_matches_hold_no_capacity_and_can_still_be_played(start_hub, game):
    rig = start_hub("bots")
    idlers = [challenge(rig, f"idler{number}", game) for number in range(50)]
    with refused(Reason.OPPONENT_BUSY):
        challenge(rig, "early", game)
    rig.advance(IDLE_AFTER)
    assert challenge(rig, "ann", game)[1].live
    person, room = idlers[0]
    rig.run(room.play(person, next(room.state.moves())))
    rig.advance(1)
    assert len(room.steps) == 2


@pytest.mark.parametrize("pest", ["203.0.113.9", "127.0.0.2", "2001:db8::{}"])
def test_one_address_cannot_keep_a_bot_from_the_others(start_hub, pest):
    rig = start_hub("bots", bots={"matches": 10})
    for number in range(10):
        challenge(rig, f"pest{number}", "thud", pest.format(number))
    with refused(Reason.OPPONENT_BUSY):
        challenge(rig, "pest", "thud", pest.format(99))
    assert all(challenge(rig, f"ann{n}", "thud", f"198.51.100.{n}")[1].live for n in range(8))
    with refused(Reason.OPPONENT_BUSY):
        challenge(rig, "late", "thud", "198.51.100.99")


def test_challenges_in_one_turn_of_the_reactor_do_not_pass_the_limit(start_hub):
    rig = start_hub("bots", bots={"matches": 2})
    lobby = rig.hub.lobbies["othello"]
    bot, people = lobby.players.named("HouseEasy"), [rig.enter("othello", n) for n in "abcd"]
    rig.run(lobby.tables.queue(people[0]))  # After this there are ids in hand.

    async def all_at_once():
        for person in people:
            await lobby.invitations.challenge(person, bot)

    rig.run(all_at_once())
    assert len(bot.rooms) == 2


@pytest.mark.parametrize(
    ("clock", "allowance"), [("1s/move", 0), ("0.2s/move", 0.25), ("0.05+0", 0), ("0.02+0.1", 0.25)]
)
def test_a_crowd_never_makes_it_lose_on_time(start_hub, clock, allowance):
    rig = start_hub("bots", bots={"workers": 1}, clocks={"allowance": allowance})
    playing = [challenge(rig, f"p{number}", clock=clock) for number in range(4)]
    while live := [(person, room) for person, room in playing if room.live]:
        for person, room in live:
            while room.live and room.seats[room.state.turn] is person:
                rig.run(room.play(person, next(room.state.moves())))
        rig.advance(0.05)
    assert {room.outcome.reason for _, room in playing} == {"score"}


def test_a_worker_that_hangs_does_not_cost_the_match(start_hub, processes):
    rig = start_hub("bots")
    _, room = challenge(rig, "ann", seat=1, clock="2s/move")
    processes[0].thought.cancel()
    rig.advance(2)
    assert (room.live, len(room.steps)) == (True, 1)


def test_a_short_move_timeout_is_kept_too(start_hub, processes):
    rig = start_hub("bots", limits={"move_timeout": 0.4})
    _, room = challenge(rig, "ann", seat=1)
    rig.advance(0.4)
    assert (room.live, len(room.steps)) == (True, 1)


def test_a_failing_store_does_not_cost_the_match(start_hub, log):
    rig = start_hub("bots")
    _, room = challenge(rig, "ann", seat=1, clock="0.6s/move")
    rig.break_store()
    rig.advance(5)
    rig.heal_store()
    rig.advance(0.3)
    assert [(step.seat, step.departure) for step in room.steps] == [(0, None)]
    log.flush()


@pytest.mark.parametrize(("clock", "seconds"), [("none", 1), ("5+0", 1), ("0.2+0", 0.3)])
def test_it_thinks_for_a_share_of_its_clock(start_hub, monkeypatch, clock, seconds):
    allowed = []

    def think(strategy, state, level, chance, timed):
        allowed.append(level.seconds)
        return next(state.moves())

    monkeypatch.setattr(worker, "think", think)
    monkeypatch.setattr(worker.time, "monotonic", lambda: 0)
    rig = start_hub("bots")
    challenge(rig, "ann", seat=1, clock=clock)
    rig.advance(1)
    assert allowed == [pytest.approx(seconds, abs=0.001)]


def test_offers_cannot_run_its_clock_down(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "ann", "thud", seat=1, clock="0.05+0")
    for _ in range(60):
        if room.state.turn == 1:
            break
        with suppress(Refused):
            rig.run(room.play(ann, thud.OFFER))
        rig.advance(0.1)
    assert room.live
    assert not any(step.departure for step in room.steps)


def test_it_plays_on_after_a_take_back(start_hub):
    rig = start_hub("bots")
    ann, room = challenge(rig, "ann", rated=False)
    rig.run(room.play(ann, 19))
    rig.run(room.take_back(ann, rig.hub.builders))
    rig.advance(1)
    assert room.steps == []
    finish(rig, room, ann)
    assert room.outcome.reason == "score"


def test_two_of_them_play_a_match_out(start_hub):
    rig = start_hub("bots")
    lobby = rig.hub.lobbies["connect4"]
    easy, hard = map(lobby.players.named, ("HouseEasy", "HouseHard"))
    rig.run(lobby.invitations.challenge(easy, hard))
    [room] = easy.rooms
    rig.advance(40)
    assert not room.live
    assert not any(step.departure for step in room.steps)
