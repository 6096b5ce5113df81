"""Clients that misbehave in every way on one listener of a test's own hub, while a crowd plays."""

import socket
from contextlib import ExitStack, suppress
from itertools import count

PATIENCE = 60
# Tight enough that each limit is reached in a moment.
LIMITS = {"unsent_output": 100_000, "command_burst": 100_000, "connections": 60}
MAGIC = b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmsc1#'

DIALECTS = {
    "othello": (b"HELLO~pest~CHAT\nLOGIN~pest%04d\n", b"LIST\nCHAT~hi\n", b"x"),
    "connect4": (b"CONNECT pest%04d 1\n", b"PLAYERS ALL\nCHAT MESSAGE GLOBAL hi\n", b"x"),
    "atom4": (b"ATOM4 CLNT 2.1 2.0\nNAME pest%04d\n", b"WHO?\nBRD?\nCHAT hi\n", None),
    "blokus": (MAGIC + b'14~REG:8"pest%04d', b"2005~PING:" + b"x" * 2000, b"9"),
    "ircd": (b"NICK pest%04d\r\nUSER p 0 * :p\r\n", b"MOTD\r\nPING :" + b"x" * 400 + b"\r\n", None),
    "web": (
        b"GET /?%d HTTP/1.1\r\nHost: x\r\n\r\n",
        b"GET /static/boards/boards.css HTTP/1.1\r\nHost: x\r\n\r\n",
        b"x",
    ),
}
"""For each listener: a login, commands that are answered, and what an endless line is made of,
unless that protocol cuts a line short and reads on."""

_numbers = count()


def pester(hub, listener, crowd):
    """Return when the hub has thrown every pest off. The crowd has then played between each."""
    login, commands, filler = DIALECTS[listener]

    def connect():
        pest = stack.enter_context(socket.socket())
        pest.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        pest.settimeout(PATIENCE)
        pest.connect(("127.0.0.1", hub.ports[listener]))
        return pest

    with ExitStack() as stack:
        deaf = connect()
        deaf.sendall(login % next(_numbers))
        # HTTP answers no more requests for a minute before it hangs up.
        flood(deaf, commands, crowd, or_stalls=listener == "web")
        deaf.close()

        if filler:
            flood(connect(), filler, crowd)
        else:
            endless = connect()
            endless.sendall(login % next(_numbers) + b"x" * 8_000_000)
            hang_up(endless)

        mob = [connect() for _ in range(LIMITS["connections"])]
        wait_until_closed(mob[-1])
        crowd.play(20)
        for pest in mob:
            hang_up(pest)


def hang_up(pest):
    with suppress(OSError):
        pest.shutdown(socket.SHUT_WR)
    wait_until_closed(pest)


def wait_until_closed(pest):
    with suppress(ConnectionError):
        while pest.recv(4096):
            pass


def flood(pest, data, crowd, or_stalls=False):
    """Send, and never read, until the hub hangs up, or if that will do, stops reading."""
    chunk, unsent = data * (20_000 // len(data)), b""
    pest.setblocking(False)
    for _ in range(20_000):
        try:
            unsent = unsent or chunk
            unsent = unsent[pest.send(unsent) :]
        except BlockingIOError:
            if or_stalls:
                return
        except ConnectionError:
            return
        crowd.play(1)
    raise AssertionError("the hub put up with it")
