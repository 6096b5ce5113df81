"""Users of the embedded IRC server, who see only what GameServ says to them."""

import base64
import bz2
import json
import re
from pathlib import Path

_REFERENCE = Path(__file__).parents[2] / "reference/thud.jsonl"
TO_THE_LAST_DWARF = json.loads(_REFERENCE.read_text().splitlines()[0])["moves"]


def scored(half):
    """Yield each reference move as its side, its four coordinates and the mover's new score."""
    scores = {"D": 0, "T": 0}
    for move in half:
        side = move["side"]
        scores[side] += len(move["captured"]) * (4 if side == "D" else 1)
        yield side.encode(), "{x1} {y1} {x2} {y2}".format(**move).encode(), scores[side]


def unpacked(lines):
    """Return the bytes that some DATA lines carry, having checked their numbering."""
    words = [line.split(b" ") for line in lines]
    assert [(each[0], int(each[3]), int(each[4])) for each in words] == [
        (b"DATA", number, len(lines)) for number in range(1, len(lines) + 1)
    ]
    return bz2.decompress(base64.b64decode(b"".join(each[5] for each in words), validate=True))


class User:
    def __init__(self, rig, nick, address="127.0.0.1"):
        self.client = rig.connect("ircd", address)
        self.nick = nick
        assert b" 001 %b " % nick in self.client.ask(b"NICK %b\r\n" % nick)

    def join(self):
        self.client.ask(b"JOIN #Thudgame\r\n")
        return self

    def register(self):
        assert self.ask(b"REGISTER secret")[-1] == b"GOODNAME " + self.nick
        return self

    def identify(self):
        assert self.ask(b"IDENTIFY secret") == [b"GOODNAME " + self.nick]
        return self

    def rename(self, nick):
        self.nick = nick
        self.client.send(b"NICK %b\r\n" % nick)

    def say(self, *commands):
        self.client.send(b"".join(b"PRIVMSG GameServ :%b\r\n" % each for each in commands))

    def heard(self):
        return re.findall(rb"(?m)^:GameServ!\S+ PRIVMSG \S+ :(.*)\r$", self.client.read())

    def ask(self, *commands):
        self.say(*commands)
        return self.heard()
