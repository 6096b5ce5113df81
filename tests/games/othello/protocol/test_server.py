import pytest

from gamehub import __version__
from gamehub.foundation.names import Kind
from gamehub.store import history
from gamehub.store.records import Status
from tests.games.othello.protocol.games import GAMES, WITH_PASSES

HELLO = b"HELLO~gamehub %b\n" % __version__.encode()
NO_COMMAND = b"ERROR~That is no command, or it has the wrong number of fields.\n"
STORE_FAILED = b"ERROR~The server cannot reach its records; try again.\n"


def test_the_handshake_goes_in_order(rig):
    client = rig.connect("othello")
    assert client.read() == b""
    assert client.ask(b"LOGIN~Alice\n") == b"ERROR~Say HELLO first.\n"
    assert client.ask(b"HELLO~Client by Alice\n") == HELLO
    assert client.ask(b"HELLO~Again\n") == b"ERROR~You have said HELLO already.\n"
    assert client.ask(b"LIST\nQUEUE\nMOVE~19\nRANK\n") == b"ERROR~Log in first.\n" * 4
    assert client.ask(b"LOGIN~Johnny Flodder\n") == b"LOGIN\n"
    assert client.ask(b"LOGIN~Johnny Flodder\n") == b"ERROR~You are logged in already.\n"
    assert client.ask(b"HELLO~Again\n") == b"ERROR~You have said HELLO already.\n"
    assert client.ask(b"LIST\n") == b"LIST~Johnny Flodder\n"


def test_hello_and_login_are_held_back_and_keep_their_order(start_hub):
    rig = start_hub("othello")
    client = rig.connect("othello")
    assert client.ask(b"HELLO~c\nLOGIN~Alice\nLIST\n") == b""
    rig.advance(0.09)
    assert client.read() == b""
    rig.advance(0.02)
    assert client.read() == HELLO
    rig.advance(0.1)
    assert client.read() == b"LOGIN\nLIST~Alice\n"


def test_a_taken_name_is_free_again_when_its_player_goes(rig, join):
    alice = join(b"Alice")
    other = rig.connect("othello")
    assert other.ask(b"HELLO~c\nLOGIN~Alice\n") == HELLO + b"ALREADYLOGGEDIN\n"
    assert join(b"alice").ask(b"LIST\n") == b"LIST~Alice~alice\n"
    alice.disconnect()
    assert other.ask(b"LOGIN~Alice\n") == b"LOGIN\n"


@pytest.mark.parametrize("name", [b"Carol", b"c.a.r.o.l", b"HouseEasy"])
def test_the_names_of_accounts_and_house_bots_are_taken(rig, name):
    rig.run(rig.hub.accounts.register("Carol", "secret"))
    client = rig.connect("othello")
    assert client.ask(b"HELLO~c\nLOGIN~%b\n" % name) == HELLO + b"ALREADYLOGGEDIN\n"


@pytest.mark.parametrize("name", [b"", b"  ", b"a\tb", b"a\rb", b"\x1b[2J", b"x" * 65, b"a~b"])
def test_an_unusable_name_is_refused_as_a_taken_one(rig, name):
    client = rig.connect("othello")
    client.ask(b"HELLO~c\n")
    assert client.ask(b"LOGIN~%b\n" % name) == b"ALREADYLOGGEDIN\n"
    assert client.ask(b"LOGIN~Alice\n") == b"LOGIN\n"


def test_latin_1_crlf_and_empty_lines_are_understood(join):
    assert join(b"Zo\xeb\r").ask(b"\n\r\nLIST\r\n") == "LIST~Zoë\n".encode()


@pytest.mark.parametrize("line", [b"HELLO", b"LOGIN", b"list", b"MOVE", b"NEWGAME"])
def test_a_bad_line_is_an_error_and_nothing_worse(join, line):
    assert join(b"Alice").ask(line + b"\nLIST\n") == NO_COMMAND + b"LIST~Alice\n"


def test_an_error_is_never_answered(rig, pair):
    errors = b"ERROR\nERROR~\nERROR~why~not\nERROR: what\n"
    assert rig.connect("othello").ask(errors) == b""
    assert pair[0].ask(errors) == b""


def test_the_list_has_browser_players_but_no_house_bot(rig, join):
    rig.enter("othello", "HouseEasy", kind=Kind.BOT)
    rig.enter("othello", "odd~name\nMOVE", kind=Kind.GUEST)
    rig.enter("connect4", "Elsewhere")
    assert join(b"Alice").ask(b"LIST\n") == b"LIST~odd-name MOVE~Alice\n"


def test_a_second_queue_leaves_the_queue(join):
    alice, bob, charlie = join(b"Alice"), join(b"Bob"), join(b"Charlie")
    assert alice.ask(b"QUEUE\nQUEUE\n") == bob.ask(b"QUEUE\n") == b""
    assert charlie.ask(b"QUEUE\n") == bob.read() == b"NEWGAME~Bob~Charlie\n"
    assert alice.read() == b""


def test_during_a_match_list_works_and_queue_does_not(pair):
    alice, _ = pair
    assert alice.ask(b"LIST\nQUEUE\n") == b"LIST~Alice~Bob\nERROR~You are already playing.\n"


@pytest.mark.parametrize("game", GAMES, ids=lambda game: f"{game['seed']}-{game['winner']}")
def test_a_whole_match(pair, game):
    alice, bob = pair
    *moves, last = game["moves"]
    for number, square in enumerate(moves):
        line = b"MOVE~%d\n" % square
        pair[number % 2].send(line)
        assert alice.read() == bob.read() == line
    pair[len(moves) % 2].send(b"MOVE~%d\n" % last)
    endings = {"black": b"GAMEOVER~VICTORY~Alice\n", "white": b"GAMEOVER~VICTORY~Bob\n"}
    ending = endings.get(game["winner"], b"GAMEOVER~DRAW\n")
    assert alice.read() == bob.read() == b"MOVE~%d\n" % last + ending

    assert alice.ask(b"MOVE~64\n") == b"ERROR~You are not in a match.\n"
    assert bob.ask(b"QUEUE\n") == b""
    assert alice.ask(b"QUEUE\n") == bob.read() == b"NEWGAME~Bob~Alice\n"


def test_the_reference_games_have_every_ending():
    assert {game["winner"] for game in GAMES} == {"black", "white", "draw"}
    assert 64 in WITH_PASSES["moves"]


@pytest.mark.parametrize(
    ("square", "why"),
    [
        ("27", b"That square is taken."),
        ("0", b"A move must outflank at least one opposing disc."),
        ("64", b"You may pass only when you have no other move."),
        ("65", b"The squares are 0 to 63, and 64 is a pass."),
        ("-19", b"The squares are 0 to 63, and 64 is a pass."),
        pytest.param("9" * 5000, b"The squares are 0 to 63, and 64 is a pass.", id="huge"),
        *[
            (text, b"A number is written with the digits 0 to 9.")
            for text in ["", "D3", "+19", "1_9", " 19", "19.0", "\u0661\u0669"]
        ],
    ],
)
def test_an_illegal_move_changes_nothing(pair, square, why):
    alice, bob = pair
    assert alice.ask(f"MOVE~{square}\n".encode()) == b"ERROR~%b\n" % why
    assert bob.ask(b"MOVE~19\n") == b"ERROR~It is not your turn.\n"
    assert alice.ask(b"MOVE~019\n") == bob.read() == b"MOVE~19\n"


def test_a_move_is_told_once_it_is_stored_and_later_commands_wait(rig, pair):
    alice, bob = pair
    rig.hold_writes()
    assert alice.ask(b"MOVE~19\nLIST\n") == bob.read() == b""
    rig.release_writes()
    assert alice.read() == b"MOVE~19\nLIST~Alice~Bob\n"
    assert bob.read() == b"MOVE~19\n"


def test_a_move_waits_for_the_store(rig, pair):
    alice, bob = pair
    rig.break_store()
    assert alice.ask(b"MOVE~19\n") == b""
    rig.outage()
    assert alice.read() == bob.read() == b"MOVE~19\n"


def test_a_long_outage_breaks_the_match_off_and_nobody_loses(rig, pair):
    alice, bob = pair
    rig.break_store()
    alice.send(b"MOVE~19\n")
    rig.outage(31)
    assert alice.read() == bob.read() == b"ERROR~The server has broken the match off.\n"
    assert [match.status for match in rig.read(history.search)] == [Status.INTERRUPTED]


def test_both_hear_of_a_start_that_cannot_be_stored(rig, join):
    alice, bob = join(b"Alice"), join(b"Bob")
    alice.send(b"QUEUE\n")
    rig.break_store()
    assert bob.ask(b"QUEUE\n") == alice.read() == b"ERROR~Your match could not be started.\n"
    rig.heal_store()
    assert bob.ask(b"QUEUE\n") == b""
    assert alice.ask(b"QUEUE\n") == b"NEWGAME~Bob~Alice\n"


def test_a_queue_that_crosses_the_start_is_answered_after_it(rig, join):
    alice, bob = join(b"Alice"), join(b"Bob")
    alice.send(b"QUEUE\n")
    rig.hold_writes()
    assert bob.ask(b"QUEUE\n") == alice.ask(b"QUEUE\n") == b""
    rig.release_writes()
    assert alice.read() == b"NEWGAME~Alice~Bob\nERROR~You are already playing.\n"


def test_leaving_loses_the_match_and_leaves_nothing_behind(rig, pair):
    alice, bob = pair
    alice.disconnect()
    assert bob.read() == b"GAMEOVER~DISCONNECT~Bob\n"
    bob.send(b"QUEUE\n")
    bob.disconnect()
    lobby = rig.hub.lobbies["othello"]
    assert (list(lobby.players), list(lobby.tables), len(rig.hub.rooms)) == ([], [], 0)
    assert rig.timers == []


def test_a_slow_mover_is_disconnected(rig, pair):
    alice, bob = pair
    rig.advance(600)
    assert alice.read() == b"ERROR~You took too long over your move.\n"
    assert bob.read() == b"GAMEOVER~DISCONNECT~Bob\n"
    assert (alice.closed, bob.closed) == (True, False)


def test_a_resignation_is_told_as_a_disconnection(rig, join):
    alice, visitor = join(b"Alice"), rig.enter("othello", "Visitor")
    rig.run(rig.hub.lobbies["othello"].tables.queue(visitor))
    assert alice.ask(b"QUEUE\n") == b"NEWGAME~Visitor~Alice\n"
    (room,) = visitor.rooms
    rig.run(room.play(visitor, 19))
    rig.run(room.resign(visitor))
    assert alice.read() == b"MOVE~19\nGAMEOVER~DISCONNECT~Alice\n"


def test_a_stop_claims_no_result(rig, pair):
    alice, bob = pair
    rig.stop()
    assert alice.read() == bob.read() == b"ERROR~The server has broken the match off.\n"
    assert (alice.closed, bob.closed) == (True, True)


def test_a_failure_of_the_rules_claims_no_result(rig, pair, log, monkeypatch):
    alice, bob = pair
    monkeypatch.setattr("gamehub.games.othello.rules.flips", None)
    broken_off = b"ERROR~The server has broken the match off.\n"
    assert alice.ask(b"MOVE~19\n") == broken_off
    assert bob.read() == broken_off
    assert (alice.closed, bob.closed) == (True, True)
    assert [match.status for match in rig.read(history.search)] == [Status.INTERRUPTED]
    assert len(log.flush()) == 1


@pytest.mark.parametrize("size", [1, 2, 7, 1000])
def test_the_splitting_of_the_bytes_makes_no_difference(start_hub, size):
    rig = start_hub("othello")
    visitor = rig.enter("othello", "Visitor")
    client = rig.connect("othello")
    script = "HELLO~c\r\nLOGIN~Visitor\nLOGIN~Zoë\n\nMOVE~19\nQUEUE\nLIST\r\n".encode()
    for start in range(0, len(script), size):
        client.send(script[start : start + size])
    rig.advance(1)
    rig.run(rig.hub.lobbies["othello"].tables.queue(visitor))
    assert client.read().decode() == (
        f"{HELLO.decode()}ALREADYLOGGEDIN\nLOGIN\nERROR~You are not in a match.\n"
        "LIST~Visitor~Zoë\nNEWGAME~Zoë~Visitor\n"
    )
