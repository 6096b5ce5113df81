"""What a move costs when hundreds of browsers watch its match."""

import json
from contextlib import ExitStack, closing
from http.client import HTTPConnection

from benchmarks.servers import cpu_seconds, hub
from tests.e2e.crowd import Crowd
from tests.e2e.process import Socket

WATCHERS = 500
MATCHES = 10
MOVES = 55


class Watcher(Socket):
    """A guest's WebSocket, with just enough of that protocol."""

    def __init__(self, port):
        origin = f"http://127.0.0.1:{port}"
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("POST", "/session/start", headers={"Origin": origin})
            cookie = connection.getresponse().getheader("Set-Cookie").partition(";")[0]
        super().__init__(port)
        self.send(
            f"GET /socket HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nOrigin: {origin}\r\n"
            f"Cookie: {cookie}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            f"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: {'A' * 22}==\r\n\r\n".encode()
        )
        self.until(b"^\r\n")

    def watch(self, match):
        self.say(0x81, json.dumps({"do": "view", "match": match}).encode())
        self.wait_for(b"match")

    def say(self, head, payload):
        self.send(bytes([head, 0x80 | len(payload), 0, 0, 0, 0]) + payload)

    def wait_for(self, kind):
        while True:
            head, size = self.stream.read(2)
            payload = self.stream.read(size if size < 126 else int.from_bytes(self.stream.read(2)))
            if head == 0x89:
                self.say(0x8A, payload)
            elif b'"type":"%s"' % kind in payload:
                return


def measure(count):
    with hub() as server, Crowd(server.ports["othello"], 2) as crowd, ExitStack() as stack:
        audience = [
            stack.enter_context(closing(Watcher(server.ports["web"]))) for _ in range(count)
        ]
        crowd.queue()
        spent = 0
        for played in range(MATCHES):
            crowd.run(lambda played=played: crowd.moves > 60 * played)
            match = int(server.log.wait_for(r"match (\d+) started", played + 1)[1])
            for watcher in audience:
                watcher.watch(match)
            before = cpu_seconds(server)
            for _ in range(MOVES):
                crowd.play(1)
            spent += cpu_seconds(server) - before
            for watcher in audience:
                watcher.wait_for(b"step")
    return spent / (MATCHES * MOVES)


def watchers():
    """Watchers"""
    one, many = measure(1), measure(WATCHERS)
    yield "CPU a move, one match, one browser watching", f"{one * 1e3:.2f} ms"
    yield f"CPU a move, one match, {WATCHERS} browsers watching", f"{many * 1e3:.2f} ms"
    yield "  for each further watcher", f"{(many - one) / (WATCHERS - 1) * 1e6:.0f} µs"
