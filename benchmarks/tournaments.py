"""What a tournament costs: beside plain queueing, to pair, and to look at."""

import random
import time
from contextlib import closing
from statistics import median
from urllib.request import Request, urlopen

from msgspec.structs import replace

from benchmarks.servers import cpu_seconds, hub
from gamehub.store import tournaments
from gamehub.store.sqlite import SQLite
from gamehub.store.tournament_records import Verdict
from gamehub.tournaments import formats, organiser, results
from tests.e2e.crowd import Crowd
from tests.tournaments.fields import at_random, field, play_out

BOTS, MATCHES, BURSTS = 100, 9900, 30
FIELD, ROUNDS = 1000, 10
POINTS = [(1, 0), (1, 0), (0.5, 0.5), (0, 1), (0, 1)]


def create(server, format, size, *more):
    names = ",".join(f"p{number}" for number in range(size))
    line = ["create", "othello", "--format", format, "--players", names, "--wait", "3600", *more]
    server.command("tournament", *line, "--start").check_returncode()


def fetch(server, path):
    """Return the seconds that it took."""
    url, began = f"http://127.0.0.1:{server.ports['web']}{path}", time.perf_counter()
    with urlopen(Request(url, headers={"Accept-Encoding": "gzip"})) as response:
        response.read()
    return time.perf_counter() - began


def views(server, what):
    """A new revision leaves the hub nothing that it has kept. The next visitor finds it drawn."""
    with closing(SQLite(server.folder / "gamehub.db")) as database:
        for name, path in (("page", "/data/tournaments/1"), ("API", "/api/tournaments/1")):
            first, second = [], []
            for _ in range(9):
                with database.writing() as connection:
                    tournaments.revise(connection, 1)
                time.sleep(1)
                first.append(fetch(server, path))
                second.append(fetch(server, path))
            figures = f"{median(first) * 1e3:.0f} ms, then {median(second) * 1e3:.0f} ms"
            yield f"  {what}: its {name}", figures


def round_robin():
    """A round robin of 100 bots"""
    with hub() as plain, hub() as paired:
        create(paired, "round-robin", BOTS)
        with (
            Crowd(plain.ports["othello"], BOTS) as one,
            Crowd(paired.ports["othello"], BOTS) as two,
        ):
            loads = [(plain, one), (paired, two)]
            seconds, cpu = [0, 0], [-cpu_seconds(server) for server, _ in loads]
            one.queue()
            two.queue()
            # They take turns, so that a machine whose speed drifts treats them alike.
            for burst in range(1, BURSTS + 1):
                goal = MATCHES * burst // BURSTS
                for side, (_, crowd) in enumerate(loads):
                    began = time.perf_counter()
                    crowd.run(lambda crowd=crowd, goal=goal: crowd.finished >= goal)
                    seconds[side] += time.perf_counter() - began
            rates = [crowd.moves / took for (_, crowd), took in zip(loads, seconds, strict=True)]
            costs = [
                (before + cpu_seconds(server)) / crowd.moves * 1e6
                for (server, crowd), before in zip(loads, cpu, strict=True)
            ]
        paired.log.wait_for("tournament 1 has finished")
        yield "Plain queueing, 100 bots", f"{rates[0]:,.0f} moves/s, {costs[0]:.0f} µs each"
        yield "A round robin, 9,900 matches", f"{rates[1]:,.0f} moves/s, {costs[1]:.0f} µs each"
        yield "  of plain queueing's rate", f"{rates[1] / rates[0]:.0%}"
        yield from views(paired, "finished")


def _decide_rounds(connection, rounds):
    """Give so many rounds results at random, and leave the next for the hub to pair."""
    tournament, chance = tournaments.existing(connection, 1), random.Random(0)
    for number in range(rounds):
        pairings = formats.next_pairings(tournament).pairings if number else []
        for each in pairings or list(tournament.pairings.values()):
            ruled = replace(each, verdict=Verdict.RULED, points=chance.choice(POINTS))
            tournament.pairings[each.number] = ruled
    tournaments.put_pairings(connection, 1, tournament.pairings.values())
    tournaments.revise(connection, 1)


def strengths():
    """Fitting strengths"""
    for kind, size, terms in [("round-robin", 300, {}), ("swiss", 1000, {"rounds": 10})]:
        tournament = field(kind, size, games=1, **terms)
        play_out(tournament, at_random(random.Random(0)))
        began = time.perf_counter()
        results.strengths(tournament)
        seconds = time.perf_counter() - began
        yield f"A {kind} of {size:,}, {len(tournament.pairings):,} matches", f"{seconds:.2f} s"


def swiss():
    """A Swiss of 1,000"""
    with hub() as server, closing(SQLite(server.folder / "gamehub.db")) as database:
        create(server, "swiss", FIELD, "--rounds", str(ROUNDS))
        server.command("tournament", "pause", "1").check_returncode()
        with database.writing() as connection:
            _decide_rounds(connection, ROUNDS - 1)
        other = server.connect("othello")
        other.send(b"HELLO~bench\nLOGIN~other\n")
        other.until(b"LOGIN")

        def paired():
            with database.reading() as connection:
                count = connection.exec_driver_sql("SELECT count(*) FROM pairings").scalar()
            return count == FIELD * ROUNDS

        with database.writing() as connection:
            organiser.resume(connection, 1, time.time())
        began, waits = time.perf_counter(), []
        while not paired():
            asked = time.perf_counter()
            other.send(b"LIST\n")
            other.until(b"LIST")
            waits.append(time.perf_counter() - asked)
            time.sleep(0.01)
        yield "Pairing round 10 of 1,000", f"{time.perf_counter() - began:.2f} s"
        yield "  another client's longest wait meanwhile", f"{max(waits) * 1e3:.0f} ms"
        yield from views(server, "running")
