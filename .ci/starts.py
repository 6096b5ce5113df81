"""Start the hub with the ``twistd`` and ``twist`` of one environment, and fetch its pages."""

import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from tests.e2e.process import HubProcess

programs = Path(sys.argv[1])
for command in (
    [programs / "twistd", "--nodaemon", "--pidfile="],
    [programs / "twist", "--log-format=text"],
):
    hub = HubProcess(Path.cwd(), {}, command)
    try:
        hub.start()
        assert hub.ports.keys() == {"othello", "connect4", "blokus", "atom4", "ircd", "web"}
        for path in ("/", "/static/boards/index.js", "/api/matches"):
            build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{hub.ports['web']}{path}")
    finally:
        status = hub.stop()
    hub.log.wait_for("gamehub has stopped")
    assert status in (0, -15), hub.log.text
    assert "Traceback" not in hub.log.text, hub.log.text
