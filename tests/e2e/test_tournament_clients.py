"""Every protocol plays a tournament through, with ``gamehub play`` as its client."""

import os
import subprocess

import pytest

from tests.e2e.process import GAMEHUB, PATIENCE
from tests.e2e.test_postgres import get
from tests.games.builtin import GAMES

CLASS = "name\nann\nben\ncat\n"


@pytest.mark.slow
@pytest.mark.timeout(900)
@pytest.mark.parametrize("game", GAMES)
def test_a_class_plays_a_round_robin(run_hub, game):
    """Two come by the game's own protocol, and the third over HTTP."""
    hub = run_hub(accounts={"required": True})
    (hub.folder / "class.csv").write_text(CLASS)
    logins = hub.command("account", "import", "class.csv", "--group", "class").stdout
    tokens = [line.rpartition(",")[2] for line in logins.splitlines()[1:]]
    hub.command("tournament", "create", game, "--format", "round-robin", "--group", "class")
    web = f"http://127.0.0.1:{hub.ports['web']}"
    own = f"tcp:127.0.0.1:{hub.ports['ircd' if game == 'thud' else game]}"
    line = [*GAMEHUB, "play", "--tournament", "1", "--bot", "easy", "--web", web, "--server"]
    bots = [
        subprocess.Popen(
            [*line, server],
            env=os.environ | {"GAMEHUB_TOKEN": token},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        for token, server in zip(tokens, (own, own, web), strict=True)
    ]
    try:
        hub.command("tournament", "start", "1").check_returncode()
        for bot in bots:
            said, _ = bot.communicate(timeout=10 * PATIENCE)
            assert (bot.returncode, "Tournament 1 is finished." in said) == (0, True), said
    finally:
        for bot in bots:
            bot.kill()
            bot.communicate()
    assert [each["status"] for each in get(hub, "tournaments/1")["pairings"]] == ["played"] * 6
    assert [each["departures"] for each in matches(hub)] == [[]] * 6


def matches(hub):
    return [get(hub, f"matches/{each['id']}") for each in get(hub, "matches")["matches"]]
