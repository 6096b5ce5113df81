"""How long the operator's commands hold up a match of a running hub."""

import subprocess
import sys

from benchmarks.servers import scratch, timed_hub
from tests.e2e.crowd import Crowd

CLASS = 2000
# Passwords are hashed before the database is written to. At full strength that takes minutes.
GAMEHUB = """
import sys, argon2
from gamehub.cli.main import main
from gamehub.hub import accounts
accounts.HASHER = argon2.PasswordHasher(1, 8, 1)
sys.exit(main())
"""


def chores():
    """Commands beside a hub"""
    with scratch() as folder, timed_hub() as server, Crowd(server.ports["othello"], 2) as crowd:
        rows = (f"Pupil {n:x}z,{70000 + n},{n}@example.org\n" for n in range(CLASS))
        (folder / "class.csv").write_text("Name,ID,Email\n" + "".join(rows))
        crowd.queue()
        crowd.play(200)
        for label, *command in [
            ("a command that does nothing", "--version"),
            ("an import of 2,000", "account", "import", folder / "class.csv", "--group", "g"),
            (
                "a tournament of them",
                "tournament",
                "create",
                "othello",
                "--format=swiss",
                "--group=g",
            ),
            ("removing an account", "account", "remove", "Pupil_0z"),
            ("a ban", "ban", "Pupil_1z"),
            ("a backup", "backup", folder),
        ]:
            crowd.round_trips = []
            arguments = [sys.executable, "-c", GAMEHUB, *command, "--config", server.config]
            with subprocess.Popen(
                arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
            ) as process:
                while process.poll() is None:
                    crowd.play(5)
                assert process.returncode == 0, process.stderr.read()
            yield f"Slowest move during {label}", f"{max(crowd.round_trips) * 1e3:.0f} ms"
