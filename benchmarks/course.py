"""How long a class waits for its marks."""

import time
from contextlib import closing

from benchmarks.hosting import store_bots
from benchmarks.servers import hub
from gamehub.courses import membership
from gamehub.store.backends import make_database
from tests.e2e.hosting import Runner
from tests.e2e.play import get

CLASS = 30
RANDOM = "import random\ndef choose(state):\n    return random.choice(list(state.moves()))\n"


def marking():
    """A class of 30, from its deadline to its marks"""
    with hub() as server:
        names = store_bots(server, RANDOM, CLASS)
        database = make_database(f"sqlite:///{server.folder}/gamehub.db")
        with closing(database), database.writing() as connection:
            for name in names:
                membership.add(connection, "class", name, None, 0)
        yardsticks = "--beat", "HouseEasy:0.9:50", "--beat", "HouseMedium:0.5:30"
        server.command(
            "assignment", "create", "othello", "--group", "class", "--due", "+1d", *yardsticks
        )
        # The practice is over by the deadline, and here is spared.
        for number in range(1, CLASS + 1):
            while server.command("tournament", "cancel", str(number)).returncode:
                time.sleep(0.5)
        server.write_config()
        with closing(Runner(server, "--jobs", "2")):
            server.log.wait_for("the runner local is here")
            began = time.monotonic()
            server.command("assignment", "close", "1")
            while (it := get(server, "assignments/1"))["status"] != "finished":
                time.sleep(1)
            took, played = time.monotonic() - began, get(server, f"tournaments/{it['tournament']}")
    yield (
        f"{CLASS} instant bots and two yardsticks, {len(played['pairings'])} matches",
        f"{took:.0f} s",
    )
