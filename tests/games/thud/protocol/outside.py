"""The part of an outside IRC server, for a test to play."""

from tests.harness import Client

JOINED = b":GameServ!g@h JOIN :#Thudgame\r\n:s 353 GameServ = #thudgame :@GameServ %b\r\n"
END_OF_NAMES = b":s 366 GameServ #thudgame :End\r\n"


def accept(rig):
    """Take GameServ's attempt to connect."""
    return Client(rig, rig.clock.tcpClients.pop()[2], "127.0.0.1")


def welcome(rig, members=b""):
    server = accept(rig)
    server.send(b":s 001 GameServ :Hi\r\n" + JOINED % members + END_OF_NAMES)
    server.read()
    return server


def says(nick, *commands):
    return b"".join(b":%b!u@h PRIVMSG GameServ :%b\r\n" % (nick, each) for each in commands)
