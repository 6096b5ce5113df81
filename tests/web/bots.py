"""A program that plays over HTTP, on the harness's fake connections."""

import json

from tests.web.client import Answer, request


class Bot:
    def __init__(self, rig, name, game="race", token=None):
        self.rig, self.name, self.game, self.token = rig, name, game, token
        if token is not None:
            return
        accounts = rig.hub.accounts
        self.identity = rig.run(accounts.register(name, "a password")).identity
        self.record, self.token = rig.run(accounts.add_token(self.identity))

    def send(self, method, path, body=None):
        """Make a request on a new connection, and return that."""
        data = (
            body if isinstance(body, bytes) else b"" if body is None else json.dumps(body).encode()
        )
        client = self.rig.connect("web")
        client.send(request(method, path, data, Authorization=f"Bearer {self.token}"))
        return client

    def ask(self, method, path, body=None):
        client = self.send(method, path, body)
        answer = Answer(client.read())
        client.disconnect()
        return answer

    def look(self, **wanted):
        return self.ask("POST", f"/api/play/{self.game}", wanted)

    def move(self, match, ply, move):
        return self.ask("POST", f"/api/matches/{match}/moves", {"ply": ply, "move": move})

    def stop(self, query=""):
        return self.ask("DELETE", f"/api/play/{self.game}{query}")

    def wait(self, seconds=60):
        return self.send("GET", f"/api/play/{self.game}?wait={seconds}")

    @property
    def situation(self):
        answer = self.ask("GET", f"/api/play/{self.game}")
        assert answer.status == 200, answer.json
        return answer.json

    def sees(self, *keys):
        situation = self.situation
        return tuple(situation[key] for key in keys)

    @property
    def status(self):
        return self.situation["status"]


def pair(first, second, **wanted):
    """Start a match, and return its id."""
    assert first.look(**wanted).json["status"] == "waiting"
    return second.look(**wanted).json["match"]


def heard(client):
    """Return the JSON that a waiting request has been answered, or None."""
    data = client.read()
    return Answer(data).json if data else None
