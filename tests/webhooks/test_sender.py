import json
from itertools import count

import pytest
from twisted.internet.defer import Deferred
from twisted.internet.defer import TimeoutError as Late

from gamehub.foundation.errors import SetupError
from gamehub.webhooks.receiver import Receiver, Undelivered
from gamehub.webhooks.sender import AT_ONCE, RETRIES_AT_ONCE
from tests.hub.race import GAMES
from tests.hub.scenes import play, start_match, stored
from tests.tournaments.scenes import Venue

ONE, TWO = "http://127.0.0.1/first-sesame", "http://127.0.0.1/second-sesame"
_NUMBERS = count()


class Network(list):
    """Stands in for the receivers, and keeps each POST as (time, URL, match)."""

    def __init__(self):
        self.refuses = lambda url, match: False
        self.silent = set()

    async def post(self, receiver, body):
        site, match = receiver._site, json.loads(body)
        url = f"http://127.0.0.1{site.path}"
        self.append((site.reactor.seconds() - 1_800_000_000, url, match))
        if url in self.silent or match["id"] in self.silent:
            try:
                await Deferred().addTimeout(receiver.timeout, site.reactor)
            except Late:
                raise Undelivered("no answer") from None
        if self.refuses(url, match):
            raise Undelivered("status 500")

    def times(self):
        return [time for time, _, _ in self]

    def ids(self, url=ONE):
        return [match["id"] for _, to, match in self if to == url]


@pytest.fixture
def network(monkeypatch):
    network = Network()
    monkeypatch.setattr(Receiver, "post", lambda receiver, body: network.post(receiver, body))
    return network


@pytest.fixture
def start(start_hub, network):
    return lambda *urls: start_hub("webhooks", games=GAMES, webhooks={"urls": urls, "secret": "s"})


def begin(rig):
    return start_match(rig, names=(f"p{next(_NUMBERS)}", f"p{next(_NUMBERS)}"))[0]


def finish(rig):
    room = begin(rig)
    play(rig, room, 2, 2, 1)
    return room.id


def test_each_url_gets_a_finished_match_once_and_at_once(start, network):
    rig = start(ONE, TWO, ONE)
    match = stored(rig, finish(rig))
    rig.advance(1000)
    assert network == [(0, ONE, match), (0, TWO, match)]
    assert match["moves"] == [2, 2, 1]


def test_an_interrupted_match_is_not_sent(start, network):
    rig = start(ONE)
    begin(rig)
    rig.stop()
    start(ONE).advance(1000)
    assert network == []


def test_retries_back_off_until_one_is_received(start, network, log):
    network.refuses = lambda url, match: len(network) < 13
    rig = start(ONE)
    finish(rig)
    rig.advance(10_000)
    assert network.times() == [0, 1, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 1623, 2223]
    assert log.text().count("webhook 1 failed, and will be retried: status 500") == 1
    assert "webhook 1 works again" in log.text()


def test_a_refused_match_does_not_delay_the_others(start, network):
    rig = start(ONE)
    network.refuses = lambda url, match: match["id"] == 1
    finish(rig)
    rig.advance(100)
    second = finish(rig)
    assert network.ids()[-1] == second


def test_matches_that_hang_do_not_delay_the_next(start, network):
    rig = start(ONE)
    network.silent = set(range(1, AT_ONCE))
    for _ in range(AT_ONCE):
        finish(rig)
    assert network.times() == [0] * AT_ONCE
    rig.advance(12)
    assert len(network) == AT_ONCE + RETRIES_AT_ONCE
    assert finish(rig) == network.ids()[-1]


def test_a_silent_receiver_delays_nobody_and_is_not_flooded(start, network):
    network.silent = {ONE}
    rig = start(ONE, TWO)
    ids = [finish(rig) for _ in range(30)]
    assert network.ids(TWO) == ids
    rig.advance(9)
    assert len(network.ids(ONE)) == AT_ONCE
    network.silent = set()
    rig.advance(100)
    assert sorted(network.ids(ONE)[AT_ONCE:]) == ids


def test_a_backlog_does_not_hammer_a_dead_receiver(start, network):
    network.refuses = lambda url, match: True
    rig = start(ONE)
    for _ in range(40):
        finish(rig)
    network.clear()
    rig.advance(120)
    assert sorted(set(network.times())) == [1, 3, 7, 15, 31, 63]
    assert len(network) <= 6 * AT_ONCE


@pytest.mark.parametrize("end", ["stop", "crash"])
def test_a_post_cut_off_by_the_hub_s_end_is_sent_again(start, network, end):
    network.silent = {ONE}
    rig = start(ONE)
    match_id = finish(rig)
    getattr(rig, end)()
    assert end == "crash" or rig.timers == []
    network.silent = set()
    start(ONE).advance(1000)
    assert network.ids() == [match_id, match_id]
    assert network.times() == [0, 0]


@pytest.mark.parametrize("step", [-3600, 3600])
def test_neither_a_first_try_nor_a_retry_goes_by_the_wall_clock(start, network, step):
    network.refuses = lambda url, match: True
    rig = start(ONE)
    rig.clock.wall_seconds = lambda: rig.clock.seconds() + step
    finish(rig)
    rig.advance(3600)
    assert network.times()[:4] == [0, 1, 3, 7]
    rig.crash()
    network.clear()
    start(ONE)  # Its clock is an hour behind the last one's.
    assert network.times() == [0]


def test_a_full_disk_does_not_make_a_flood(start, network):
    network.refuses = lambda url, match: len(network) == 1
    rig = start(ONE)
    finish(rig)
    rig.break_store()
    rig.advance(20)
    assert network.times() == [0, 1, 6, 11, 16]
    rig.heal_store()


def test_an_outage_of_the_store_loses_nothing(start, network):
    network.refuses = lambda url, match: len(network) == 1
    rig = start(ONE)
    match_id = finish(rig)
    rig.break_store()
    rig.advance(20)
    rig.heal_store()
    rig.advance(20)
    assert set(network.ids()) == {match_id}
    network.clear()
    rig.advance(1000)
    assert network == []


def test_no_url_reaches_the_log_or_the_database(start, network, log, tmp_path):
    network.refuses = lambda url, match: True
    finish(start(ONE))
    assert network
    assert "sesame" not in log.text()
    assert not any(b"sesame" in path.read_bytes() for path in tmp_path.iterdir())


@pytest.mark.parametrize(
    "url",
    [
        "sesame",
        "ftp://127.0.0.1/sesame",
        "http:///sesame",
        "http://127.0.0.1:sesame",
        "http://a b",
        "http://127.0.0.1:0",
        "http://[::1",
        "http://a..b",
        "http://☃_.test",
    ],
)
def test_a_bad_url_stops_the_start_without_being_shown(start, url):
    with pytest.raises(SetupError) as caught:
        start(ONE, url)
    assert str(caught.value) == "webhooks.urls: webhook 2 is not an http:// or https:// URL"


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"urls": [ONE]}, "webhooks.secret is needed"),
        ({"ca_file": __file__}, "webhooks.ca_file: .* is not a file of PEM certificates"),
    ],
)
def test_other_bad_settings(start_hub, settings, complaint):
    with pytest.raises(SetupError, match=complaint):
        start_hub("webhooks", webhooks=settings)


def test_a_tournament_s_end_goes_to_its_own_receivers_and_outlasts_a_crash(start_hub, network):
    def open_venue():
        settings = {"urls": [ONE], "tournament_urls": [TWO], "secret": "s"}
        return Venue(start_hub("webhooks", "tournaments", games=GAMES, webhooks=settings))

    network.refuses = lambda url, body: url == TWO
    venue = open_venue()
    venue.start("round-robin", "ann ben")
    venue.play_out("ben ann")
    venue.rig.advance(0.5)
    assert (len(network.ids(ONE)), network.ids(TWO)) == (2, [venue.id])
    venue.rig.crash()
    network.refuses = lambda url, body: False
    network.clear()
    open_venue().rig.advance(100)
    ((_, url, body),) = network
    assert (url, body["status"], body["standings"][0]["name"]) == (TWO, "finished", "ben")
