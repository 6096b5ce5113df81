"""The yardstick: a bare Twisted line relay with Othello's dialogue, no rules and no store."""

from twisted.internet import reactor
from twisted.internet.protocol import Factory
from twisted.protocols.basic import LineOnlyReceiver


class Relay(LineOnlyReceiver):
    delimiter = b"\n"

    def connectionMade(self):
        self.transport.setTcpNoDelay(True)

    def lineReceived(self, line):
        if line.startswith(b"MOVE"):
            self.sendLine(line)
            self.peer.sendLine(line)
        elif line == b"QUEUE":
            self.peer, self.factory.waiting = self.factory.waiting, None
            if self.peer is None:
                self.factory.waiting = self
            else:
                self.peer.peer = self
                for seat in (self, self.peer):
                    seat.sendLine(b"NEWGAME~%s~%s" % (self.peer.name, self.name))
        elif line.startswith(b"LOGIN"):
            self.name = line[6:]
            self.sendLine(b"LOGIN")
        else:
            self.sendLine(b"HELLO~relay")


if __name__ == "__main__":
    factory = Factory.forProtocol(Relay)
    factory.waiting = None
    port = reactor.listenTCP(0, factory, backlog=1024, interface="127.0.0.1")
    print(port.getHost().port, flush=True)
    reactor.run()
