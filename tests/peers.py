"""A user of each protocol for the state machine. It looks into the hub for what is worth saying.

The Blokus and ATOM-4 peers also keep the lists that a real client would, and check them.
"""

import json

from gamehub.games.atom4.protocol import messages as atom4
from gamehub.games.blokus import polyominoes
from gamehub.games.blokus.protocol import messages as blokus
from gamehub.store import history
from tests.games.atom4.protocol.dialogue import HELLO
from tests.games.blokus.protocol.dialogue import uncounted
from tests.web.bots import Bot
from tests.web.pages import Browser, frame_head


class Peer:
    """``script`` gives what it might say, and ``move`` how it would make a move."""

    component: str

    def __init__(self, rig, game, name):
        self.game, self.name = game, name
        self.turn_to(rig)

    def turn_to(self, rig):
        self.rig, self.lobby, self.client = rig, rig.hub.lobbies[self.game], None

    def __repr__(self):
        return self.name

    @property
    def connected(self):
        return self.client is not None and not (self.client.closed or self.client.protocol.closing)

    @property
    def player(self):
        return self.lobby.players.named(self.name)

    @property
    def others(self):
        return [each for each in self.lobby.players if each is not self.player]

    def connect(self):
        self.client = self.rig.connect(self.component)
        for line in self.login():
            self.send(line)

    def disconnect(self):
        if self.client:
            self.client.transport.lose()

    def encode(self, line):
        return line.encode() + b"\r\n"

    def send(self, line):
        """Deliver a line, and leave whatever follows from it undone."""
        self.client.protocol.dataReceived(self.encode(line))

    def check(self):
        self.client.read()


class Othello(Peer):
    component = "othello"

    def login(self):
        return ["HELLO~machine~CHAT~CHALLENGE~NAMEDQUEUES~RANK", f"LOGIN~{self.name}"]

    def script(self):
        verbs = ("CHALLENGE", "ACCEPT", "REJECT")
        personal = [f"{verb}~{each.name}" for verb in verbs for each in self.others]
        return [["QUEUE"], personal, ["QUEUE~club", "CHAT~hi", "LIST", "RANK", "MOVE~0"]]

    def move(self, room, move):
        return f"MOVE~{move}"


class ConnectFour(Peer):
    component = "connect4"

    def login(self):
        return [f"CONNECT {self.name} 012"]

    def script(self):
        verbs = ("REQUEST", "CONFIRM", "DENY")
        personal = [f"CHALLENGE {verb} {each.name}" for verb in verbs for each in self.others]
        rest = [
            "GAME UNREADY",
            "CHAT MESSAGE GAME hi",
            "PLAYERS ALL",
            "GAME MOVE 0 0",
            "DISCONNECT",
        ]
        return [["GAME READY"], personal, rest]

    def move(self, room, move):
        return "GAME MOVE {} {}".format(*move)


class Labelled(Peer):
    """Its name may change, or be somebody else's too."""

    @property
    def player(self):
        return self.client.protocol.player if self.connected else None


class Atom4(Labelled):
    component = "atom4"

    def login(self):
        self.people = {}
        return [HELLO.decode(), f"NAME {self.name}"]

    def script(self):
        rest = ["NAME other", "CHAT hi", "REQU", "MOVE 8 6", "QUIT"]
        return [["PLAY"], ["NEXT"], ["RSGN", "WATCH"], rest]

    def move(self, room, move):
        return "MOVE {} {}".format(*move)

    def check(self):
        for message in map(atom4.parse_server, self.client.read().splitlines()):
            match message:
                case atom4.Connected(key):
                    assert key not in self.people
                    self.people[key] = None
                case atom4.Name(key, number):
                    self.people[key] = number
                case atom4.Gone(key):
                    del self.people[key]
        if self.connected and (me := self.player):
            view = self.client.protocol.view
            assert self.people.keys() == {str(each.id) for each in view.people}
            assert all((self.people[str(p.id)] or 0) == view.number(p) for p in view.people)
            assert all(each.present or view.live or view.table for each in view.seats)
            assert all(view.room is room for room in me.rooms if room.live)
            seated = any(me in table.seats and not table.purpose for table in me.tables)
            assert view.room or (me in view.seats) == seated


class Blokus(Labelled):
    component = "blokus"

    def login(self):
        self.players, self.games, self.meeting = set(), {}, False
        return [blokus.CLIENT_MAGIC, blokus.Register(self.name.encode())]

    def encode(self, line):
        return blokus.encode(line)

    def script(self):
        if self.player is None:
            return [[blokus.Register(self.name.encode())]]
        return [
            [blokus.NewGame(False, seats, 1, b"") for seats in (2, 3, 4, 1)],
            [blokus.JoinOpen(key) for key in self.games],
            [blokus.Withdraw(key) for key in self.games],
            [blokus.Chat(key, b"hi") for key in (b"", *sorted(self.players))],
        ]

    def move(self, room, move):
        return blokus.Play(b"%d" % move.piece, polyominoes.reflections(move.transform), *move[2:])

    def check(self):
        for message in map(blokus.parse_server, uncounted(self.client.read())):
            match message:
                case blokus.YouAre():
                    self.players, self.games, self.meeting = set(), {}, True
                case blokus.PlayerListed(key):
                    assert self.meeting
                    assert key not in self.players
                    self.players.add(key)
                case blokus.PlayerUnlisted(key):
                    assert not any(key in seated for seated in self.games.values())
                    self.players.remove(key)
                case blokus.GameListed(key, players=seated):
                    assert self.players >= set(seated)
                    self.games[key] = seated
                case blokus.GameUnlisted(key):
                    del self.games[key]
                case blokus.Begin(players=seated):
                    assert self.players >= set(seated)
                    self.meeting = False
        # The lists lag behind the lobby while a start is being stored.
        starting = any(table.full for each in self.lobby.players for table in each.tables)
        if self.connected and self.meeting and not starting:
            assert self.games.keys() >= {b"%d" % t.id for t in self.lobby.tables if t.listed}
            listed = {int(key) for key in self.players if key.isdigit()}
            here = [each for each in self.lobby.players if not each.is_house_bot]
            assert listed <= {each.id for each in here}
            assert self.player.id in listed


class Thud(Peer):
    def __init__(self, rig, game, name):
        super().__init__(rig, game, name)
        rig.run(rig.hub.accounts.register(name, "secret"))

    def connect(self):
        self.client = self.rig.connect("ircd")
        self.client.send(f"NICK {self.name}\r\nJOIN #Thudgame\r\n".encode())
        self.send("IDENTIFY secret")

    def encode(self, line):
        return super().encode(f"PRIVMSG GameServ :{line}")

    def script(self):
        tables, rooms = (self.player.tables, self.player.rooms) if self.player else ((), ())
        answers = ["ACCEPTCHALLENGE {id} {name}", "ACCEPTCONTINUE {id} {name}"] * 2
        answers += ["REJECTCHALLENGE {name} {id}", "ACCEPTCHALLENGE {id} {name} D"]
        verbs = ("RESIGN", "ACCEPTRESIGN", "REJECTRESIGN", "POSTPONE")
        return [
            [f"CHALLENGE {each.name}" for each in self.others],
            [line.format(id=t.id, name=t.host.name) for t in tables for line in answers],
            [f"{verb} {room.id}" for room in rooms for verb in verbs],
        ]

    def move(self, room, move):
        if isinstance(move, str):
            return f"{'ACCEPTRESIGN' if room.state.offered_by is not None else 'RESIGN'} {room.id}"
        return "MOVE {} {} {} {} {} {}".format(room.id, room.state.side, *move)


class Web(Peer):
    def __init__(self, rig, game, name):
        self.browser = Browser(rig)
        super().__init__(rig, game, self.browser.name)

    def connect(self):
        self.browser.rig = self.rig
        self.client, status = self.browser.knock()
        if status == 101:
            self.send({"do": "view", "game": self.game})
        else:
            self.client.disconnect()

    def encode(self, command):
        payload = json.dumps({"game": self.game} | command).encode()
        return frame_head(len(payload)) + payload

    def send(self, command):
        if "match" in command and command["do"] not in ("resume", "concede"):
            super().send({"do": "view", "match": command["match"]})
        super().send(command)

    def script(self):
        tables, mine = list(self.lobby.tables), self.player.tables if self.player else ()
        matches = [match.id for match in self.rig.read(history.search, limit=3)]
        options = {"players": 3, "size": 1} if self.game == "blokus" else {}
        return [
            [{"do": "queue"}, {"do": "open", "options": options}, {"do": "say", "text": "hi"}],
            [{"do": "open", "private": True, "clock": "5+1"}, {"do": "view"}, {"do": "queue"}],
            [{"do": "challenge", "player": each.id} for each in self.others],
            [{"do": "join" if t.public else "accept", "table": t.id} for t in tables],
            [{"do": do, "table": t.id, "bot": "HouseEasy"} for do in _AT_TABLE for t in mine],
            [{"do": do, "match": each, "text": "hi"} for do in _IN_MATCH for each in matches],
        ]

    def move(self, room, move):
        return {"do": "move", "match": room.id, "move": room.game.encode_move(move)}


class Http(Peer):
    """Its ``client`` is its latest request, which it gives up when it makes the next."""

    def __init__(self, rig, game, name):
        self.bot = Bot(rig, name, game)
        super().__init__(rig, game, name)

    @property
    def connected(self):
        return self.client is not None

    def connect(self):
        self.send(("GET", f"/api/play/{self.game}?wait=5"))

    def send(self, request):
        self.disconnect()
        self.bot.rig = self.rig
        self.client = self.bot.send(*request)

    def script(self):
        path = f"/api/play/{self.game}"
        return [
            [("POST", path, {}), ("GET", f"{path}?wait=5")],
            [("POST", path, {"against": each.name}) for each in self.others],
            [("POST", path, {}), ("POST", path, {"clock": "5+1"}), ("DELETE", path)],
        ]

    def move(self, room, move):
        body = {"ply": len(room.steps), "move": room.game.encode_move(move)}
        return "POST", f"/api/matches/{room.id}/moves", body

    def check(self):
        assert not self.client.read().startswith(b"HTTP/1.1 500")


_AT_TABLE = ("withdraw", "fill")
_IN_MATCH = ("rematch", "resign", "resume", "concede", "talk")

NATIVES = {
    "othello": Othello,
    "connect4": ConnectFour,
    "atom4": Atom4,
    "blokus": Blokus,
    "thud": Thud,
}
