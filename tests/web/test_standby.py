"""HTTP bots whose proxy sends them now to one hub of a database, and now to another."""

from contextlib import closing

import pytest

from gamehub.store import postgres
from gamehub.store.backends import make_database
from gamehub.store.sharing import heartbeat
from tests.harness import advance
from tests.hub.race import GAMES
from tests.web.bots import Bot, heard, pair


@pytest.fixture
def database_url(postgres):
    return postgres.create_database()


@pytest.fixture
def hubs(open_link, start_hub):
    links = open_link(), open_link()
    rigs = [start_hub("web", games=GAMES, storage={"url": link.url}) for link in links]
    return *rigs, links[0]


def finish(ann, ben, match_id, ply=0):
    for number, move in list(enumerate([2, 2, 1]))[ply:]:
        assert (ann, ben)[number % 2].move(match_id, number, move).status == 200


@pytest.mark.parametrize("frozen_in_a_match", [False, True])
def test_a_hub_that_wakes_tells_bots_of_the_match_that_they_have_since_begun(
    hubs, database_url, log, frozen_in_a_match
):
    frozen, standby, link = hubs
    ann, ben = Bot(frozen, "ann"), Bot(frozen, "ben")
    old = pair(ann, ben)
    if not frozen_in_a_match:
        finish(ann, ben, old)
    link.cut()
    with closing(make_database(database_url)) as database, database.session() as session:
        while frozen.hub.store.hub in postgres.locked(session):
            pass
    standby.advance(heartbeat.GRACE + 2)

    ann.rig = ben.rig = standby
    if frozen_in_a_match:
        assert (ann.status, ben.status) == ("waiting", "playing")
        finish(ann, ben, old)
    new = pair(ann, ben)
    ann.move(new, 0, 2)
    standby.stop()

    ann.rig = ben.rig = frozen
    early = ben.wait(30) if frozen_in_a_match else None
    link.mend()
    advance([frozen], int(heartbeat.GRACE) + 2)
    assert early is None or heard(early) is None
    assert ann.situation["match"] == new
    assert ben.sees("status", "match", "ply") == ("playing", new, 1)
    finish(ann, ben, new, ply=1)
    log.flush()
