"""Seats and rounds, many tables and the single one, and opponents who speak something else."""

import pytest

from gamehub.games.atom4.protocol import presence as audience
from gamehub.hub.events import Closure
from tests.games.atom4.protocol.dialogue import FIRST_MOVE, HELLO, OPENING, ROUND_TWO, board

classic = pytest.mark.parametrize("sections", [{"atom4": {"tables": 1}}])
either = pytest.mark.parametrize("sections", [{}, {"atom4": {"tables": 1}}])


@pytest.fixture
def ended(trio):
    trio[0].send(b"RSGN\n")
    assert [client.read() for client in trio] == [b"WIN 2\n"] * 3
    return trio


@pytest.fixture
def lobby(rig):
    return rig.hub.lobbies["atom4"]


@either
@pytest.mark.parametrize("word", [b"NEXT\n", b"PLAY\n"])
def test_the_next_round_waits_for_both(ended, word):
    ann, bob, cy = ended
    assert bob.ask(word * 2) == cy.ask(b"NEXT\n") == ann.read() == b""
    start = ROUND_TWO + b"TURN 2 y\n"
    assert (ann.ask(word), bob.read(), cy.read()) == (
        b"PNUM 1\n" + start,
        b"PNUM 2\n" + start,
        start,
    )


@either
@pytest.mark.parametrize("asked", [b"", b"NEXT\n"])
def test_a_seat_that_is_given_back_is_offered(ended, asked):
    ann, bob, cy = ended
    ann.send(asked)
    names = b"NAME 1 0 ann\nNAME 2 0 bob\n"
    assert bob.ask(b"WATCH\n") == b"PNUM W\n" + names
    assert ann.read() == cy.read() == b"POW?\n" + names
    assert cy.ask(b"PLAY\n").startswith(b"PNUM 1\n" + OPENING)
    assert b"PNUM 2\n" in ann.ask(b"PLAY\n")
    assert bob.read().endswith(OPENING + b"TURN 1 r\n")


@either
@pytest.mark.parametrize("asked", [b"", b"NEXT\n"])
def test_leaving_between_rounds(ended, lobby, asked):
    ann, bob, cy = ended
    ann.send(asked)
    bob.disconnect()
    assert ann.read() == cy.read() == b"GONE 2 2 bob\nPOW?\nNAME 1 0 ann\n"
    assert (ann.ask(b"NEXT\n"), list(lobby.tables)) == (b"", [])


def test_a_lone_player_may_get_up(join, lobby):
    ann = join(b"ann")
    ann.ask(b"PLAY\n")
    assert ann.ask(b"PLAY\nWATCH\n") == b"PNUM 1\nPNUM W\nNAME 1 0 ann\n"
    assert list(lobby.tables) == []


def test_a_newcomer_watches_the_newest_match(rig, trio):
    ann, bob, cy = trio
    ann.ask(b"MOVE 8 6\n")
    dee = rig.connect("atom4")
    assert dee.ask(HELLO).endswith(
        b"NAME 1 1 ann\nNAME 2 2 bob\nNAME 3 0 cy\nNAME 4 0 Guest-4\n"
        + board(y6=".r", y7="yp")
        + b"POW?\n"
    )
    assert ann.read() == b"CONN 4\n"
    cy.send(b"PLAY\n")
    dee.send(b"PLAY\n")
    assert b"\nNAME 3 1 cy\nNAME 4 2 Guest-4\nNAME 5 0" in rig.connect("atom4").ask(HELLO)
    bob.read()
    assert (cy.ask(b"CHAT hi\nMOVE 8 6\n").endswith(FIRST_MOVE), bob.read()) == (True, b"")


def test_changing_tables_keeps_every_list_of_people_right(trio):
    ann, _, cy = trio
    assert cy.ask(b"PLAY\n") == (
        b"PNUM 1\n" + OPENING + b"GONE 1 0 ann\nGONE 2 0 bob\nNAME 3 1 cy\n"
    )
    assert ann.ask(b"WHO?\n") == b"GONE 3 0 cy\nNAME 1 1 ann\nNAME 2 2 bob\n"


def test_a_watcher_with_nothing_to_watch_is_shown_the_next_match(ended, join):
    ann, bob, _ = ended
    dee = join(b"dee")
    ann.send(b"NEXT\n")
    assert bob.ask(b"NEXT\n").startswith(b"CONN 4\nNAME 4 0 dee\nPNUM 2\n")
    assert dee.read() == (b"NAME 1 1 ann\nNAME 2 2 bob\nNAME 3 0 cy\n" + ROUND_TWO + b"TURN 2 y\n")


@classic
def test_the_single_table_has_two_seats(rig, trio):
    ann, _, cy = trio
    assert cy.ask(b"PLAY\n") == b"PNUM W\n"
    ann.send(b"RSGN\n")
    assert cy.ask(b"PLAY\n") == b"WIN 2\nPNUM W\n"
    assert b"\nNAME 1 1 ann\nNAME 2 2 bob\n" in rig.connect("atom4").ask(HELLO)


@pytest.mark.parametrize(
    ("sections", "numbers"),
    [({}, b"12121"), ({"atom4": {"tables": 1}}, b"12WWW"), ({"atom4": {"tables": 2}}, b"1212W")],
)
def test_a_rush_for_seats_while_the_disk_is_slow(rig, join, numbers):
    clients = [join() for _ in range(5)]
    rig.hold_writes()
    for client in clients:
        client.send(b"PLAY\n")
    rig.release_writes()
    assert b"".join(each.read().partition(b"PNUM ")[2][:1] for each in clients) == numbers


@pytest.mark.parametrize("sections", [{"atom4": {"tables": 2}}])
@pytest.mark.parametrize("leaver", [0, 2])
def test_whoever_found_no_seat_is_offered_the_next_table_to_be_free(join, leaver):
    players = [join() for _ in range(4)]
    for player in players:
        player.send(b"PLAY\n")
    late, gone = join(), join()
    gone.send(b"PLAY\nQUIT\n")
    assert late.ask(b"PLAY\n").endswith(b"PNUM W\n")
    players[leaver].disconnect()
    assert late.read().count(b"POW?\n") == 1
    assert late.ask(b"PLAY\n").startswith(b"PNUM 1\n")


def test_a_command_waits_for_a_start_that_is_being_stored(rig, join):
    ann, bob = join(), join()
    ann.send(b"PLAY\n")
    rig.hold_writes()
    bob.send(b"PLAY\n")
    ann.read()
    assert ann.ask(b"WATCH\nMOVE 8 6\n") == b""
    rig.release_writes()
    assert ann.read().startswith(OPENING + b"TURN 1 r\nGRR 104 ")
    assert bob.read().endswith(FIRST_MOVE)


def test_leaving_while_the_start_is_being_stored(rig, join):
    ann, bob = join(b"ann"), join(b"bob")
    ann.send(b"PLAY\n")
    rig.hold_writes()
    bob.ask(b"PLAY\n")
    ann.disconnect()
    rig.release_writes()
    assert bob.read() == (
        b"GONE 1 1 ann\n" + OPENING + b"TURN 1 r\nABRT ann has left.\nPOW?\nNAME 2 0 bob\n"
    )


def test_when_the_store_fails_seats_are_refused_and_offered_again(rig, join, lobby):
    ann = join(b"ann")
    rig.break_store()
    info, number = ann.ask(b"PLAY\n").splitlines()
    assert (info[:5], number) == (b"INFO ", b"PNUM W")
    rig.heal_store()
    ann.ask(b"PLAY\n")
    rig.break_store()
    rig.run(lobby.tables.queue(rig.enter("atom4", "web")))
    assert ann.read() == b"ABRT The match could not be started.\nPOW?\nNAME 1 0 ann\n"
    rig.heal_store()


@pytest.fixture
def mixed(rig, join, lobby):
    """Somebody in a browser, who opened the table and so is to move; Ann; and their room."""
    web = rig.enter("atom4", "in a browser")
    rig.run(lobby.tables.open(web, {}))
    ann = join(b"ann")
    assert ann.ask(b"PLAY\n") == (
        b"PNUM 2\n"
        + OPENING
        + b"CONN 1\nNAME 1 1 in_a_browser\nNAME 2 2 ann\n"
        + OPENING
        + b"TURN 1 r\n"
    )
    return web, ann, web.rooms[0]


@either
def test_playing_and_chatting_with_a_browser(rig, lobby, mixed):
    web, ann, room = mixed
    rig.run(room.play(web, (8, 6)))
    lobby.chat.to_room(web, "hi\nWIN 2", room)
    lobby.chat.to_lobby(web, "not for this table")
    assert ann.ask(b"CHAT hello\n") == FIRST_MOVE + b"CHAT 1 1 in_a_browser hi WIN 2\n"
    assert web.listener[-1].text == "hello"
    ann.ask(b"RSGN\n")
    rig.run(lobby.invitations.rematch(web, room))
    assert ann.ask(b"NEXT\n") == b"PNUM 2\n" + ROUND_TWO + b"TURN 2 y\n"


@pytest.mark.parametrize("asked", [b"", b"NEXT\n"])
def test_a_browser_leaves_between_rounds(lobby, mixed, asked):
    web, ann, _ = mixed
    ann.ask(b"RSGN\n" + asked)
    lobby.leave(web)
    assert ann.read() == b"GONE 1 1 in_a_browser\nPOW?\nNAME 2 0 ann\n"


def test_a_browser_declines_the_next_round(lobby, mixed):
    web, ann, _ = mixed
    ann.ask(b"RSGN\nNEXT\n")
    lobby.invitations.decline(web, web.tables[0])
    assert ann.read() == b"POW?\nGONE 1 0 in_a_browser\nNAME 2 0 ann\n"


def test_a_client_that_has_given_its_seat_back_declines_a_rematch(rig, lobby, mixed):
    web, ann, room = mixed
    ann.ask(b"RSGN\nWATCH\n")
    rig.run(lobby.invitations.rematch(web, room))
    assert (web.listener[-1].why, ann.read()) == (Closure.DECLINED, b"")


def test_watching_two_browsers(rig, join, lobby):
    early = join()
    one, two = rig.enter("atom4", "one"), rig.enter("atom4", "two")
    for player in (one, two):
        rig.run(lobby.tables.queue(player))
    assert early.read().endswith(b"NAME 2 1 one\nNAME 3 2 two\n" + OPENING + b"TURN 1 r\n")
    late = join(None, early)
    rig.run(one.rooms[0].play(one, (8, 6)))
    rig.run(two.rooms[0].resign(two))
    assert early.read() == late.read() == FIRST_MOVE + b"WIN 1\nPOW?\nGONE 2 0 one\nGONE 3 0 two\n"


def test_in_a_crowd_watchers_come_and_go_unannounced(rig, trio, monkeypatch):
    monkeypatch.setattr(audience, "CROWD", 2)
    ann, *_ = trio
    dee = rig.connect("atom4")
    assert b".\nNAME 1 1 ann\nNAME 2 2 bob\nNAME 4 0 Guest-4\nBDIM" in dee.ask(HELLO)
    assert dee.ask(b"NAME dee\n") == b"NAME 4 0 dee\n"
    assert dee.ask(b"WHO?\nQUIT\n").count(b"NAME") == 4
    assert ann.read() == b""
