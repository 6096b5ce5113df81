"""Two hubs on one PostgreSQL database, and one outside IRC server, which the test plays."""

import pytest

from gamehub.store import postgres
from tests.games.thud.protocol.outside import END_OF_NAMES, accept, says, welcome
from tests.harness import advance


@pytest.fixture
def database_url(postgres):
    return postgres.create_database()


@pytest.fixture
def links(open_link):
    return [open_link(), open_link()]


@pytest.fixture
def hubs(links, start_hub):
    thud = {"server": "tcp:127.0.0.1:1", "send_rate": 0}
    rigs = [start_hub("thud", thud=thud, storage={"url": link.url}) for link in links]
    advance(rigs, 1)
    assert [len(rig.clock.tcpClients) for rig in rigs] == [1, 0]
    return rigs


@pytest.mark.parametrize("fault", ["refused", "stalled"])
def test_a_hub_that_is_cut_off_gives_way_when_the_standby_comes(hubs, links, fault):
    first, second = hubs
    server = welcome(first, b"Ann")
    links[0].cut()
    first.hub.getServiceNamed("watcher").held = fault == "stalled"
    with second.hub.store.database.session() as session:
        while first.hub.store.hub in postgres.locked(session):
            pass
    advance(hubs, 5)
    assert not server.closed
    other = accept(second)
    other.send(b":s 433 * GameServ :In use\r\n:s 001 GameServ_ :Hi\r\n")
    other.ask(b":s 353 GameServ_ = #Thudgame :GameServ Ann\r\n" + END_OF_NAMES)
    assert server.ask(b":GameServ_!g@h JOIN #Thudgame\r\n").startswith(b"QUIT :")
    assert other.ask(b":GameServ!g@h QUIT\r\n") == b"NICK GameServ\r\n"
    assert other.ask(b":GameServ_!g@h NICK GameServ\r\n") == b"PRIVMSG Ann :NOTLOGGEDIN\r\n"
    advance(hubs, 10)
    assert (first.clock.tcpClients, other.closed) == ([], False)
    first.hub.getServiceNamed("watcher").held = False
    first.hub.getServiceNamed("watcher").work()


def test_a_stranger_with_a_like_nick_ousts_nobody(hubs):
    server = welcome(hubs[0], b"GameServ_")
    advance(hubs, 10)
    assert b"NOTONCHANNEL" in server.ask(says(b"Ann", b"HELP"))


def test_a_hub_that_has_lost_only_its_irc_server_hands_over(hubs):
    first, second = hubs
    welcome(first).disconnect()
    advance(hubs, 9)
    assert len(second.clock.tcpClients) == 1
    assert first.hub.health["gameserv"]() is None


def test_a_server_that_is_slow_to_welcome_is_waited_for(hubs):
    server = accept(hubs[0])
    advance(hubs, 25)
    assert (server.closed, hubs[1].clock.tcpClients) == (False, [])
