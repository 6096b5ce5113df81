"""House bots with real workers, a real engine and a real clock."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from gamehub.games import othello
from tests.bots.test_gtp import RHINO, needs_rhino
from tests.e2e.play import get


def play(client, name, bot):
    """Make the first legal move each time, and return the last line and the last state."""
    client.send(f"HELLO~c~CHALLENGE\nLOGIN~{name}\nCHALLENGE~{bot}\n".encode())
    client.until(b"NEWGAME")
    state = othello.State()
    while True:
        if state.turn == 0 and state.outcome is None:
            client.send(b"MOVE~%d\n" % next(state.moves()))
        if not (line := client.line()).startswith(b"MOVE~"):
            return line, state
        state = state.play(int(line[5:]))


@needs_rhino
def test_an_engine_plays_an_engine_that_is_a_house_bot(run_hub):
    command = f"{RHINO} -l 1 -b 0"
    engines = [{"name": "Rhino", "game": "othello", "command": command}]
    hub = run_hub(bots={"engines": engines})
    server = f"127.0.0.1:{hub.ports['othello']}"
    done = hub.command(
        "play", "othello", "--server", server, "--bot", f"gtp:{command}", "--against", "Rhino"
    )
    assert (done.returncode, done.stderr) == (0, "")
    hub.log.wait_for(r"match \d+ finished: .* \(score\)")
    assert "failed" not in hub.log.text


@pytest.mark.slow
def test_forty_opponents_and_one_worker_cost_no_match_on_time(run_hub):
    hub = run_hub(bots={"workers": 1}, clocks={"default": "1s/move"})
    clients = [hub.connect("othello") for _ in range(40)]
    with ThreadPoolExecutor(len(clients)) as threads:
        ends = list(threads.map(play, clients, [f"p{n}" for n in range(40)], ["HouseHard"] * 40))
    assert all(line.startswith(b"GAMEOVER") for line, _ in ends)
    # On a busy machine the test's own clients may be late. The house bot, in seat 1, never is.
    matches = [get(hub, f"matches/{each['id']}") for each in get(hub, "matches")["matches"]]
    assert [match["players"][1]["name"] for match in matches] == ["HouseHard"] * 40
    assert {each["seat"] for match in matches for each in match["departures"]} <= {0}
