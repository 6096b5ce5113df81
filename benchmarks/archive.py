"""Start-up, history and leaderboard as the store grows."""

import sqlite3
import time
from contextlib import closing
from http.client import HTTPConnection
from statistics import median

from benchmarks.servers import hub, scratch

PAGES = [
    "/api/matches",
    "/api/matches?game=thud&status=held",
    "/api/matches?player=p7",
    "/api/matches?player=p0&game=othello&status=finished&before=50000",
    "/api/leaderboard/othello",
]

# One player for every 100 matches, but p0 is in a tenth of them. Each match has four moves: no
# query measured here reads that table, and the full sixty would take minutes to write.
FILL = """
WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < {matches})
INSERT INTO matches (id, game, options, status, resumable, rated, hub, started, ended, result)
SELECT i, 'othello', '{{}}', 'finished', 0, 1, 0, i, i,
    '{{"ranks":[0,1],"reason":"score","scores":[40,24]}}' FROM n;
INSERT INTO seats (match_id, seat, name, owner, rating)
SELECT id, seat, name, 'name:' || name, 1500 FROM (
    SELECT id, 0 AS seat, 'p' || iif(id % 10, id % {players}, 0) AS name FROM matches
    UNION ALL SELECT id, 1, 'p' || (1 + id * 7 % ({players} - 1)) FROM matches ORDER BY 1, 2);
INSERT INTO steps (match_id, number, seat, move) SELECT id, column1, column1 % 2, '19'
FROM matches, (VALUES (0), (1), (2), (3));
INSERT INTO ratings (owner, game, name, fold, mu, sigma, wins, draws, losses, listed)
SELECT owner, 'othello', name, name, abs(random() % 5000) / 100.0, 1, count(*), 0, 0, 1
FROM seats GROUP BY owner;
INSERT OR REPLACE INTO counters (name, value) VALUES ('matches', {matches});
"""


def fetch_seconds(port, path):
    times = []
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for _ in range(40):
            began = time.perf_counter()
            connection.request("GET", path)
            response = connection.getresponse()
            assert response.read()
            assert response.status == 200
            times.append(time.perf_counter() - began)
    return median(times)


def measure(matches):
    with scratch() as folder:
        with hub(folder):
            pass
        with closing(sqlite3.connect(folder / "gamehub.db")) as connection:
            connection.executescript(FILL.format(matches=matches, players=matches // 100))
        starts = []
        for _ in range(3):
            began = time.perf_counter()
            with hub(folder) as server:
                starts.append(time.perf_counter() - began)
                pages = {page: fetch_seconds(server.ports["web"], page) for page in PAGES}
    return {"Start-up": median(starts), **pages}


def archive():
    """A million stored matches"""
    small, large = measure(100_000), measure(1_000_000)
    yield "With 100,000 stored matches, then 1,000,000", ""
    for what in small:
        yield f"  {what}", f"{small[what] * 1e3:.1f} ms, {large[what] * 1e3:.1f} ms"
