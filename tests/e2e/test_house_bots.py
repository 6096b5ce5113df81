"""The house bots and their worker processes, for real."""

import os
import select
import signal
from pathlib import Path

import pytest

from gamehub.bots.levels import chooser
from gamehub.games import thud
from gamehub.games.othello import State
from tests.e2e.irc import II
from tests.e2e.process import PATIENCE


def workers(hub):
    pid = hub.process.pid
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


class Match:
    """Black, against the bot that comes to the queue."""

    def __init__(self, hub):
        self.state = State()
        self.socket = hub.connect("othello")
        self.socket.send(b"HELLO~test\nLOGIN~ann\nQUEUE\n")
        self.opponent = self.socket.until(rb"NEWGAME~ann~(\w+)")[1]

    def move(self):
        self.socket.send(b"MOVE~%d\n" % next(self.state.moves()))
        self.hear()

    def hear(self):
        self.state = self.state.play(int(self.socket.until(rb"MOVE~(\d+)")[1]))


def test_a_person_plays_a_whole_rated_match_of_thud_from_an_irc_client(run_hub, tmp_path):
    said = {
        thud.OFFER: b"RESIGN",
        thud.ACCEPT: b"ACCEPTRESIGN",
        thud.DECLINE: b"REJECTRESIGN",
    }
    heard = {
        b"RESIGNING": thud.OFFER,
        b"ACCEPTEDRESIGN": thud.ACCEPT,
        b"REJECTEDRESIGN": thud.DECLINE,
    }
    hub, state, choose = run_hub(), thud.State.new(), chooser(thud.GAME, "easy", 0)
    with II(hub.ports["ircd"], b"Ann", tmp_path / "ii") as ann:
        ann.log_in(b"REGISTER secret")
        number = ann.ask(b"CHALLENGE HouseEasy D oak", rb"PLAY (\d+) HouseEasy D oak$")[1]
        while state.outcome is None:
            if state.turn == 1:
                verb, *words = ann.expect(rb"(MOVE|\w*RESIGN\w*) .*")[0].split()
                move = heard.get(verb) or thud.Move(*map(int, words[3:]))
            elif (move := choose(state)) in said:
                ann.say(b"%b %b" % (said[move], number))
            else:
                ann.say(b"MOVE %b %b %d %d %d %d" % (number, state.side.encode(), *move))
            state = state.play(move)
        hub.log.wait_for(f"match {int(number)} finished")
        ann.ask(b"REQUESTPLAYERINFO HouseEasy", rb"PLAYERINFO HouseEasy - \d+ ")
    assert "worker" not in hub.log.text


def test_a_match_survives_the_death_of_its_low_priority_worker(run_hub):
    hub = run_hub(bots={"house_bot_after": 0, "house_bot_level": "easy"})
    match = Match(hub)
    assert (match.opponent, workers(hub)) == (b"HouseEasy", [])
    match.move()
    match.hear()
    [first] = workers(hub)
    assert os.getpriority(os.PRIO_PROCESS, first) == min(19, os.nice(0) + 10)
    os.kill(first, signal.SIGKILL)
    while match.state.outcome is None:
        match.hear() if match.state.turn else match.move()
    assert match.socket.line().startswith((b"GAMEOVER~VICTORY", b"GAMEOVER~DRAW"))
    [second] = workers(hub)
    assert second != first


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=["TERM", "KILL"])
def test_no_worker_outlives_the_hub(run_hub, how):
    hub = run_hub(bots={"house_bot_after": 0, "house_bot_level": "hard"})
    match = Match(hub)
    match.move()
    match.hear()
    match.move()
    with os.fdopen(os.pidfd_open(*workers(hub))) as worker:
        hub.stop(how)
        ended, _, _ = select.select([worker], [], [], PATIENCE)
    assert ended
