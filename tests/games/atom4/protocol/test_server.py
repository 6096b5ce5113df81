"""One client or one match: the handshake, moves, names, chat, errors and limits."""

import pytest

from gamehub import __version__
from gamehub.store import history
from tests.games.atom4.protocol.dialogue import FIRST_MOVE, HELLO, OPENING, REFERENCE, rows

GREETING = b"ATOM4 SERV 2.1 2.0\n"
WELCOME = b"ATOM4 CONN Welcome to gamehub %b.\n" % __version__.encode()


def limits(**values):
    return pytest.mark.parametrize("sections", [{"limits": values}])


@pytest.mark.parametrize("versions", [b"2.1 2.0", b"4.1 2.0", b"2.0 2.7"])
def test_the_handshake(rig, versions):
    client = rig.connect("atom4")
    assert client.read() == GREETING
    assert client.ask(b"  \r\n ATOM4  CLNT %b \r\n" % versions) == (
        WELCOME + b"NAME 1 0 Guest-1\n" + OPENING + b"POW?\n"
    )


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (b"ATOM4 CLNT 3.0 2.0", b"901"),
        (b"ATOM4 CLNT 2.1 1.0", b"901"),
        (b"ATOM4 CLNT 2.1", b"902"),
        (b"ATOM4 SERV 2.1 2.0", b"902"),
        (b"PLAY", b"902"),
        (b"\xff\xfe", b"902"),
    ],
)
def test_a_bad_handshake_is_fatal(rig, line, code):
    client = rig.connect("atom4")
    _, error = client.ask(line + b"\n" + HELLO).splitlines()
    assert (error[:8], client.closed) == (b"ERR %b " % code, True)


def test_a_match_begins(rig, join):
    ann = join(b"ann")
    bob = join(b"bob", ann)
    assert ann.ask(b"PLAY\n") == b"PNUM 1\n" + OPENING + b"NAME 1 1 ann\n"
    assert bob.read() == b"NAME 1 1 ann\n"
    start = b"NAME 2 2 bob\n" + OPENING + b"TURN 1 r\n"
    assert bob.ask(b"play\n") == b"PNUM 2\n" + OPENING + start
    assert ann.read() == start


def test_a_move_is_told_to_everybody(trio):
    ann, bob, cy = trio
    assert ann.ask(b"MOVE 8 6\n") == bob.read() == cy.read() == FIRST_MOVE
    assert bob.ask(b"MOVE 7 6\n") == ann.read() == cy.read() == b"BPOS 7 6 y\nBEND\nTURN 1 g\n"
    assert ann.ask(b"REQU\n") == cy.ask(b"REQU\n") == rows(y6="yr", y7="yp")


@pytest.mark.parametrize("number", [2, 3, 6])
def test_the_updates_draw_the_boards_of_the_original_engine(trio, number):
    ann, bob, cy = trio
    game = REFERENCE[number]
    for _ in range(number - 1):
        ann.send(b"RSGN\nNEXT\n")
        bob.send(b"NEXT\n")
    picture = {}
    for move in [*game["moves"], None]:
        *updates, last = cy.read().decode().splitlines()
        for verb, *words in map(str.split, updates):
            if verb == "BROW":
                picture[int(words[0])] = words[1:]
            elif verb == "BPOS":
                picture[int(words[1])][int(words[0])] = words[2]
        if move:
            assert last == "TURN {player} {piece}".format(**move)
            trio[move["player"] - 1].send("MOVE {x} {y}\n".format(**move).encode())
    assert ["".join(row) for row in picture.values()] == game["moves"][-1]["board"]
    assert last == game["result"].replace("DRAW", "DRAW The board is full.")
    ann.send(b"NEXT\n")
    assert b"\nPNUM 2\nBDIM 16 16\n" in bob.ask(b"NEXT\n")[-700:]


@pytest.mark.parametrize(
    ("move", "why"),
    [
        (b"7 7", b"That cell is taken."),
        (b"0 0", b"A piece must touch two pieces that touch each other."),
        (b"16 0", b"The coordinates are 0 to 15."),
        (b"-1 " + b"9" * 900, b"The coordinates are 0 to 15."),
    ],
)
def test_a_bad_move_gets_the_turn_again(trio, move, why):
    ann, bob, _ = trio
    assert ann.ask(b"MOVE %b\n" % move) == b"GRR 103 %b\nTURN 1 r\n" % why
    assert bob.read() == b""


def test_what_is_out_of_place_changes_nothing(trio):
    ann, bob, cy = trio
    assert bob.ask(b"MOVE 8 6\n") == b"GRR 102 It is not your turn.\n"
    assert cy.ask(b"MOVE 8 6\n") == cy.ask(b"RSGN\n") == b"GRR 101 You are not in a match.\n"
    assert ann.ask(b"WATCH\n") == b"GRR 104 Finish the match first, or give it up with RSGN.\n"
    assert ann.ask(b"NEXT\n") == cy.ask(b"NEXT\n") == b""
    assert bob.ask(b"PLAY\n") == b"PNUM 2\n"
    assert cy.ask(b"WATCH\n") == b"PNUM W\n"
    assert ann.ask(b"JUMP\n") == b"GRR 802 That is no message of the protocol.\n"
    garbled = b"GRR 802 MOVE: Expected a whole number.\n"
    assert bob.ask(b"MOVE 8\n") == cy.ask(b"MOVE\n") == garbled
    assert ann.ask(b"MOVE 8 six\n") == garbled + b"TURN 1 r\n"
    assert ann.ask(HELLO) == b"GRR 802 The handshake is over.\n"
    assert ann.ask(b"MOVE 8 6\n") == cy.read() == FIRST_MOVE


def test_a_lone_player_cannot_move_yet(join):
    assert join().ask(b"PLAY\nMOVE 8 6\n").endswith(b"\nGRR 102 You have no opponent yet.\n")


def test_an_error_from_a_client_is_never_answered(rig):
    client = rig.connect("atom4")
    errors = b"GRR 802 what\nERR 902\nERR what\n"
    assert client.ask(errors) == GREETING
    client.ask(HELLO)
    assert (client.ask(errors), client.closed) == (b"", False)


@pytest.mark.parametrize(("offender", "code"), [(1, b"GRR 102"), (2, b"GRR 101")])
def test_the_twentieth_stray_move_in_a_row_is_fatal(trio, offender, code):
    client = trio[offender]
    assert client.ask((b"MOVE 8 6\n" * 19 + b"REQU\n") * 2).count(code) == 38
    *warnings, last = client.ask(b"MOVE 8 6\n" * 25).splitlines()
    assert (len(warnings), client.closed) == (19, True)
    assert last == b"ERR 999 You keep moving when it is not your turn."


def test_resigning(trio):
    ann, bob, cy = trio
    assert bob.ask(b"RSGN\n") == ann.read() == cy.read() == b"WIN 1\n"
    assert ann.ask(b"MOVE 8 6\n") == b"GRR 101 You are not in a match.\n"


@pytest.mark.parametrize("leave", [lambda c: c.send(b"QUIT\nCHAT x\n"), lambda c: c.disconnect()])
def test_a_player_who_leaves_loses(rig, trio, leave):
    ann, bob, cy = trio
    leave(ann)
    assert (ann.read(), ann.closed) == (b"", True)
    assert bob.read() == cy.read() == b"GONE 1 1 ann\nABRT ann has left.\nPOW?\nNAME 2 0 bob\n"
    (match,) = rig.read(history.search)
    assert (match.result.outcome.winner, match.rated) == (1, False)


def test_the_time_for_a_move(rig, trio):
    ann, bob, _ = trio
    rig.advance(599)
    ann.ask(b"MOVE 0 0\n")
    rig.advance(1)
    assert ann.read().startswith(b"ERR 999 You took too long over your move. Your last move was")
    assert ann.closed
    assert bob.read() == b"GONE 1 1 ann\nABRT ann took too long over a move.\nPOW?\nNAME 2 0 bob\n"


def test_names_and_who(rig, join):
    ann = join()
    bob = rig.connect("atom4")
    assert b"\nNAME 1 0 Guest-1\nNAME 2 0 Guest-2\nBDIM" in bob.ask(HELLO)
    assert ann.read() == b"CONN 2\n"
    assert ann.ask(b"NAME ann of  the club\n") == bob.read() == b"NAME 1 0 ann of the club\n"
    assert ann.ask(b"NAME ann of the club\n") == b"NAME 1 0 ann of the club\n"
    assert bob.ask(b"WHO?\n").endswith(b"NAME 1 0 ann of the club\nNAME 2 0 Guest-2\n")
    ann.disconnect()
    assert bob.read() == b"GONE 1 0 ann\n"
    assert bob.ask(b"NAME ann\n") == b"NAME 2 0 ann\n"


@pytest.mark.parametrize("nick", [b"", b"ann", b"D.E.E", b"househard", b"x" * 65, b"a\x7fb"])
def test_a_bad_nick_changes_nothing(rig, join, nick):
    rig.run(rig.hub.accounts.register("Dee", "secret"))
    ann = join(b"ann")
    bob = join(b"x" * 64, ann)
    error, *names = bob.ask(b"NAME %b\nWHO?\n" % nick).splitlines()
    assert (error[:8], names[1], ann.read()) == (b"GRR 201 ", b"NAME 2 0 " + b"x" * 64, b"")


def test_a_guest_is_not_given_a_nick_that_somebody_has_taken(rig, join):
    join(b"Guest-2")
    assert b"\nNAME 1 0 Guest-2\nNAME 2 0 Guest-3\n" in rig.connect("atom4").ask(HELLO)


def test_a_match_counts_for_those_who_began_it(rig, join):
    ann, guest = join(b"ann"), join()
    ann.send(b"PLAY\n")
    assert guest.ask(b"PLAY\nNAME bob\nRSGN\n").endswith(b"NAME 2 2 bob\nWIN 1\n")
    (match,) = rig.read(history.search)
    assert ([each.name for each in match.players], match.rated) == (["ann", "Guest-2"], False)


def test_chat_reaches_the_others_during_a_round_and_after_it(trio):
    ann, bob, cy = trio
    for _ in range(2):
        assert bob.ask(b"CHAT good  luck\nCHAT\n") == b""
        assert ann.read() == cy.read() == b"CHAT 2 2 bob good luck\n"
        assert cy.ask(b"CHAT caf\xe9\n") == b""
        assert ann.read() == bob.read() == b"CHAT 3 0 cy caf\xc3\xa9\n"
        ann.ask(b"RSGN\n")
        bob.read(), cy.read()


def test_a_long_line_is_cut_on_its_way_in_and_out(trio):
    ann, bob, _ = trio
    assert ann.ask(b"CHAT " + b"x" * 100_000 + b"\0MOVE 8 6\t") == FIRST_MOVE
    assert bob.read() == b"CHAT 1 1 ann " + b"x" * 1011 + b"\n" + FIRST_MOVE
    assert ann.ask(b"REQU".ljust(1024) + b"junk\n") == rows(y6=".r", y7="yp")


def test_a_move_is_stored_before_it_is_told(rig, trio):
    ann, bob, _ = trio
    rig.hold_writes()
    assert ann.ask(b"MOVE 8 6\nREQU\n") == bob.read() == b""
    rig.release_writes()
    assert ann.read() == FIRST_MOVE + rows(y6=".r", y7="yp")


def test_a_move_waits_for_the_store(rig, trio):
    ann, bob, _ = trio
    rig.break_store()
    assert ann.ask(b"MOVE 8 6\n") == bob.read() == b""
    rig.outage()
    assert ann.read() == FIRST_MOVE


def test_stopping_aborts_the_match(rig, trio):
    rig.stop()
    for client in trio:
        assert client.read().startswith(b"ABRT The server has broken the match off.\n")
        assert client.closed


def test_a_bug_is_an_internal_error(rig, join, log, monkeypatch):
    client = join()
    monkeypatch.setattr(rig.hub.accounts, "identify", None)
    assert client.ask(b"NAME ann\n") == b"ERR 911 The server has failed.\n"
    assert (client.closed, len(log.flush())) == (True, 1)


def test_the_time_for_the_handshake(rig, join):
    slow, idle = rig.connect("atom4"), join()
    rig.advance(120)
    assert slow.read() == GREETING + b"ERR 902 You took too long to log in.\n"
    rig.advance(100_000)
    assert (slow.closed, idle.closed) == (True, False)


def test_the_rate_of_chat(rig, trio):
    ann, bob, _ = trio
    assert ann.ask(b"CHAT hi\n" * 21) == b"GRR 802 You are chatting too fast.\n"
    rig.advance(1)
    ann.send(b"CHAT hi\n" * 6)
    assert bob.read() == b"CHAT 1 1 ann hi\n" * 25


def test_names_are_no_way_round_the_rate_of_chat(join):
    assert join().ask(b"NAME ann hi\n" * 21) == (
        b"NAME 1 0 ann hi\n" * 20 + b"GRR 201 You are changing your name too often.\n"
    )


def test_the_rate_of_commands(rig, join):
    client = join()
    assert client.ask(b"WATCH\n" * 1199) == b"PNUM W\n" * 999
    rig.advance(1.001)
    assert client.read() == b"PNUM W\n" * 200


@limits(unsent_output=2000)
def test_a_watcher_that_never_reads_is_closed(trio):
    ann, _, cy = trio
    cy.transport.producer.pauseProducing()
    cy.send(b"REQU\n" * 4)
    assert (cy.closed, ann.ask(b"MOVE 8 6\n")) == (True, b"GONE 3 0 cy\n" + FIRST_MOVE)


@limits(connections=2, connections_per_address=1)
def test_the_number_of_connections(rig):
    clients = [rig.connect("atom4", f"192.0.2.{n}") for n in (1, 1, 2, 3)]
    full = (b"ERR 903 The server is full.\n", True)
    assert [(each.read(), each.closed) for each in clients] == [(GREETING, False), full] * 2
