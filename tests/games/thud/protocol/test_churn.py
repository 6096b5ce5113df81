"""Users, the link and the disk all misbehave at once, and nothing is left behind."""

import random
import re

import pytest

from gamehub.store import history
from gamehub.store.records import Status
from tests.games.thud.protocol.outside import END_OF_NAMES, JOINED, says, welcome

NICKS = [b"Bot1001", b"bot^1001", b"Bot1002", b"Bot1003"]
COMMANDS = [
    *[b"IDENTIFY", b"CHALLENGE %(other)b", b"ACCEPTCONTINUE %(id)b %(other)b"] * 3,
    *[b"ACCEPTCHALLENGE %(id)b %(other)b", b"RESIGN %(id)b", b"ACCEPTRESIGN %(id)b"] * 3,
    b"REJECTCHALLENGE %(other)b %(id)b",
    b"MOVE %(id)b D 6 1 6 2",
    b"POSTPONE %(id)b",
    b"REQUESTREPLAY %(id)b",
    b"GUESTME",
]
EVENTS = [
    *[b":%(nick)b!u@h JOIN #Thudgame"] * 6,
    b":%(nick)b!u@h PART #Thudgame",
    b":%(nick)b!u@h QUIT :bye",
    b":%(nick)b!u@h NICK %(other)b",
]


@pytest.mark.parametrize("seed", range(2))
def test_churn(start_hub, seed):
    chooser = random.Random(seed)
    rig = start_hub("thud", thud={"server": "tcp:127.0.0.1:1", "send_rate": 20 * (seed % 2)})
    lobby, server = rig.hub.lobbies["thud"], welcome(rig, b" ".join(NICKS))
    leads = [(b"Bot1001", b"1", b"Bot1002")]
    for _ in range(1500):
        nick, number, other = chooser.choice(leads[-3:])
        if chooser.random() < 0.3:
            nick, other = chooser.sample(NICKS, 2)
        words = {b"nick": nick, b"other": other, b"id": number}
        luck = chooser.random()
        if luck < 0.8:
            server.send(says(nick, chooser.choice(COMMANDS) % words))
        elif luck < 0.87:
            server.send(chooser.choice(EVENTS) % words + b"\r\n")
        elif luck < 0.89:
            chooser.choice([rig.hold_writes, rig.hold_writes, rig.break_store])()
        elif luck < 0.995:
            rig.heal_store()
            rig.release_writes()
            rig.advance(1)
        elif luck < 0.998:
            server.send(b":op!u@h KICK #Thudgame GameServ\r\n")
            server.send(JOINED % b" ".join(NICKS) + END_OF_NAMES)
        else:
            server.disconnect()
            rig.advance(2)
            server = welcome(rig, b" ".join(NICKS))
        server.send(b":s 303 GameServ :\r\n")
        leads += re.findall(rb"(\S+) :(?:\w+FROM|PLAY|ACCEPTEDCONTINUE) (\d+) (\S+)", server.read())
    rig.heal_store()
    rig.release_writes()
    server.disconnect()
    rig.advance(5)
    assert (len(lobby.players), list(lobby.tables), len(rig.hub.rooms)) == (0, [], 0)
    played = rig.read(history.search, limit=1000)
    pairs = [frozenset(match.players) for match in played if match.status is Status.HELD]
    assert played
    assert len(pairs) == len(set(pairs))
