"""Two real hubs on one PostgreSQL, behind HAProxy."""

import os
import signal
import socket
import time
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest

from tests.e2e.browser import expect_moves, match_id, press
from tests.e2e.haproxy import STRANGER, HAProxy
from tests.e2e.pair import Pair
from tests.e2e.play import Play, enrol, get
from tests.e2e.process import PATIENCE, listeners
from tests.e2e.test_browser import card, play_any_move

pytestmark = pytest.mark.slow

ACTIVE = "this hub is now the active one"
TELLING_BOT = """
import time
def go(state):
    time.sleep(0.05)
    print("move", time.monotonic(), flush=True)
    return next(state.moves())
"""


@pytest.fixture
def site(run_hub, postgres, tmp_path):
    """The proxy, the active hub and the other."""

    def behind_proxy(ports):
        where = "haproxy:tcp:{}:interface=127.0.0.1".format
        return {name: {"listen": where(ports.get(name, 0))} for name in listeners()}

    shared = {
        "storage": {"url": postgres.create_database()},
        "hub": {"failover": True},
        "limits": {"connections_per_address": 40},
    }
    hubs = []
    for name in ("first", "second"):
        hubs.append(run_hub(tmp_path / name, **shared, **behind_proxy({})))
        hubs[-1].sections |= behind_proxy(hubs[-1].ports)
        hubs[0].log.wait_for(ACTIVE)
    with HAProxy(tmp_path, *hubs) as proxy:
        proxy.log.wait_for("othello/hub2 is stopping")
        yield proxy, *hubs


def await_service(proxy):
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return urlopen(f"http://127.0.0.1:{proxy.ports['web']}/healthz/active").close()
        except (OSError, HTTPError):
            assert time.monotonic() < deadline, proxy.log.text
            time.sleep(0.1)


def greeting(proxy, source, held):
    address = "127.0.0.1", proxy.ports["othello"]
    held.append(socket.create_connection(address, PATIENCE, source_address=(source, 0)))
    held[-1].sendall(b"HELLO~test\n")
    return held[-1].recv(5)


def test_one_lobby_before_and_after_a_death_and_a_return(site, tmp_path):
    proxy, first, second = site
    doomed = Pair(proxy)
    doomed.play(9)
    first.kill()
    second.log.wait_for(ACTIVE)
    await_service(proxy)
    (match,) = get(proxy, "matches")["matches"]
    assert match["status"] == "interrupted"
    assert get(proxy, f"matches/{match['id']}")["moves"] == doomed.moves

    lasting = Pair(proxy)
    first.start()
    for number in range(3):
        Pair(proxy, (b"cy%d" % number, b"di%d" % number)).play(2)
    lasting.finish()
    assert ACTIVE not in first.log.text

    # Even a proxy that is wrong about it gets no player in there.
    stray = first.connect("othello")
    stray.send(b"PROXY TCP4 192.0.2.7 192.0.2.1 5000 4444\r\nHELLO~test\n")
    with pytest.raises(ConnectionResetError):
        stray.line()

    # A check by version 1 of the protocol names a client, and is answered all the same.
    for path, status in [(b"/healthz/active", b" 404 "), (b"/api/matches", b" 503 ")]:
        check = first.connect("web")
        check.send(b"PROXY TCP4 192.0.2.7 192.0.2.1 5000 80\r\nGET %b HTTP/1.0\r\n\r\n" % path)
        assert status in check.line()
    with HAProxy(tmp_path, first, second, version=1) as old:
        old.log.wait_for("othello/hub1 is stopping")
        Pair(old, (b"ed", b"flo")).play(2)

    # The limit counts the clients' addresses, though all come from the proxy's.
    answers = [greeting(proxy, STRANGER, proxy.sockets) for _ in range(41)]
    assert answers == [b"HELLO"] * 40 + [b"ERROR"]
    assert greeting(proxy, "127.0.0.1", proxy.sockets) == b"HELLO"

    second.stop()
    first.log.wait_for(ACTIVE)


def test_a_restart_of_the_database_sends_nobody_away(site, postgres):
    proxy, _, second = site
    pair = Pair(proxy)
    pair.play(4)
    postgres.stop()
    try:
        proxy.log.wait_for("othello/hub1 is stopping")
    finally:
        postgres.start()
    await_service(proxy)
    pair.finish()
    assert ACTIVE not in second.log.text


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "frozen"])
def test_a_tournament_and_a_browser_play_on(site, visit, tmp_path, blow):
    proxy, first, second = site
    (tmp_path / "bot.py").write_text(TELLING_BOT)
    tokens = enrol(first, "ann", "ben", "cy", "di")
    terms = "othello", "--format", "round-robin", "--group", "class", "--clock", "5+3"
    number = first.command("tournament", "create", *terms).stdout.strip()
    arguments = "--tournament", number, "--server", f"http://127.0.0.1:{proxy.ports['web']}"
    bots = [
        Play(*arguments, "--bot", "bot.py:go", cwd=tmp_path, env=os.environ | {"GAMEHUB_TOKEN": t})
        for t in tokens
    ]
    try:
        page = visit(proxy)
        page.get_by_label("Easy").check()
        press(card(page, "Othello"), "Play the computer")
        play_any_move(page)
        expect_moves(page, 2)
        held = match_id(page)
        first.command("tournament", "start", number).check_returncode()
        bots[0].out.wait_for("move", count=40)
        running = get(proxy, "matches?status=playing")["matches"]
        told = {each["id"]: get(proxy, f"matches/{each['id']}")["moves"] for each in running}

        first.process.send_signal(blow)
        struck = time.monotonic()
        second.log.wait_for(ACTIVE)
        asked = [bot.out.text.count("move") for bot in bots]
        second.log.wait_for(f"match {held} resumed")
        play_any_move(page)
        expect_moves(page, 4)
        browser_gap = time.monotonic() - struck
        moves = [bot.out.wait_for(r"move (\S+)", n + 1) for bot, n in zip(bots, asked, strict=True)]
        bots_gap = max(float(each[1]) for each in moves) - struck
        print(f"playing again: the browser after {browser_gap:.1f} s, all bots {bots_gap:.1f} s")

        if blow == signal.SIGSTOP:
            first.process.send_signal(signal.SIGCONT)
        else:
            first.start()
        assert [bot.finish() for bot in bots] == [(0, "")] * 4
    finally:
        first.process.send_signal(signal.SIGCONT)
        visit.excuse("WebSocket|Failed to load")
        for bot in bots:
            bot.close()
    for match, moves in told.items():
        assert get(proxy, f"matches/{match}")["moves"][: len(moves)] == moves
    report = get(proxy, f"tournaments/{number}")
    assert report["status"] == "finished"
    assert [pairing["status"] for pairing in report["pairings"]] == ["played"] * 12
