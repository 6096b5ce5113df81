"""Real hubs on a real PostgreSQL server."""

import json
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from urllib.request import urlopen

import pytest

from tests.e2e.crowd import Crowd
from tests.e2e.pair import Pair
from tests.e2e.process import PATIENCE, to_toml

pytestmark = pytest.mark.slow


def get(hub, path):
    with urlopen(f"http://127.0.0.1:{hub.ports['web']}/api/{path}", timeout=PATIENCE) as response:
        return json.load(response)


def newest(hub, player):
    match, *_ = get(hub, f"matches?player={player}")["matches"]
    return get(hub, f"matches/{match['id']}")


def test_a_hub_moves_from_sqlite_and_rides_out_the_server_s_crash(run_hub, postgres, tmp_path):
    hub = run_hub()
    Pair(hub).finish()
    before = newest(hub, "ann")
    hub.stop()
    (tmp_path / "url").write_text(f"{postgres.create_database()}\n")
    storage = {"url": {"file": "url"}}
    hub.config.write_text(to_toml({"storage": storage}))
    hub.command("restore", "gamehub.db").check_returncode()

    hub = run_hub(storage=storage)
    assert newest(hub, "ann") == before
    pair = Pair(hub)
    pair.play(20)
    postgres.stop("immediate")
    try:
        hub.log.wait_for("cannot write to the store")
        ill = hub.command("status", f"127.0.0.1:{hub.ports['web']}")
    finally:
        postgres.start()
    assert (ill.returncode, "is not healthy.\n  store: " in ill.stdout) == (1, True)
    hub.log.wait_for("the store works again")
    pair.play(20)
    well = hub.command("status", f"127.0.0.1:{hub.ports['web']}")
    assert well.returncode == 0, well.stdout
    assert re.search(r"^Othello +\d+ +0 +1$", well.stdout, re.MULTILINE)
    pair.finish()
    match = newest(hub, "ann")
    assert (match["id"] > before["id"], match["moves"]) == (True, pair.moves)
    assert [player["matches"] for player in get(hub, "leaderboard/othello")["players"]] == [2, 2]
    assert "hunter2" not in hub.log.text + ill.stdout


def test_starting_or_killing_one_hub_disturbs_no_other(run_hub, postgres, tmp_path):
    storage = {"url": postgres.create_database()}
    east = run_hub(tmp_path / "east", storage=storage)
    lasting = Pair(east)
    lasting.play(10)
    west = run_hub(tmp_path / "west", storage=storage)
    doomed = Pair(west, (b"cy", b"di"))
    doomed.play(7)
    assert newest(west, "ann")["status"] == newest(east, "cy")["status"] == "playing"

    west.kill()
    lasting.play(10)
    east.log.wait_for("held or interrupted 1 match")
    match = newest(east, "cy")
    assert (match["status"], match["moves"]) == ("interrupted", doomed.moves)
    lasting.finish()
    assert newest(east, "ann")["moves"] == lasting.moves


def test_a_frozen_hub_loses_its_matches_and_adds_nothing_when_it_wakes(run_hub, postgres, tmp_path):
    storage = {"url": postgres.create_database()}
    east, west = (run_hub(tmp_path / name, storage=storage) for name in ("east", "west"))
    pair = Pair(west)
    pair.play(6)
    west.process.send_signal(signal.SIGSTOP)
    try:
        east.log.wait_for("held or interrupted 1 match")
        pair.seats[0].send(pair.script[6])
    finally:
        west.process.send_signal(signal.SIGCONT)
    assert b"MOVE" not in pair.seats[1].stream.read()
    match = newest(east, "ann")
    assert (match["status"], match["moves"]) == ("interrupted", pair.moves)
    west.log.wait_for("the store works again")
    Pair(west, (b"cy", b"di")).finish()


def test_a_crowd_does_not_notice_restarts_of_the_server(run_hub, postgres):
    def restart(mode):
        postgres.stop(mode)
        postgres.start()

    hub = run_hub(storage={"url": postgres.create_database()})
    with Crowd(hub.ports["othello"], 40, remember=True) as crowd, ThreadPoolExecutor(1) as operator:
        crowd.queue()
        for mode in ("fast", "immediate") * 5:
            restarting = operator.submit(restart, mode)
            crowd.run(restarting.done)
            restarting.result()
            crowd.play(1300)
        for member in crowd.members.values():
            heard = [lines[1:-1] for lines in member.matches if lines[-1].startswith(b"GAMEOVER")]
            found = get(hub, f"matches?player={member.name.decode()}&status=finished&limit=500")
            for lines, match in zip(heard, reversed(found["matches"]), strict=False):
                moves = get(hub, f"matches/{match['id']}")["moves"]
                assert lines == [b"MOVE~%d" % move for move in moves]
            assert len(found["matches"]) - len(heard) in (0, 1)


def test_a_hub_stops_while_the_server_is_away(run_hub, postgres):
    hub = run_hub(storage={"url": postgres.create_database()})
    pair = Pair(hub)
    pair.play(6)
    postgres.stop()
    try:
        pair.seats[0].send(pair.script[6])
        hub.stop()
        hub.log.wait_for("gamehub has stopped")
    finally:
        postgres.start()
    match = newest(hub.start(), "ann")
    assert (match["status"], match["moves"]) == ("interrupted", pair.moves)
