from gamehub.games.atom4 import State
from tests.games.atom4.protocol.dialogue import HELLO, REFERENCE


def connect(hub, nick):
    client = hub.connect("atom4")
    assert client.line() == b"ATOM4 SERV 2.1 2.0\n"
    client.send(HELLO + b"NAME %b\n" % nick)
    client.until(rb"^NAME \d+ 0 %b$" % nick)
    return client


def test_two_rounds_with_a_watcher(run_hub):
    hub = run_hub(atom4={"tables": 1})
    everybody = ann, bob, cy = [connect(hub, nick) for nick in (b"ann", b"bob", b"cy")]
    for client, number in zip(everybody, b"12W", strict=True):
        client.send(b"PLAY\n")
        assert client.until(rb"^PNUM (.)")[1][0] == number
    ann.send(b"MOVE 8 6\nRSGN\nNEXT\n")
    for client in everybody:
        client.until(rb"^WIN 2$")
    bob.send(b"NEXT\n")
    for move in REFERENCE[2]["moves"]:
        for client in everybody:
            assert client.until(rb"^TURN (.*)")[1] == "{player} {piece}".format(**move).encode()
        everybody[move["player"] - 1].send("MOVE {x} {y}\n".format(**move).encode())
    for client in everybody:
        client.until(rb"^DRAW ")
    bob.close()
    cy.until(rb"^GONE \d+ 2 bob$")
    assert cy.line() == b"POW?\n"


def test_a_house_bot_takes_the_other_seat_and_agrees_to_another_round(run_hub):
    ann = connect(run_hub(bots={"house_bot_after": 0, "house_bot_level": "easy"}), b"ann")
    ann.send(b"PLAY\n")
    ann.until(rb"^NAME \d+ 2 HouseEasy$")
    ann.until(rb"^TURN 1 r$")
    ann.send(b"RSGN\nNEXT\n")
    ann.until(rb"^TURN 2 y$")
    x, y = ann.until(rb"^BPOS (\d+) (\d+) y$").groups()
    assert (int(x), int(y)) in State.new(round=2).moves()
    ann.until(rb"^TURN 1 g$")
