"""A tournament costs the reactor and the writer nothing by its size."""

import pytest

from gamehub.foundation.names import Identity, Kind
from gamehub.store import tournaments
from gamehub.tournaments import entries, organiser, rulings
from gamehub.tournaments.director import Director


@pytest.fixture
def steps(monkeypatch):
    taken, step = [], Director._step
    monkeypatch.setattr(Director, "_step", lambda self: taken.append(self) or step(self))
    return taken


@pytest.mark.parametrize("paused", [False, True])
@pytest.mark.parametrize("format", ["round-robin", "swiss", "ladder"])
def test_an_idle_tournament_takes_no_steps(venue, steps, format, paused):
    venue.start(format, "ann ben cat dan", wait=1000)
    if paused:
        venue.order(organiser.pause)
    venue.rig.advance(5)
    steps.clear()
    venue.rig.advance(100)
    assert steps == []


def test_the_writer_reads_no_ladder_s_pairings(venue, monkeypatch):
    venue.start("ladder", "ann ben")
    venue.ask("ann ben")
    venue.win("ann")
    monkeypatch.delattr(tournaments, "load_pairings")
    with venue.hub.store.database.writing() as connection:
        entries.join(connection, 1, Identity.of(Kind.UNVERIFIED, "cat"))
        entries.withdraw(connection, 1, "ben", "gone", 0)
        rulings.set_result(connection, 1, 1, "draw", "a fault", 0)
        organiser.pause(connection, 1, 0)
    monkeypatch.undo()
    assert [each["text"] for each in venue.report["rulings"]] == [
        "ben was withdrawn: gone",
        "ann v ben (pairing 1) counts as drawn: a fault",
    ]
