"""Made the files beside it: a database that release 1 wrote, and what it then published.

It runs on release 1's code, so only in a checkout of commit f2b5ade::

    PYTHONPATH=. python PATH/TO/write.py
"""

import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from gamehub.hub.players import Ability
from gamehub.store import history, ratings
from tests.harness import Inbox, Rig
from tests.postgres import Postgres

HERE = Path(__file__).parent


def fill(url):
    rig = Rig(url, (), {})
    rig.hub.rooms.webhooks = ["receiver"]
    names = ("Alice", "AIice", "Zoe")
    alice, twin, zoe = (rig.run(rig.hub.accounts.register(n, "secret")).identity for n in names)

    def start(game, moves, *identities):
        lobby = rig.hub.lobbies[game]
        players = [lobby.enter(each, Inbox(), ~Ability.NONE, unique=False) for each in identities]
        for player in players:
            rig.run(lobby.tables.queue(player))
        (room,) = players[0].rooms
        while room.live and len(room.steps) < moves:
            rig.run(room.play(room.seats[room.state.turn], next(room.state.moves())))
        return room

    for pair in [(alice, zoe), (zoe, alice)] * 5:
        room = start("othello", 2, *pair)
        rig.run(room.resign(room.seats[1]))
    start("othello", 99, twin, rig.run(rig.hub.accounts.identify("othello", "Kö 🎲", b"\0\xff")))
    room = start("connect4", 0, alice, zoe)
    rig.run(room.resign(room.seats[1]))
    room = start("thud", 3, alice, zoe)
    rig.run(room.hold(room.seats[0]))
    start("thud", 2, twin, zoe)
    rig.crash()

    found = [rig.read(history.load, each.id) for each in rig.read(history.search)]
    board = rig.read(ratings.leaderboard, "othello")
    return {
        "matches": [match.to_json(steps) for match, steps in found],
        "ratings": {each.player.name: [each.rating, each.wins, each.losses] for each in board},
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        published = fill(f"sqlite:///{folder}/hub.db")
        with closing(sqlite3.connect(f"{folder}/hub.db")) as database:
            (HERE / "sqlite.sql").write_text("\n".join(database.iterdump()) + "\n")
    (HERE / "published.json").write_text(json.dumps(published) + "\n")

    server = Postgres()
    try:
        url = server.create_database()
        assert fill(url) == published
        dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", url], text=True)
    finally:
        server.remove()
    lines = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\"))]
    (HERE / "postgresql.sql").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
