"""Playing over HTTP with a real hub. It does little work of its own, for the benchmarks' sake."""

import json
import socket

from gamehub.store import accounts, tokens
from gamehub.store.backends import make_database
from tests.e2e.process import PATIENCE


def make_tokens(hub, names):
    """Give each name an account and a token, beside a running hub, without hashing a password."""
    database = make_database(f"sqlite:///{hub.folder}/gamehub.db")
    try:
        with database.writing() as connection:
            made = [accounts.add(connection, name, "none", 0).identity for name in names]
            return [tokens.add(connection, identity, 0)[1] for identity in made]
    finally:
        database.close()


class Caller:
    """One connection, which is kept alive."""

    def __init__(self, hub, token):
        self.socket = socket.create_connection(("127.0.0.1", hub.ports["web"]), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._head = f"HTTP/1.1\r\nHost: hub\r\nAuthorization: Bearer {token}\r\nContent-Length:"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def send(self, method, path, body=None):
        text = "" if body is None else json.dumps(body)
        self.socket.sendall(f"{method} {path} {self._head} {len(text)}\r\n\r\n{text}".encode())

    def receive(self, decode=json.loads):
        """Return the status and the JSON of the next answer."""
        data = b""
        while True:
            if not (more := self.socket.recv(1 << 20)):
                raise ConnectionResetError
            data += more
            head, whole, body = data.partition(b"\r\n\r\n")
            if whole and len(body) == int(head.partition(b"Content-Length: ")[2].split()[0]):
                return int(head[9:12]), decode(body)

    def ask(self, method, path, body=None):
        self.send(method, path, body)
        return self.receive()
