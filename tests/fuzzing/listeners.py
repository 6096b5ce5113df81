"""Fuzz targets for a whole hub in memory, on the harness's fake sockets.

An input is a script, whose steps are separated by ``||``. A step's first byte says what it does:

a, b, c   that client sends the rest; ``$T`` is the newest table or match, ``$P`` the newest player
w         a browser sends the rest on its socket
A, B, C, W   that one hangs up
m         each match gets a legal move
t         time passes
h         the disk stalls, or catches up
x         the disk fills, or has room again

Nothing may be logged as a failure, a client must be able to read all that it is sent, and once
everybody has gone nothing may be left.
"""

import re
import tempfile

from argon2 import PasswordHasher, profiles
from sqlalchemy import func, select
from twisted.logger import globalLogPublisher

from gamehub.hub import accounts
from gamehub.hub.events import Closure
from gamehub.store import schema
from tests.fuzzing.parsers import Documents, Target
from tests.harness import Rig
from tests.web.client import ORIGIN, fetch, request

SEPARATOR = b"||"
_PATIENCE = 5
_NEWEST_BY_DAY = select(func.max(schema.day_tables.c.id).label("id"))
_SETTINGS = {
    "limits": {"login_timeout": _PATIENCE, "move_timeout": _PATIENCE, "day_matches": 20},
    "web": {"grace": 1},
    "othello": {"reply_delay": 0},
}


class Door:
    """How the clients of one listener connect and speak."""

    def __init__(self, component, wrap=bytes, read=lambda client, data: None):
        self.component, self.wrap, self.read = component, wrap, read

    def open(self, rig, letter):
        return rig.connect(self.component)


class SocketDoor(Door):
    """A page's socket. Each letter is one guest, who comes back in every script."""

    def __init__(self):
        super().__init__("web", self._frame)
        self._cookies = {}

    def open(self, rig, letter):
        if (rig, letter) not in self._cookies:
            answer = fetch(rig, "/session/start", "POST", Origin=ORIGIN)
            self._cookies[rig, letter] = answer.headers["Set-Cookie"].partition(";")[0]
        client = rig.connect("web")
        upgrade = request(
            "GET",
            "/socket",
            Origin=ORIGIN,
            Cookie=self._cookies[rig, letter],
            Upgrade="websocket",
            Connection="Upgrade",
            Sec_WebSocket_Key="A" * 22 + "==",
            Sec_WebSocket_Version=13,
        )
        assert client.ask(upgrade).startswith(b"HTTP/1.1 101")
        return client

    def _frame(self, payload):
        size = len(payload)
        length = bytes([0x80 | size]) if size < 126 else b"\xfe" + size.to_bytes(2)
        return b"\x81" + length + bytes(4) + payload


class BearerDoor(Door):
    """Playing over HTTP, with an account for each letter. A step is a method, a path and a body."""

    def __init__(self):
        super().__init__("web", read=self._read)
        self._tokens = {}

    def open(self, rig, letter):
        if (rig, letter) not in self._tokens:
            account = rig.run(rig.hub.accounts.register(f"bot_{letter.decode()}", "password"))
            self._tokens[rig, letter] = rig.run(rig.hub.accounts.add_token(account.identity))[1]
        client, bearer = rig.connect("web"), f"Bearer {self._tokens[rig, letter]}"
        send = client.send

        def send_request(step):
            method, path, body = [*step.split(b" ", 2), b"", b""][:3]
            send(
                request(*(e.decode("latin-1") for e in (method, path)), body, Authorization=bearer)
            )

        client.send = send_request
        return client

    def _read(self, client, data):
        assert b"HTTP/1.1 500" not in data


class Scripts(Target):
    def __init__(self, door, scripts, components=(), sections=()):
        self.seeds = [SEPARATOR.join(script) for script in scripts]
        self._steps = sorted({step for script in scripts for step in script})
        self._doors = {b"a": door, b"b": door, b"c": door, b"w": SocketDoor()}
        self._failures = []
        self._folder = tempfile.TemporaryDirectory(prefix="gamehub-fuzz-")
        self._hasher = accounts.HASHER
        accounts.HASHER = PasswordHasher.from_parameters(profiles.CHEAPEST)
        globalLogPublisher.addObserver(self._observe)
        names = {"web", door.component, *components}
        settings = {name: table for name, table in _SETTINGS.items() if name in {"limits", *names}}
        settings.update(sections)
        self.rig = Rig(f"sqlite:///{self._folder.name}/hub.db", names, settings)
        for letter in self._doors:
            self._doors[letter].open(self.rig, letter).disconnect()
        self._newest = 0
        self._full = False

    def close(self):
        self.rig.stop()
        globalLogPublisher.removeObserver(self._observe)
        accounts.HASHER = self._hasher
        self._folder.cleanup()

    def _observe(self, event):
        if "log_failure" in event:
            self._failures.append(event["log_failure"])

    def check(self, data):
        rig, hub, clients = self.rig, self.rig.hub, {}
        self._full = False
        for step in data.split(SEPARATOR):
            self._take(step[:1], step[1:], clients)
        rig.heal_store()
        rig.release_writes()
        for letter in list(clients):
            self._hang_up(letter, clients)
        rig.advance(_PATIENCE + 1)
        for lobby in hub.lobbies:
            # A private table would wait a day for its host.
            for table in [each for each in lobby.tables if each.key and not each.players]:
                lobby.tables.close(table, Closure.LEFT)
        self.raise_any_failure()
        assert (hub.admission.connections, len(hub.rooms)) == (0, 0)
        assert [each for lobby in hub.lobbies for each in (*lobby.players, *lobby.tables)] == []

    def raise_any_failure(self):
        if self._failures:
            self._failures.pop(0).raiseException()

    def _take(self, letter, rest, clients):
        rig = self.rig
        rooms = [room for lobby in rig.hub.lobbies for room in rig.hub.rooms.of(lobby.game.name)]
        if door := self._doors.get(letter):
            if letter in clients and clients[letter].closed:
                self._hang_up(letter, clients)
            if letter not in clients:
                clients[letter] = door.open(rig, letter)
            clients[letter].send(door.wrap(self._fill_in(rest, rooms)))
        elif letter.lower() in clients:
            self._hang_up(letter.lower(), clients)
        elif letter == b"m":
            for room in rooms:
                rig.begin(room.play(room.seats[room.state.turn], next(room.state.moves())))
        elif letter == b"t":
            rig.advance(_PATIENCE / 2)
        elif letter == b"h" and rig.hub.getServiceNamed("writer").held:
            rig.release_writes()
        elif letter == b"h":
            rig.hold_writes()
        elif letter == b"x":
            self._full = not self._full
            (rig.break_store if self._full else rig.heal_store)()

    def _fill_in(self, data, rooms):
        lobbies = self.rig.hub.lobbies
        places = [*rooms, *(table for lobby in lobbies for table in lobby.tables)]
        by_day = self.rig.read(lambda connection: list(connection.execute(_NEWEST_BY_DAY)))
        self._newest = max([self._newest, *(each.id or 0 for each in (*places, *by_day))])
        player = max((each.id for lobby in lobbies for each in lobby.players), default=0)
        return data.replace(b"$T", b"%d" % self._newest).replace(b"$P", b"%d" % player)

    def _hang_up(self, letter, clients):
        client = clients.pop(letter)
        self._doors[letter].read(client, client.read())
        client.disconnect()

    def mutate(self, data, chance, scramble):
        # A script is slow to run, so each run tries several changes.
        for _ in range(chance.randint(1, 8)):
            data = self._change_a_step(data.split(SEPARATOR), chance, scramble)
        return data

    def _change_a_step(self, steps, chance, scramble):
        at = chance.randrange(len(steps))
        letter, rest = steps[at][:1], steps[at][1:]
        match chance.randrange(9):
            case 0:
                del steps[at]
            case 1 | 2 | 3:
                steps.insert(at + 1, chance.choice(self._steps))
            case 4:
                steps.insert(at + 1, chance.choice(b"A B C W m t h x".split()))
            case 5:
                steps.insert(chance.randrange(len(steps)), steps[at])
            case 6 if letter in b"abc":
                steps[at] = bytes([chance.choice(b"abc")]) + rest
            case _ if rest.startswith(b"{"):
                varied = Documents().mutate(re.sub(rb"(\$[TP])", rb'"\1"', rest), chance, scramble)
                steps[at] = letter + re.sub(rb'"(\$[TP])"', rb"\1", varied)
            case _:
                steps[at] = letter + scramble(rest)
        return SEPARATOR.join(steps)
