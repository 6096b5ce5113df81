"""The waits on PostgreSQL, where the running of a tournament can pass from hub to hub."""

import pytest

from gamehub.tournaments import entries, organiser
from tests.harness import advance


@pytest.fixture
def database_url(postgres):
    return postgres.create_database()


@pytest.fixture
def join(open_link, open_venue):
    """Opens one more venue, whose hub reaches the database through its ``link``."""

    def start():
        link = open_link()
        venue = open_venue(storage={"url": link.url})
        venue.link = link
        return venue

    return start


def together(seconds, *venues):
    advance([venue.rig for venue in venues], seconds)


@pytest.mark.parametrize("hubs", [1, 2])
def test_a_tournament_to_which_nobody_comes_ends_once_it_is_resumed(join, hubs):
    venues = [join() for _ in range(hubs)]
    venues[0].start("round-robin", "ann ben", games=1, wait=20)
    together(30, *venues)
    venues[0].order(organiser.resume)
    together(18, *venues)
    assert venues[0].statuses == ["pending"]
    together(15, *venues)
    assert (venues[0].status, venues[0].statuses) == ("finished", ["forfeit"])


def test_the_waits_start_afresh_on_a_hub_that_takes_over(join):
    first, second = join(), join()
    first.start("round-robin", "ann ben", games=1, wait=20)
    first.ask("ann")
    together(12, first, second)
    first.leave("ann")
    second.ask("ann")
    together(22, first, second)
    assert second.statuses == ["pending"]
    together(8, first, second)
    assert second.points == {"ann": 1, "ben": 0}


def test_the_waits_start_afresh_after_an_outage(join):
    venue = join()
    venue.start("round-robin", "ann ben cat", games=1, wait=20)
    venue.ask("ann")
    together(15, venue)
    venue.link.cut()
    together(10, venue)
    venue.link.mend()
    together(18, venue)
    assert set(venue.statuses) == {"pending"}
    together(8, venue)
    assert venue.points == {"ann": 2, "ben": 0, "cat": 0}


def test_two_hubs_start_it_once_at_its_time_and_keep_its_evidence(join):
    venues = first, _ = join(), join()
    first.create("round-robin", "ann ben dna", at="+3s", games=1)
    together(5, *venues)
    first.order(entries.strike, "dna", "")
    assert (first.status, first.statuses) == ("running", ["pending"])
    first.ask("ann ben")
    together(15, *venues)
    first.leave("ann")
    kinds = [each["kind"] for each in first.report["pairings"][0]["events"]]
    assert kinds == ["ready", "ready", "started", "cut off"]
