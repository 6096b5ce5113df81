"""The clocks of a real hub. Hours pass for it by libfaketime, so nothing here must be quick."""

import os
import signal

from tests.e2e.pair import Pair
from tests.e2e.play import get
from tests.e2e.process import PATIENCE


def test_a_hub_that_is_stopped_for_an_hour_flags_nobody(step, run_hub, monkeypatch):
    monkeypatch.setenv("FAKETIME_DONT_FAKE_MONOTONIC", "0")
    hub = run_hub(clocks={"othello": "5+0"})
    pair = Pair(hub)
    pair.play(4)
    hub.process.send_signal(signal.SIGSTOP)
    try:
        os.waitpid(hub.process.pid, os.WUNTRACED)
        step(1)
    finally:
        hub.process.send_signal(signal.SIGCONT)
    pair.finish()
    match = get(hub, "matches/1")
    assert (match["result"]["reason"], match["departures"]) == ("score", [])
    assert max(match["times"]) < PATIENCE * 1000


def test_a_silent_player_s_time_runs_out(run_hub):
    hub = run_hub(clocks={"othello": "1s/move", "first_move": 1})
    Pair(hub).seats[1].until(b"^GAMEOVER~DISCONNECT~")
    assert get(hub, "matches/1")["departures"] == [{"seat": 0, "after": 0, "reason": "timeout"}]
