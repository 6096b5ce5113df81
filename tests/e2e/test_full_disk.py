"""A disk that takes no more, as the kernel reports it to a real SQLite."""

import json
import resource
from contextlib import closing
from http.client import HTTPConnection


def get(hub, path):
    with closing(HTTPConnection("127.0.0.1", hub.ports["web"])) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read()


def allow_files_of(hub, size):
    resource.prlimit(hub.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def test_a_move_waits_until_there_is_room_again(run_hub):
    hub = run_hub(othello={"reply_delay": 0})
    players = {name: hub.connect("othello") for name in (b"ann", b"bob")}
    for name, player in players.items():
        player.send(b"HELLO~test\nLOGIN~%s\nQUEUE\n" % name)
    black, white = (players[name] for name in players[b"ann"].until(rb"E~(\w+)~(\w+)").groups())
    players[b"bob"].until(b"NEWGAME")
    black.send(b"MOVE~19\n")
    assert (black.line(), white.line()) == (b"MOVE~19\n", b"MOVE~19\n")

    allow_files_of(hub, (hub.folder / "gamehub.db-wal").stat().st_size)
    white.send(b"MOVE~18\n")
    hub.log.wait_for("cannot write to the store")
    status, body = get(hub, "/healthz")
    assert status == 503
    assert b"disk" in body

    allow_files_of(hub, resource.RLIM_INFINITY)
    hub.log.wait_for("the store works again")
    assert get(hub, "/healthz")[0] == 200
    assert (black.line(), white.line()) == (b"MOVE~18\n", b"MOVE~18\n")

    hub.kill()
    hub.start()
    assert json.loads(get(hub, "/api/matches/1")[1])["moves"] == [19, 18]
