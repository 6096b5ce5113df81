"""A real hub whose wall clock is stepped under it, by libfaketime."""

import json
import time
from datetime import datetime
from urllib.request import urlopen

from tests.e2e.pair import Pair
from tests.e2e.process import PATIENCE
from tests.webhooks.inbox import Inbox

HOURS = 5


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
