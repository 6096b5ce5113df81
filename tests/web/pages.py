"""A browser without the browser: cookies, and the socket, over the harness's fake connections."""

import json
import struct
from http.cookies import SimpleCookie

from tests.web.client import ORIGIN, Answer, fetch, request

UPGRADE = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec_WebSocket_Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    "Sec_WebSocket_Version": 13,
}


def frame_head(length, first=0x81):
    """A client's frame up to its payload. A mask of zeroes changes nothing."""
    if length < 126:
        return struct.pack("!BB4x", first, 0x80 | length)
    if length < 65536:
        return struct.pack("!BBH4x", first, 0x80 | 126, length)
    return struct.pack("!BBQ4x", first, 0x80 | 127, length)


class Browser:
    def __init__(self, rig, address="127.0.0.1"):
        self.rig = rig
        self.address = address
        self.cookie = None
        self.name = self.post("start").json["name"]

    @property
    def headers(self):
        return {"Origin": ORIGIN, "Cookie": self.cookie}

    def post(self, action, headers=(), **form):
        headers = self.headers | dict(headers)
        body = json.dumps(form).encode()
        answer = fetch(self.rig, f"/session/{action}", "POST", body, self.address, **headers)
        for name, morsel in SimpleCookie(answer.headers["Set-Cookie"]).items():
            self.cookie, self.name = f"{name}={morsel.value}", answer.json["name"]
        return answer

    def knock(self, **headers):
        """Ask for a socket, and return the connection and the status."""
        client = self.rig.connect("web", self.address)
        headers = UPGRADE | self.headers | headers
        client.send(request("GET", "/socket", **headers))
        return client, Answer(client.transport.value().partition(b"\r\n")[0] + b"\r\n\r\n").status

    def open(self, **view):
        client, status = self.knock()
        assert status == 101
        tab = Tab(client)
        if view:
            tab.do("view", **view)
        return tab


class Tab:
    def __init__(self, client):
        self.client = client
        self._unread = client.read().partition(b"\r\n\r\n")[2]
        self._heard = []

    @property
    def heard(self):
        """The messages that have not been taken."""
        data, self._unread = self._unread + self.client.read(), b""
        while data:
            start = {126: 4, 127: 10}.get(data[1], 2)
            end = start + (int.from_bytes(data[2:start]) if start > 2 else data[1])
            if data[0] == 0x81:
                self._heard.append(json.loads(data[start:end]))
            data = data[end:]
        return self._heard

    def take(self, type):
        """Remove and return the messages of one type."""
        taken = [message for message in self.heard if message["type"] == type]
        self._heard = [message for message in self._heard if message["type"] != type]
        return taken

    def last(self, type):
        return self.take(type)[-1]

    def send(self, payload):
        self.client.send(frame_head(len(payload)) + payload)

    def do(self, command, **fields):
        """Send a command that must succeed, and return its answer or the id in that."""
        self.send(json.dumps({"do": command, **fields}).encode())
        assert self.take("refused") == []
        (done,) = self.take("done")
        return done.get("answer", done["id"])

    def refusal(self, command, **fields):
        self.send(json.dumps({"do": command, **fields}).encode())
        assert self.take("done") == []
        (refused,) = self.take("refused")
        return refused["text"]

    def close(self):
        self.client.disconnect()


def member(rig, name, address="127.0.0.1"):
    """Return a browser that has registered as ``name``."""
    browser = Browser(rig, address)
    assert browser.post("register", name=name, password="open sesame").status == 200
    return browser


def start_match(first, second, /, game="race", **terms):
    """Seat two browsers, and return the match's id and a tab of each that shows it."""
    tabs = [browser.open() for browser in (first, second)]
    match_id = tabs[0].do("open", game=game, **terms)
    tabs[1].do("join", game=game, table=match_id)
    for tab in tabs:
        tab.do("view", match=match_id)
    return match_id, *tabs
