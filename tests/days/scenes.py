"""Players by the day, and days that pass in no time."""

from datetime import datetime

from gamehub.foundation.timecontrol import DAY
from gamehub.store import schema, uptime
from tests.web.bots import Bot

CLOCK = "3d/move"


class Member(Bot):
    def ask_for(self, **wanted):
        answer = self.look(**{"clock": CLOCK} | wanted)
        assert answer.status == 200, answer.json
        return answer.json

    @property
    def turns(self):
        return self.ask("GET", "/api/turns").json

    @property
    def matches(self):
        return self.turns["matches"]

    def days_left(self, match):
        (own,) = (each for each in self.matches if each["match"] == match)
        deadline = datetime.fromisoformat(own["deadline"]).timestamp()
        return round((deadline - self.rig.clock.seconds()) / DAY, 2)

    def holiday(self, days):
        return self.ask("POST", "/api/holiday", {"days": days})

    def published(self, match):
        return self.ask("GET", f"/api/matches/{match}").json


def start(first, second, **wanted):
    assert first.ask_for(against=second.name, **wanted)["status"] == "waiting"
    return second.ask_for(against=first.name, **wanted)["match"]


def poll(*rigs, times=4):
    for _ in range(times):
        for rig in rigs:
            rig.advance(0.5)


def pass_days(days, *rigs):
    """Do as if the hubs had been running for so long."""

    def add(connection):
        uptime.beat(connection, rigs[0].clock.seconds())
        connection.execute(
            schema.uptime.update().values(seconds=schema.uptime.c.seconds + days * DAY)
        )

    rigs[0].run(rigs[0].hub.store.write(add))
    poll(*rigs)
