"""``gamehub play`` processes against a real hub."""

import os
import pty
import re
import signal
import socket
from pathlib import Path

import pytest

from gamehub.games import thud
from tests.e2e.irc import II, NgIRCd
from tests.e2e.play import Play
from tests.e2e.process import PATIENCE, HubProcess
from tests.games.builtin import GAMES

EXAMPLE = f"{Path(__file__).parents[2]}/examples/bot.py:choose"


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    process = HubProcess(tmp_path_factory.mktemp("hub"), {}).start()
    yield process
    for each in process.sockets:
        each.close()
    process.stop()
    assert "Traceback" not in process.log.text, process.log.text


@pytest.fixture
def play():
    started = []

    def start(hub, game, *arguments, **options):
        port = hub if isinstance(hub, int) else hub.ports["ircd" if game == "thud" else game]
        started.append(Play(game, "--server", f"tcp:127.0.0.1:{port}", *arguments, **options))
        return started[-1]

    yield start
    for each in started:
        each.close()


@pytest.mark.parametrize("game", GAMES)
def test_the_example_bot_plays_another_process(hub, play, game):
    matches = ["--matches", "1" if game == "thud" else "2"]
    against = ["--against", "Bot1001"] if game == "thud" else []
    first = play(hub, game, "--bot", EXAMPLE, *matches, *against)
    second = play(hub, game, "--bot", "random", "--name", "Bot1001", *matches)
    won, lost, drawn = first.total()
    assert second.total() == (lost, won, drawn)
    assert won + lost + drawn == int(matches[1])
    first.out.wait_for(r"Match 1: (won|lost|drawn) against Bot1001(, \d+ to \d+)?\.\n")


def test_a_progress_bar_on_a_terminal_against_a_house_bot(hub, play):
    ours, theirs = pty.openpty()
    arguments = "--bot", "random", "--against", "HouseEasy"
    bot = play(hub, "connect4", *arguments, stdout=theirs, env=os.environ | {"TERM": "xterm"})
    screen = ""
    while "Total" not in screen:
        screen += os.read(ours, 65536).decode(errors="replace")
    assert bot.finish() == (0, "")
    os.close(ours)
    os.close(theirs)
    assert re.search(r"1/1.*\d:\d\d:\d\d", screen)


def test_a_person_types_moves(hub, play):
    person = play(hub, "connect4", "--name", "Ann", "--against", "Bob")
    person.type("z9\n" + "a1\n" * 4)
    bob = hub.connect("connect4")
    bob.send(b"CONNECT Bob 0\n")
    bob.until(b"CHALLENGE REQUEST Ann")
    bob.send(b"CHALLENGE CONFIRM Ann\n")
    for _ in range(3):
        bob.until(b"GAME MOVE Ann 0 0 Bob")
        bob.send(b"GAME MOVE 3 3\n")
    assert person.total() == (1, 0, 0)
    assert "Your move: z9\nThat is off the board." in person.out.text
    assert "Bob played d4.\n" in person.out.text


def test_a_refused_connection(play):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, error = play(deaf.getsockname()[1], "thud").finish()
    assert status == 1
    assert re.fullmatch(r"gamehub: cannot connect to \S+: .*refused.*\n", error)


def test_a_taken_name(hub, play):
    result = play(hub, "atom4", "--name", "HouseEasy", "--bot", "easy").finish()
    assert result[0] == 1
    assert re.fullmatch(r"gamehub: the name HouseEasy is taken.*\n", result[1])


def test_a_bot_that_fails(hub, play, tmp_path):
    (tmp_path / "bot.py").write_text("def go(state):\n    return {}['plan']\n")
    bot = play(hub, "othello", "--bot", f"{tmp_path}/bot.py:go", "--against", "HouseEasy")
    status, error = bot.finish()
    assert status == 1
    assert error.startswith("gamehub: the bot raised KeyError: 'plan'\n")
    assert 'bot.py", line 2, in go' in error
    assert ". . . o x . . .\n" in error


def test_a_bot_may_use_processes_of_its_own(hub, play, tmp_path):
    (tmp_path / "bot.py").write_text(
        "import time\nfrom multiprocessing import get_context\n"
        "def first(state):\n    return next(state.moves())\n"
        "def go(state):\n"
        "    for method in 'fork', 'spawn':\n"
        "        with get_context(method).Pool(1) as pool:\n"
        "            print(pool.apply(first, [state]))\n"
        "            pool.apply_async(time.sleep, [120])\n"
    )
    bot = play(hub, "othello", "--bot", f"{tmp_path}/bot.py:go", "--against", "HouseEasy")
    assert bot.finish()[1].startswith("gamehub: the bot's move None is illegal.")
    assert bot.out.whole().endswith("19\n19\n")


def test_a_bot_that_thinks_for_ever_misses_no_ping_and_can_be_interrupted(play, tmp_path):
    (tmp_path / "bot.py").write_text(
        "def go(state):\n    print('thinking', flush=True)\n    while True: pass\n"
    )
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(PATIENCE)
        bot = play(listener.getsockname()[1], "blokus", "--bot", f"{tmp_path}/bot.py:go")
        server, _ = listener.accept()
    with server, server.makefile("rb") as stream:
        server.settimeout(PATIENCE)
        server.sendall(
            b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmss1#'
            b'19~BEGIN:2#1#3##1"a1"b14~PIECE:1"m3"\x01\x01\x807~TURN:+#'
        )
        bot.out.wait_for("thinking")
        server.sendall(b"9~PING:now\n")
        assert stream.readline().endswith(b"9~PONG:now\n")
        bot.process.send_signal(signal.SIGINT)
        assert bot.finish() == (130, "\n")


def test_an_account_continues_thud_after_the_hub_is_killed(run_hub, play):
    hub = run_hub()
    assert hub.command("account", "add", "Ann", stdin="open sesame\n").returncode == 0
    arguments = "--name", "ann", "--login", "--against", "HouseEasy"
    person = play(hub, "thud", *arguments, env=os.environ | {"GAMEHUB_PASSWORD": "open sesame"})
    person.type("f1 f2\n")
    person.out.wait_for("HouseEasy played")
    hub.kill()
    hub.start()
    person.out.wait_for("You play the Dwarfs", count=2)
    person.type("f2 f1\nquit\n")
    assert person.finish() == (0, "")
    person.out.wait_for("Continuing match(.|\n)*You played f2 f1")


def test_a_guest_bot_on_an_ordinary_irc_server(run_hub, play):
    with NgIRCd() as ircd:
        bot = play(ircd.port, "thud", "--bot", "random", "--against", "HouseEasy")
        bot.out.wait_for("Waiting for GameServ")
        run_hub(thud={"server": ircd.server, "send_rate": 0})
        assert sum(bot.total()) == 1


def test_a_person_in_an_ordinary_irc_client_finishes_a_match_with_a_house_bot(hub, tmp_path):
    words = {b"RESIGNING": "offer", b"ACCEPTEDRESIGN": "accept", b"REJECTEDRESIGN": "decline"}
    with II(hub.ports["ircd"], b"Guest2000", tmp_path / "ii") as person:
        number = person.log_in().ask(b"CHALLENGE HouseEasy D", rb"PLAY (\d+)")[1]
        state, move = thud.State.new(), None
        while state.outcome is None:
            if state.turn == 1:
                news = person.expect(rb"MOVE \d+ . \d+ (.*)|(\w*RESIGN\w*)")
                move = words.get(news[2]) or thud.Move(*map(int, news[1].split()))
            elif move == "decline":
                move = next(state.board_moves())
                person.say(b"MOVE %b %b %d %d %d %d" % (number, state.side.encode(), *move))
            else:
                move, verb = (
                    ("accept", b"ACCEPTRESIGN") if state.offered_by else ("offer", b"RESIGN")
                )
                person.say(b"%b %b" % (verb, number))
            state = state.play(move)
        person.expect(
            b"MESSAGE Match %b is over: Guest2000 %d, HouseEasy %d" % (number, *state.scores)
        )
