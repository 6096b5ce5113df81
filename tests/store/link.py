"""The network between a hub and PostgreSQL, for a test to break."""

import select
import socket
import threading
from contextlib import suppress

from sqlalchemy import make_url


class Link:
    """Relays loopback connections to the server of ``url``. A hub connects to `Link.url`."""

    def __init__(self, url):
        self.lose = None
        """What breaks the next commit's connection: the loss of its "request" or its "answer"."""
        self._up = True
        self._sockets = []
        self._server = make_url(url)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = self._server.set(port=self._listener.getsockname()[1]).render_as_string(False)
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self._up = False
        while self._sockets:
            with suppress(OSError):
                self._sockets.pop().shutdown(socket.SHUT_RDWR)

    def mend(self):
        self._up = True

    def close(self):
        self.cut()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                hub, _ = self._listener.accept()
                threading.Thread(target=self._relay, args=(hub,), daemon=True).start()

    def _relay(self, hub):
        address = (self._server.host, self._server.port)
        with suppress(OSError), hub, socket.create_connection(address) as server:
            self._sockets.append(hub)
            for each in (hub, server):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while self._up:
                source = select.select([hub, server], [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                if source is hub and b"COMMIT\0" in data and self.lose:
                    lost, self.lose = self.lose, None
                    if lost == "answer":
                        server.sendall(data)
                    return
                (server if source is hub else hub).sendall(data)
