"""HTTP over the harness's fake sockets."""

import json
from http.client import HTTPResponse
from io import BytesIO
from types import SimpleNamespace

HOST = "hub.test"
ORIGIN = f"http://{HOST}"


def request(method, path, body=b"", **headers):
    headers = {"Host": HOST, "Content_Length": len(body) or None} | headers
    lines = [f"{k.replace('_', '-')}: {v}\r\n" for k, v in headers.items() if v is not None]
    return f"{method} {path} HTTP/1.1\r\n{''.join(lines)}\r\n".encode("latin-1") + body


class Answer:
    def __init__(self, data, method="GET"):
        response = HTTPResponse(SimpleNamespace(makefile=lambda _: BytesIO(data)), method=method)
        response.begin()
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.body)


def fetch(rig, path, method="GET", body=b"", address="127.0.0.1", **headers):
    client = rig.connect("web", address)
    answer = Answer(client.ask(request(method, path, body, **headers)), method)
    client.disconnect()
    return answer
