import pytest

from gamehub.foundation.names import Kind
from gamehub.hub.players import Ability

DRAWN = """
    11 13 31 12 32 31 13 23 03 12 02 30 13 23 21 20 30 21 20 23 11 21 02 01 03 01 00 33 31 03 00 01
    22 30 20 20 22 13 12 02 10 03 31 21 01 33 23 33 00 22 22 10 12 00 32 11 33 32 10 30 11 02 10 32
"""


def play(pair, columns):
    """Make the moves, written as ``xy``, and return what both players heard of the last."""
    for number, (x, y) in enumerate(columns.split()):
        pair[number % 2].send(f"GAME MOVE {x} {y}\n".encode())
        heard = pair[0].read()
        assert heard == pair[1].read()
    return heard


def test_connect_comes_first_and_once(rig):
    client = rig.connect("connect4")
    assert client.read() == b""
    early = b"GAME READY\nGAME UNREADY\nGAME MOVE 0 2\nPLAYERS ALL\nLEADERBOARD ALL\n"
    assert client.ask(early) == b"ERROR 111\n" * 5
    assert client.ask(b"CONNECT stevejobs 01\n") == b"CONFIRM 012\n"
    assert client.ask(b"CONNECT hans\n") == b"ERROR 111\n"
    assert client.ask(b"CHAT USER stevejobs\n") == b"CHAT USER stevejobs 01 ONLINE\n"


@pytest.mark.parametrize("name", [b"hans", b"Carol", b"c_a_r_o_l", b"HouseHard"])
def test_after_a_taken_name_the_client_may_try_another(rig, join, name):
    join(b"hans")
    rig.run(rig.hub.accounts.register("Carol", "secret"))
    client = rig.connect("connect4")
    assert client.ask(b"CONNECT %b 012\n" % name) == b"ERROR 190\n"
    assert client.ask(b"CONNECT peter\nLEADERBOARD ALL\n") == b"CONFIRM 012\nERROR 020\n"


@pytest.mark.parametrize(
    "rest", [b"", b"x" * 65, b"a\x00b", b"john doe", b"bob 0 1", "a\u2003b".encode()]
)
def test_an_unusable_connect_is_bad_syntax(rig, rest):
    assert rig.connect("connect4").ask(b"CONNECT %b\n" % rest) == b"ERROR 011\n"


def test_latin_1_crlf_and_repeated_spaces_are_understood(join):
    assert join(b"  zo\xeb \r").ask(b"\n \r\n PLAYERS   ALL \r\n") == "PLAYERS ALL zoë\n".encode()


@pytest.mark.parametrize("line", [b"HELLO", b"game ready", b"GAME START a b", b"CONFIRM", b"\xff"])
def test_an_unknown_command(join, line):
    assert join(b"hans").ask(line + b"\nPLAYERS ALL\n") == b"ERROR 010\nPLAYERS ALL hans\n"


@pytest.mark.parametrize("line", [b"PLAYERS", b"PLAYERS all", b"GAME", b"GAME READY now"])
def test_a_known_command_with_wrong_arguments(join, line):
    assert join(b"hans").ask(line + b"\n") == b"ERROR 011\n"


def test_an_error_is_never_answered(rig, pair):
    errors = b"ERROR 010\nERROR\nERROR what is this\n"
    assert rig.connect("connect4").ask(errors) == pair[0].ask(errors) == b""


def test_players_are_filtered_by_what_they_declared(rig, join):
    rig.enter("connect4", "HouseEasy", kind=Kind.BOT)
    hans, *_ = map(join, [b"hans 20", b"peter 1", b"dirk 0127", b"jan"])
    assert hans.ask(b"PLAYERS ALL\n") == b"PLAYERS ALL hans peter dirk jan\n"
    assert hans.ask(b"PLAYERS 02\n") == b"PLAYERS 02 hans dirk\n"
    assert hans.ask(b"PLAYERS 70\nPLAYERS 9\n") == b"PLAYERS 70 dirk\nPLAYERS 9\n"


def test_a_browser_player_has_the_extensions_that_fit_it(rig, join):
    rig.enter("connect4", "odd name\n", Ability.CHAT, Kind.GUEST)
    assert join(b"hans").ask(b"PLAYERS 1\nPLAYERS 0\n") == b"PLAYERS 1 odd_name\nPLAYERS 0\n"


def test_ready_and_unready(join):
    hans, bob, peter = join(b"hans"), join(b"bob"), join(b"peter")
    assert hans.ask(b"GAME UNREADY\n") == b"ERROR 111\n"
    assert hans.ask(b"GAME READY\nGAME READY\n") == b"ERROR 111\n"
    assert hans.ask(b"GAME UNREADY\n") == bob.ask(b"GAME READY\n") == b""
    assert peter.ask(b"GAME READY\n") == bob.read() == b"GAME START bob peter\n"
    assert bob.ask(b"GAME READY\nGAME UNREADY\n") == b"ERROR 111\n" * 2
    assert hans.read() == b""


@pytest.mark.parametrize("line", [b"GAME READY", b"GAME UNREADY", b"CHALLENGE REQUEST hans"])
def test_a_command_that_crosses_the_start_is_answered_after_it(rig, join, line):
    bob, hans = join(b"bob 0"), join(b"hans")
    bob.send(b"GAME READY\n")
    rig.hold_writes()
    assert hans.ask(b"GAME READY\n") == bob.ask(line + b"\n") == b""
    rig.release_writes()
    assert bob.read() == b"GAME START bob hans\nERROR 111\n"


def test_a_won_match_leaves_neither_ready(pair):
    bob, hans = pair
    assert play(pair, "20") == b"GAME MOVE bob 2 0 hans\n"
    assert (
        play((hans, bob), "22 21 22 00 22 03 22") == b"GAME MOVE hans 2 2\nGAME END PLAYER hans\n"
    )
    assert bob.ask(b"GAME MOVE 1 1\nGAME UNREADY\n") == b"ERROR 120\nERROR 111\n"
    assert hans.ask(b"GAME READY\n") == b""
    assert bob.ask(b"GAME READY\n") == b"GAME START hans bob\n"


def test_a_draw(pair):
    assert play(pair, DRAWN) == b"GAME MOVE hans 3 2\nGAME END DRAW\n"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        *[(text, b"120") for text in ["0 0", "4 0", "0 -1"]],
        pytest.param("1 " + "9" * 5000, b"120", id="huge"),
        *[(text, b"011") for text in ["", "1", "1 1 1", "a b", "+1 1", "1 0_1", "\u0661 1"]],
    ],
)
def test_a_refused_move_may_be_tried_again(pair, arguments, code):
    bob, hans = pair
    play(pair, "00 00 00 00")
    assert bob.ask(f"GAME MOVE {arguments}\n".encode()) == b"ERROR %b\n" % code
    assert hans.ask(b"GAME MOVE 1 1\n") == b"ERROR 120\n"
    assert play(pair, "21") == b"GAME MOVE bob 2 1 hans\n"


def test_a_failing_store_is_an_internal_error(rig, pair, join):
    bob, hans = pair
    dirk, jan = join(b"dirk"), join(b"jan")
    rig.break_store()
    assert (bob.ask(b"GAME MOVE 0 2\n"), hans.read()) == (b"", b"")
    assert dirk.ask(b"GAME READY\n") == b""
    assert jan.ask(b"GAME READY\n") == dirk.read() == b"ERROR 000\n"
    rig.outage()
    assert bob.read() == hans.read() == b"GAME MOVE bob 0 2 hans\n"
    assert jan.ask(b"GAME READY\n") == b""
    assert dirk.ask(b"GAME READY\n") == b"GAME START jan dirk\n"


def test_disconnect_loses_the_match_and_is_the_last_command(pair):
    bob, hans = pair
    assert bob.ask(b"DISCONNECT\nPLAYERS ALL\n") == b""
    assert bob.closed
    assert hans.ask(b"PLAYERS ALL\n") == b"ERROR 110\nGAME END PLAYER hans\nPLAYERS ALL hans\n"


def test_nobody_is_paired_with_a_client_that_has_said_disconnect(join):
    bob, hans = join(b"bob"), join(b"hans")
    bob.send(b"GAME READY\n")
    bob.protocol.dataReceived(b"DISCONNECT\n")
    assert hans.ask(b"GAME READY\n") == b""


def test_hanging_up_loses_the_match_and_leaves_nothing_behind(rig, pair):
    bob, hans = pair
    hans.disconnect()
    assert bob.read() == b"ERROR 110\nGAME END PLAYER bob\n"
    bob.disconnect()
    assert bob.protocol.factory.declared == {}
    assert (list(rig.hub.lobbies["connect4"].players), rig.timers) == ([], [])


def test_a_resignation_is_told_as_leaving(rig, join):
    hans, visitor = join(b"hans"), rig.enter("connect4", "visitor")
    hans.send(b"GAME READY\n")
    rig.run(rig.hub.lobbies["connect4"].tables.queue(visitor))
    rig.run(visitor.rooms[0].resign(visitor))
    assert hans.read() == b"GAME START hans visitor\nERROR 110\nGAME END PLAYER hans\n"


def test_time_outs(rig, pair):
    bob, hans = pair
    silent = rig.connect("connect4")
    rig.advance(120)
    assert (silent.read(), silent.closed, bob.read()) == (b"ERROR 012\n", True, b"")
    rig.advance(480)
    assert (bob.read(), bob.closed) == (b"ERROR 012\n", True)
    assert (hans.read(), hans.closed) == (b"ERROR 110\nGAME END PLAYER hans\n", False)


def test_a_stop_claims_no_result(rig, pair):
    rig.stop()
    assert [(each.read(), each.closed) for each in pair] == [(b"ERROR 000\n", True)] * 2


def test_a_failure_of_the_rules_claims_no_result(pair, log, monkeypatch):
    bob, hans = pair
    monkeypatch.setattr("gamehub.games.connect4.rules.LINES_THROUGH", None)
    bob.send(b"GAME MOVE 0 0\n")
    assert (hans.read(), hans.closed, bob.closed) == (b"ERROR 000\n", True, True)
    assert len(log.flush()) == 1


@pytest.mark.parametrize("size", [1, 2, 7, 1000])
def test_the_splitting_of_the_bytes_makes_no_difference(rig, join, size):
    bob, client = join(b"bob"), rig.connect("connect4")
    bob.send(b"GAME READY\n")
    script = "CONNECT bob\r\nCONNECT zoë 2\n\nGAME READY\nLEADERBOARD ALL\nPLAYERS 2\r\n".encode()
    for start in range(0, len(script), size):
        client.send(script[start : start + size])
    assert client.read().decode() == (
        "ERROR 190\nCONFIRM 012\nGAME START bob zoë\nLEADERBOARD LIST\nPLAYERS 2 zoë\n"
    )
