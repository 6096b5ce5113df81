"""What one visitor with 250 connections can cost those who play."""

import socket
import sqlite3
import time
from contextlib import ExitStack, closing, suppress
from itertools import cycle
from multiprocessing import Process

from benchmarks.archive import FILL
from benchmarks.servers import hub, resident_kib, scratch
from benchmarks.tournaments import create
from tests.e2e.crowd import scripts
from tests.e2e.httpplay import Caller, make_tokens

CONNECTIONS, SECONDS = 250, 3
# Match 1 becomes one of Thud, in which 12,000 offers and refusals have been made.
LONG_MATCH = """
UPDATE matches SET game = 'thud', options = '{"board":"default"}' WHERE id = 1;
DELETE FROM steps WHERE match_id = 1;
WITH RECURSIVE n(i) AS (VALUES (0) UNION ALL SELECT i + 1 FROM n WHERE i < 11999)
INSERT INTO steps (match_id, number, seat, move)
SELECT 1, i, i % 2, iif(i % 2, '"decline"', '"offer"') FROM n;
"""
GZIP = "Accept-Encoding: gzip\r\n"
# A path, headers, and how many times each connection asks without reading.
FLOODS = {
    "Long lists of matches": ("/api/matches?limit=500", GZIP, 1),
    "... ten on each connection, unread": ("/api/matches?limit=500", "", 10),
    "Deep leaderboards": ("/api/leaderboard/othello?limit=500&offset={n}", GZIP, 1),
    "A replay of 12,000 steps": ("/data/replay/1/{n}", GZIP, 1),
    "The API of 48,180 pairings": ("/api/tournaments/1", GZIP, 1),
    "... 7 MB each, unread": ("/api/tournaments/1", "", 1),
    "... its page, for 250 rounds": ("/data/tournaments/1?round={n}", GZIP, 1),
    "A small page, 500 times on each connection": ("/api/status", "", 500),
}


def flood(port, path, headers, times):
    with ExitStack() as stack:
        for number in range(1, CONNECTIONS + 1):
            connection = stack.enter_context(socket.socket())
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            connection.connect(("127.0.0.1", port))
            request = f"GET {path.format(n=number)} HTTP/1.1\r\nHost: hub\r\n{headers}\r\n"
            with suppress(OSError):
                connection.sendall(request.encode() * times)
        time.sleep(SECONDS)


def moves(server, tokens):
    """Play for ever, with a new connection for each move. Yield how long each took."""

    def ask(seat, path, body):
        with Caller(server, tokens[seat]) as caller:
            status, situation = caller.ask("POST", path, body)
        assert status == 200, situation
        return situation

    for script in cycle(scripts()):
        match = [ask(seat, "/api/play/othello", {"clock": "30+3"}) for seat in (0, 1)][1]["match"]
        for ply, line in enumerate(script):
            began = time.perf_counter()
            ask(ply % 2, f"/api/matches/{match}/moves", {"ply": ply, "move": int(line[5:])})
            yield time.perf_counter() - began


def measure(server, tokens, asked):
    """Return the longest move during a flood, and the most that memory grew by."""
    playing, longest = moves(server, tokens), 0
    next(playing)
    time.sleep(2)  # A hub that has just started is still reading its tournament.
    before = most = resident_kib(server)
    pest = Process(target=flood, args=(server.ports["web"], *asked))
    pest.start()
    while pest.is_alive():
        longest, most = max(longest, next(playing)), max(most, resident_kib(server))
        time.sleep(0.01)
    return longest, (most - before) / 1024


def visitor():
    """A visitor's flood"""
    yield "250 connections of one visitor: the longest move, and memory's growth", ""
    with scratch() as folder:
        with hub(folder) as server:
            create(server, "round-robin", 220)
            tokens = make_tokens(server, [f"bot{n}x" for n in range(2 * len(FLOODS))])
        with closing(sqlite3.connect(folder / "gamehub.db")) as connection:
            connection.executescript(FILL.format(matches=50_000, players=5000) + LONG_MATCH)
        for what, asked in FLOODS.items():
            with hub(folder) as server:
                longest, growth = measure(server, [tokens.pop(), tokens.pop()], asked)
                server.kill()
            yield f"  {what}", f"{longest * 1e3:.0f} ms, {growth:.0f} MiB"
