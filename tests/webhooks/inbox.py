"""A webhook's receiver on loopback, in threads of its own."""

import socket
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from queue import Queue
from typing import Any, NamedTuple

from tests.e2e.process import PATIENCE


class Post(NamedTuple):
    path: str
    headers: Any
    body: bytes


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        answer = self.server.answer
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.posts.put(Post(self.path, self.headers, body))
        self.wfile.write(answer)
        try:
            self.rfile.read()
        except OSError:
            pass
        finally:
            self.server.hang_ups.put(None)


class Inbox(ThreadingHTTPServer):
    """Gives each POST the bytes of ``answer``, and leaves the hanging up to the hub."""

    OK = b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok"

    def __init__(self, certificate=None, host="127.0.0.1"):
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, 0), _Handler)
        self.answer = self.OK
        self.posts = Queue()
        self.hang_ups = Queue()
        self.url = f"http{'s' if certificate else ''}://127.0.0.1:{self.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            certificate.configure_cert(context)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def take(self):
        return self.posts.get(timeout=PATIENCE)

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()
