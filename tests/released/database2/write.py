"""Made the files beside it: a database that release 2 wrote, and what it then published.

It runs on release 2's code, so only in a checkout of commit caf6a4a::

    PYTHONPATH=. python PATH/TO/write.py
"""

import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from gamehub.store import history
from gamehub.tournaments import entries, organiser, rulings
from tests.harness import Rig
from tests.postgres import Postgres
from tests.tournaments.scenes import Venue
from tests.web.bots import Bot, pair

HERE = Path(__file__).parent


def play(venue, names):
    """Play on while anybody is paired. Whoever comes first in ``names`` wins."""
    rig = venue.rig
    for _ in range(30):
        if venue.status != "running":
            break
        for name in names.split():
            if not venue.enter(name).busy:
                venue.ask(name)
        rig.advance(1)
        for room in venue.rooms:
            for _ in range(2):
                rig.run(room.play(room.seats[room.state.turn], next(room.state.moves())))
            venue.resign(max((each.name for each in room.seats), key=names.split().index))
    for name in names.split():
        venue.leave(name)
    rig.advance(4)


def fill(url):
    rig = Rig(url, ("web", "tournaments"), {})
    venue, reports = Venue(rig, "othello"), []
    venue.start("round-robin", "ann ben cat dan", wait=2)
    play(venue, "ann ben cat")
    venue.order(rulings.set_result, 2, "draw", "a power cut")
    reports.append(venue.report)
    for kind in ("swiss", "knockout"):
        venue.start(kind, "ann ben cat dan eve")
        play(venue, "eve dan cat ben ann")
        reports.append(venue.report)
    venue.start("ladder", "ann ben cat", wait=1)
    play(venue, "ben ann cat")
    venue.order(entries.withdraw, "cat", "ill")
    venue.order(organiser.stop)
    rig.advance(1)
    reports.append(venue.report)
    assert [report["status"] for report in reports] == ["finished"] * 4

    venue.start("round-robin", "ann ben")
    venue.ask("ann ben")
    alice, zoe = (Bot(rig, name, "connect4") for name in ("Alice", "Zoe"))
    match = pair(alice, zoe, clock="5+3")
    alice.move(match, 0, [0, 0])
    rig.crash()

    found = [rig.read(history.load, each.id) for each in rig.read(history.search, limit=500)]
    return {
        "matches": [match.to_json(steps) for match, steps in found],
        "tournaments": reports,
        "tokens": {"Alice": alice.token, "Zoe": zoe.token},
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        published = {"sqlite": fill(f"sqlite:///{folder}/hub.db")}
        with closing(sqlite3.connect(f"{folder}/hub.db")) as database:
            (HERE / "sqlite.sql").write_text("\n".join(database.iterdump()) + "\n")
    server = Postgres()
    try:
        url = server.create_database()
        published["postgresql"] = fill(url)
        dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", url], text=True)
    finally:
        server.remove()
    lines = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\"))]
    (HERE / "postgresql.sql").write_text("\n".join(lines) + "\n")
    (HERE / "published.json").write_text(json.dumps(published) + "\n")


if __name__ == "__main__":
    main()
