"""The house bots as Othello's and Connect Four's clients meet them."""

import re

import pytest


@pytest.fixture
def join(start_hub, processes):
    rig = start_hub(
        "othello", "connect4", "bots", othello={"reply_delay": 0}, bots={"house_bot_after": 5}
    )

    def join(game, login):
        client = rig.connect(game)
        client.ask(login)
        return client

    return join


def test_an_othello_client_challenges_one(join):
    alice = join("othello", b"HELLO~c~CHALLENGE~CHAT\nLOGIN~Alice\n")
    assert alice.ask(b"LIST\nWHISPER~HouseEasy~hi\n") == b"LIST~Alice\nCANNOTWHISPER~HouseEasy\n"
    assert alice.ask(b"CHALLENGE~HouseEasy\n") == b"NEWGAME~Alice~HouseEasy\n"
    assert alice.ask(b"MOVE~19\n") == b"MOVE~19\n"
    alice.rig.advance(1)
    assert alice.read() in (b"MOVE~18\n", b"MOVE~20\n", b"MOVE~34\n")


def test_one_stands_in_for_an_othello_client_and_is_ranked(join):
    alice = join("othello", b"HELLO~c\nLOGIN~Alice\nQUEUE\n")
    carol = join("othello", b"HELLO~c~RANK~NAMEDQUEUES\nLOGIN~Carol\nQUEUE~club\n")
    alice.rig.advance(5)
    assert (alice.read(), carol.read()) == (b"NEWGAME~Alice~HouseMedium\n", b"")
    alice.send(b"MOVE~19\n")
    alice.rig.advance(1)
    alice.disconnect()
    assert carol.ask(b"RANK\n") == b"RANK~HouseMedium~1605~Alice~1395\n"


def test_a_connect_four_client_challenges_one(join):
    bob = join("connect4", b"CONNECT bob 01\n")
    assert bob.ask(b"CHALLENGE REQUEST HouseEasy\n") == b"GAME START bob HouseEasy\n"
    assert bob.ask(b"PLAYERS 0\n") == b"PLAYERS 0 bob\n"
    assert bob.ask(b"CHAT USER HouseEasy\n") == b"CHAT USER HouseEasy 0 ONLINE\n"
    assert bob.ask(b"GAME MOVE 0 0\n") == b"GAME MOVE bob 0 0 HouseEasy\n"
    bob.rig.advance(1)
    assert re.fullmatch(rb"GAME MOVE HouseEasy [0-3] [0-3] bob\n", bob.read())


def test_one_stands_in_for_a_connect_four_client(join):
    bob = join("connect4", b"CONNECT bob\nGAME READY\n")
    bob.rig.advance(5)
    assert bob.read() == b"GAME START bob HouseMedium\n"
