"""A real hub whose wall clock is stepped under it, by libfaketime."""

import json
import time
from datetime import datetime
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.e2e.pair import Pair
from tests.e2e.process import PATIENCE
from tests.webhooks.inbox import Inbox

HOURS = 5


@pytest.fixture
def step(tmp_path, monkeypatch):
    """``step(hours)`` sets how far off the wall clock is, in processes started from now on."""
    if not (libraries := list(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))):
        pytest.skip("faketime is not installed")

    def step(hours):
        (tmp_path / "next").write_text(f"{hours:+}h\n")
        (tmp_path / "next").replace(tmp_path / "offset")

    step(0)
    settings = {
        "LD_PRELOAD": str(libraries[0]),
        "FAKETIME_TIMESTAMP_FILE": str(tmp_path / "offset"),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "FAKETIME_FORCE_MONOTONIC_FIX": "0",
        "NO_FAKE_STAT": "1",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    return step


def hours_off(date):
    return round((datetime.fromisoformat(date).timestamp() - time.time()) / 3600)


def test_only_dates_follow_it(step, run_hub):
    with Inbox() as inbox:
        inbox.answer = b"HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n"
        hub = run_hub(clocks={"default": "5+0"}, webhooks={"urls": [inbox.url], "secret": "key"})
        latecomer, pair = hub.connect("othello"), Pair(hub)
        pair.play(10)

        # Past every time-out and clock. The request gives the reactor a turn in which to notice.
        step(HOURS)
        urlopen(f"http://127.0.0.1:{hub.ports['web']}/healthz", timeout=PATIENCE).close()
        pair.play(10)
        latecomer.send(b"HELLO~late\n")
        assert latecomer.line().startswith(b"HELLO")

        # Rates must not take the lost hours for a debt.
        step(-HOURS)
        pair.finish()
        match = json.loads(inbox.take().body)
        hub.log.wait_for("webhook 1 failed")

        # Nor may a retry that is already set wait for them.
        inbox.answer = Inbox.OK
        step(-2 * HOURS)
        hub.log.wait_for("webhook 1 works again")

    assert (match["result"]["reason"], match["departures"]) == ("score", [])
    assert 0 <= min(match["times"]) <= max(match["times"]) < PATIENCE * 1000
    assert hours_off(match["started"]) == 0
    assert hours_off(match["ended"]) == -HOURS
