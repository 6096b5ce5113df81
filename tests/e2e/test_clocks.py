import json
import signal
import time
from urllib.request import urlopen


def test_a_hub_that_is_stopped_for_three_seconds_flags_nobody(run_hub):
    hub = run_hub(clocks={"othello": "1s/move"})
    players = {name: hub.connect("othello") for name in (b"ann", b"ben")}
    for name, player in players.items():
        player.send(b"HELLO~test\nLOGIN~%s\n" % name)
        player.until(b"LOGIN")
    for player in players.values():
        player.send(b"QUEUE\n")
    black, white = map(players.get, players[b"ann"].until(rb"NEWGAME~(\w+)~(\w+)").groups())

    hub.process.send_signal(signal.SIGSTOP)
    try:
        black.send(b"MOVE~19\n")
        time.sleep(3)
    finally:
        hub.process.send_signal(signal.SIGCONT)
    white.until(b"MOVE~19")
    time.sleep(0.75)
    white.send(b"MOVE~18\n")
    # Black now says nothing, and that does count.
    assert white.line() == b"MOVE~18\n"
    assert white.line().startswith(b"GAMEOVER~DISCONNECT~")

    with urlopen(f"http://127.0.0.1:{hub.ports['web']}/api/matches/1") as answer:
        match = json.load(answer)
    assert match["departures"] == [{"seat": 0, "after": 2, "reason": "timeout"}]
    assert match["times"][0] == 0
    assert 0 < match["times"][1] < 1000
