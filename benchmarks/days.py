"""What matches by the day cost: at rest, for a move, and for a player's list."""

import json
import random
import sqlite3
import time
from collections import defaultdict
from contextlib import closing
from statistics import median

from benchmarks.servers import cpu_seconds, hub, resident_kib, scratch
from tests.e2e.httpplay import Caller, make_tokens

MATCHES, OWN, IDLE = 100_000, 100, 30
PLIES = {"othello": 30, "connect4": 8, "atom4": 20, "blokus": 20, "thud": 60}

# Copies of one match of Othello, each between two other players.
COPY = """
CREATE TEMP TABLE copies AS WITH RECURSIVE n(i) AS
    (VALUES (1000) UNION ALL SELECT i + 1 FROM n WHERE i < 999 + {count}) SELECT i FROM n;
INSERT INTO matches (id, game, options, status, resumable, rated, hub, started, clock)
    SELECT i, game, options, status, 1, 1, hub, started, clock FROM copies, matches WHERE id = {id};
INSERT INTO seats (match_id, seat, name, owner)
    SELECT i, seat, name, 'account:' || (100 + i % 5000 * 2 + seat)
    FROM copies, seats WHERE match_id = {id};
INSERT INTO day_seats (id, number, name, owner, seated)
    SELECT match_id, seat, name, owner, 1 FROM seats WHERE match_id >= 1000;
INSERT INTO steps SELECT i, number, seat, move, departure, time, time_left
    FROM copies, steps WHERE match_id = {id};
INSERT INTO turns SELECT i, revision, 'account:' || (100 + i % 5000 * 2), bot, runs_from,
    alarm + i, deadline + i, view FROM copies, turns WHERE match_id = {id};
UPDATE counters SET value = 1000 + {count} WHERE name = 'matches';
"""


def timed(caller, method, path, body=None):
    began = time.perf_counter()
    caller.send(method, path, body)
    status, answer = caller.receive(bytes)
    milliseconds = 1000 * (time.perf_counter() - began)
    assert status == 200, answer
    return json.loads(answer), milliseconds


def play_on(pair, until, chance):
    """Move in every match while ``until`` gives a higher ply. Return the times, by game."""
    times = defaultdict(list)
    while due := [
        (who, each)
        for who in pair
        for each in who.ask("GET", "/api/turns")[1]["matches"]
        if each["legal"] and each["ply"] < until(each)
    ]:
        for who, now in due:
            # The last of Thud's moves is an offer to end the half.
            body = {"ply": now["ply"], "move": chance.choice(now["legal"][:-1] or now["legal"])}
            times[now["game"]].append(
                timed(who, "POST", f"/api/matches/{now['match']}/moves", body)[1]
            )
    return times


def at_rest(folder):
    """Return the seconds of a start, the memory, and the share of a core while idle."""
    starts = []
    for _ in range(5):
        began = time.perf_counter()
        with hub(folder):
            starts.append(time.perf_counter() - began)
    with hub(folder) as server:
        before = cpu_seconds(server)
        time.sleep(IDLE)
        load = (cpu_seconds(server) - before) / IDLE
        return f"{median(starts):.2f} s, {resident_kib(server) / 1024:.0f} MiB, {load:.1%}"


def days():
    """100,000 matches by the day"""
    chance, limits = random.Random(0), {"limits": {"command_rate": 10_000}}
    with scratch() as folder:
        yield "With no match: a start, memory, and idle CPU", at_rest(folder)
        with hub(folder, **limits) as server:
            tokens = make_tokens(server, ["ann", "ben"])
            with Caller(server, tokens[0]) as ann, Caller(server, tokens[1]) as ben:
                for game in [*PLIES] * (OWN // len(PLIES)):
                    wanted = {
                        "clock": "3d/move",
                        "options": {"players": 2} if game == "blokus" else {},
                    }
                    for who in (ann, ben):
                        timed(who, "POST", f"/api/play/{game}", wanted)
                play_on((ann, ben), lambda now: PLIES[now["game"]], chance)
        with closing(sqlite3.connect(folder / "gamehub.db")) as database:
            database.executescript(COPY.format(count=MATCHES, id=1))
        yield f"With {MATCHES:,} matches", at_rest(folder)
        with (
            hub(folder, **limits) as server,
            Caller(server, tokens[0]) as ann,
            Caller(server, tokens[1]) as ben,
        ):
            lists = [timed(ann, "GET", "/api/turns") for _ in range(30)]
            yield (
                f"The list of {len(lists[0][0]['matches'])} matches, median",
                f"{median(t for _, t in lists):.1f} ms",
            )
            for game, times in play_on(
                (ann, ben), lambda now: PLIES[now["game"]] + 4, chance
            ).items():
                yield (
                    f"A move in {game} after {PLIES[game]} others, median and worst",
                    f"{median(times):.1f}, {max(times):.1f} ms",
                )
