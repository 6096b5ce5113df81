"""The hub, held to its own description by schemathesis."""

import subprocess
import sys

import pytest

from tests.e2e.httpplay import Caller, make_tokens

pytestmark = pytest.mark.slow

SETTINGS = """
seed = 1
workers = 1
request-timeout = 30
[generation]
database = "none"
max-examples = 12
[parameters]
"query.wait" = 0
"path.group" = "class"
"query.group" = "class"
"path.name" = "ann"
[checks.positive_data_acceptance]
# Which moves, options and clocks are good is for each game to say.
expected-statuses = ["2xx", "400", "403", "404", "409", "422", "429"]
"""


def test_the_hub_keeps_to_its_description(run_hub, tmp_path):
    hub = run_hub(limits={"command_rate": 10_000})
    ann, bob = make_tokens(hub, ["ann", "bob"])
    with Caller(hub, ann) as first, Caller(hub, bob) as second:
        for game in ("othello", "thud", "connect4"):
            first.ask("POST", f"/api/play/{game}", {"clock": "5+3"})
            match = second.ask("POST", f"/api/play/{game}", {"clock": "5+3"})[1]["match"]
            for ply, caller in enumerate((first, second)):
                move = caller.ask("GET", f"/api/play/{game}")[1]["legal"][0]
                caller.ask("POST", f"/api/matches/{match}/moves", {"ply": ply, "move": move})
        second.ask("DELETE", "/api/play/othello")
    (tmp_path / "class.csv").write_text("Name\nCat Example\n")
    for command in (
        "account import class.csv --group class",
        "tournament create atom4 --format round-robin --players ann,HouseEasy,HouseMedium --start",
    ):
        assert hub.command(*command.split()).returncode == 0
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    command = [
        *(sys.executable, "-m", "schemathesis.cli"),
        *("run", f"http://127.0.0.1:{hub.ports['web']}/api/openapi.json"),
        *("--header", f"Authorization: Bearer {ann}", "--phases", "coverage,fuzzing"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=170)
    assert done.returncode == 0, done.stdout + done.stderr
