"""The yardstick: a bare Twisted line relay with Othello's dialogue, no rules and no store."""

from twisted.internet import reactor
from twisted.internet.protocol import Factory
from twisted.protocols.basic import LineOnlyReceiver

MOVES_IN_A_MATCH = 60


class Relay(LineOnlyReceiver):
    delimiter = b"\n"

    def connectionMade(self):
        self.transport.setTcpNoDelay(True)

    def lineReceived(self, line):
        if line.startswith(b"MOVE"):
            self.to_both(line)
            self.moves = self.peer.moves = self.moves + 1
            if self.moves == MOVES_IN_A_MATCH:
                self.to_both(b"GAMEOVER~DRAW")
        elif line == b"QUEUE":
            self.peer, self.factory.waiting = self.factory.waiting, None
            if self.peer is None:
                self.factory.waiting = self
            else:
                self.peer.peer = self
                self.moves = self.peer.moves = 0
                self.to_both(b"NEWGAME~%s~%s" % (self.peer.name, self.name))
        elif line.startswith(b"LOGIN"):
            self.name = line[6:]
            self.sendLine(b"LOGIN")
        else:
            self.sendLine(b"HELLO~relay")

    def to_both(self, line):
        self.transport.write(line + b"\n")
        self.peer.transport.write(line + b"\n")


if __name__ == "__main__":
    factory = Factory.forProtocol(Relay)
    factory.waiting = None
    port = reactor.listenTCP(0, factory, backlog=1024, interface="127.0.0.1")
    print(port.getHost().port, flush=True)
    reactor.run()
