"""The server's side of a connection, whatever it speaks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.interfaces import IAddress, IHalfCloseableProtocol, ISSLTransport
from twisted.internet.protocol import Factory, Protocol, connectionDone
from twisted.internet.task import deferLater
from twisted.logger import Logger
from twisted.python.failure import Failure
from zope.interface import implementer

from gamehub.edge.batch import Batch
from gamehub.edge.delivery import watch_delivery
from gamehub.edge.framing import Framer, ProtocolError
from gamehub.edge.outbox import Outbox, make_outbox
from gamehub.edge.sockets import peer_address, socket_under, tune, undelivered
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timing import Timer
from gamehub.hub.fairness import share_of
from gamehub.hub.moderation import Judge
from gamehub.hub.rates import Bucket, SparingLog
from gamehub.hub.service import Hub
from gamehub.twisted_internals.coroutines import spawn

_log = Logger()
_READ_AHEAD = 64 * 1024
_LAST_CHANCE = 5.0
_MOST_IGNORED = 1024 * 1024
_FATAL = (Reason.BANNED, Reason.LOGGED_OUT)
# Bytes that a connection is sent, a second and at once, while they could cost it time on a clock.
_ON_THE_CLOCK_RATE, _ON_THE_CLOCK_BURST = 2048, 8192


@implementer(IHalfCloseableProtocol)
class Connection(Protocol):
    """Handles one frame at a time, in order, within the hub's limits.

    A protocol defines `make_framer`, `handle` and `refuse`, and calls `logged_in`. Frames that
    came before the peer hung up are still handled, and `closed` is called after the last.
    """

    factory: Any
    transport: Any
    identity: Identity | None = None
    credential: str | None = None
    _optional: Bucket | None = None
    _lingering = _awaiting_reader = False
    _ignored_input = 0

    def __init__(self, factory: ConnectionFactory) -> None:
        self.factory = factory
        self.hub = hub = factory.hub
        self.address: str | None = None
        self.closing = False
        self.charged = True
        """Whether the frame being handled counts against the rate of commands."""
        self._framer = self.make_framer()
        limits = hub.limits
        self._allowance = Bucket(limits.command_rate, limits.command_burst, hub.reactor.seconds())
        self._outbox: Outbox | None = None
        self._timer = Timer(hub.reactor)
        self._delay: Deferred[None] | None = None
        self._admitted = self._working = self._paused = False
        self._input_ended = self._lost = self._cleaned = False

    def make_framer(self) -> Framer:
        raise NotImplementedError

    def client_address(self) -> str | None:
        """Return the address whose limits the connection counts against when it is made."""
        return peer_address(self.transport)

    def opened(self) -> None:
        """The connection has been admitted."""

    async def handle(self, frame: bytes) -> None:
        """Act on one frame, or raise `Refused`. The next one waits for this to return."""
        raise NotImplementedError

    def refuse(self, refusal: Refused) -> None:
        """Send the protocol's error for a refusal. If it is a fatal one, `closing` is set."""
        raise NotImplementedError

    def closed(self) -> None:
        """No frame is being handled and none will be: let go of everything."""

    def logged_in(self) -> None:
        """Stop the time allowed for logging in."""
        if not self.closing:
            self._timer.cancel()

    def close_in(self, seconds: float) -> None:
        """Close without a word, unless `logged_in` or this is called again first."""
        if not self.closing and not self._lost:
            self._timer.set(seconds, self.close)

    def count_as(self, address: str | None) -> None:
        """Belong from now on to the client for whom a proxy speaks, or raise `Refused`."""
        admission, before, self.address = self.hub.admission, self.address, address
        if self._admitted and not self._lost:
            admission.release(before)
            self._admitted = admission.admit(address)
            if not self._admitted:
                raise Refused(Reason.FULL, "The server is full.")
        self.hub.moderation.check(address=address)

    def act_as(self, identity: Identity | None, credential: str | None = None) -> None:
        """Be expelled as soon as that login is banned or lapses, or raise `Refused` if it has."""
        self.hub.moderation.check(identity, credential=credential)
        self.identity, self.credential = identity, credential

    def send(self, data: bytes) -> None:
        if self._outbox is not None:
            self._outbox.write(data)

    @property
    def on_the_clock(self) -> bool:
        """Whether its user plays against a clock, and so must not have much else to read."""
        return False

    def wait_for_slice(self) -> Deferred[None] | None:
        """Return what the next frame must await, for others to have their share of the reactor."""
        return self.hub.slices.wait(self if self.on_the_clock else share_of(self.address))

    @property
    def congested(self) -> bool:
        """Whether the peer is so far behind that it is to get only what it needs."""
        return not self.can_spare(1, spend=False)

    def can_spare(self, size: int, *, spend: bool = True) -> bool:
        """Tell whether ``size`` bytes that the peer can do without may be sent, and count them."""
        # Others' chat must not keep a peer from catching up while `drain` times it.
        if self._outbox is None or self._awaiting_reader or not self._outbox.has_room_for(size):
            return False
        if not self.on_the_clock:
            return True
        now = self.hub.reactor.seconds()
        bucket = self._optional = self._optional or Bucket(
            _ON_THE_CLOCK_RATE, _ON_THE_CLOCK_BURST, now
        )
        if (spared := bucket.holds(size, now)) and spend:
            bucket.spend(now, size)
        return spared

    def send_optional(self, data: bytes) -> bool:
        """Send chat, or news of other people, unless that could harm a slow reader."""
        if spared := self.can_spare(len(data)):
            self.send(data)
        return spared

    def when_drained(self, callback: Callable[[], None]) -> None:
        """Call back once the peer has caught up, or has gone. That may be at once."""
        if self._outbox is None:
            callback()
        else:
            self._outbox.when_drained(callback)

    async def drain(self) -> None:
        """Wait for a peer that is behind, and close if it reads too slowly.

        The wait takes the place of any time that was allowed by `close_in`.
        """
        if (outbox := self._outbox) is None or not outbox.paused:
            return
        drained: Deferred[None] = Deferred()
        outbox.when_drained(lambda: drained.callback(None))
        watch_delivery(
            self.hub.reactor,
            self._timer,
            lambda: outbox.size + undelivered(self.transport),
            self._drop_slow_reader,
        )
        self._awaiting_reader = True
        await drained
        self._awaiting_reader = False
        self.logged_in()

    def _drop_slow_reader(self) -> None:
        self._log_closing("it reads its output too slowly")
        self.close_soon()

    def _drop_outbox(self) -> None:
        outbox, self._outbox = self._outbox, None
        if outbox is not None:
            outbox.release_waiting()

    async def sleep(self, seconds: float) -> None:
        """Hold this connection's commands back for a while."""
        if seconds > 0 and not self._lost:
            self._delay = deferLater(self.hub.reactor, seconds)
            try:
                await self._delay
            except CancelledError:
                self.closing = True
            self._delay = None

    def expel(self, refusal: Refused) -> None:
        """Send the error for ``refusal``, and close."""
        if not self.closing:
            self.closing = True
            self._log_closing(str(refusal))
            self._refuse(refusal)
            self.close()

    def close(self) -> None:
        """Close once the peer has its output, or reads too slowly. This is safe in a listener."""
        self.closing = True
        if self._outbox is not None:
            outbox, self._outbox = self._outbox, None
            outbox.flush()
            if self._admitted and socket_under(self.transport):
                self._timer.set(0, self._linger)
            else:
                self._lose_or_abort()
            outbox.release_waiting()

    def close_soon(self) -> None:
        """Close within a few seconds, however much the peer has yet to read."""
        self.close()
        if not self._lost:
            self._lose_or_abort()

    def _lose_or_abort(self) -> None:
        self._timer.set(_LAST_CHANCE, self.transport.abortConnection)
        self.transport.loseConnection()

    def _linger(self) -> None:
        """Let go of all but the socket, which stays open while the peer reads.

        Input to a closed socket would have the kernel throw away the output that it still holds.
        """
        transport, may_send = self.transport, not self._input_ended
        watch_delivery(
            self.hub.reactor, self._timer, lambda: undelivered(transport), self._stop_lingering
        )
        self._stop_input()
        self._lingering = True
        if may_send:
            transport.resumeProducing()
        if may_send and socket_under(transport) is transport:
            transport.loseWriteConnection()
        else:
            # TLS, too, waits for the peer to close.
            transport.loseConnection()

    def _stop_lingering(self) -> None:
        if undelivered(self.transport):
            self._log_closing("it reads its output too slowly")
        self._lose_or_abort()
        socket_under(self.transport).loseConnection()

    def connectionMade(self) -> None:
        hub = self.hub
        self.address = self.client_address()
        self._outbox = make_outbox(
            self.transport, hub.limits.unsent_output, self._overflowed, self.factory.writes
        )
        self.factory.connections.add(self)
        self._admitted = hub.admission.admit(self.address)
        try:
            if not self._admitted:
                raise Refused(Reason.FULL, "The server is full.")
            hub.moderation.check(address=self.address)
        except Refused as refusal:
            self._turn_away(refusal)
            return
        tune(self.transport)
        self._timer.set(hub.limits.login_timeout, self._login_expired)
        self.opened()

    def dataReceived(self, data: bytes) -> None:
        if self.closing:
            self._ignored_input += len(data)
            if self._ignored_input > _MOST_IGNORED:
                self.transport.pauseProducing()
            return
        self._framer.feed(data)
        if not self._working:
            self._working = True
            self.factory.commands.add(self._start_work)
        elif len(self._framer.buffer) > _READ_AHEAD and not self._paused:
            self._paused = True
            self.transport.pauseProducing()

    def readConnectionLost(self) -> None:
        self._input_ended = True
        if self._lingering and not self._lost:
            self.transport.loseConnection()
        elif not self._working:
            self._become_idle()

    def writeConnectionLost(self) -> None:
        # The end of the stream counts as a byte.
        if undelivered(self.transport) <= 1:
            self.transport.loseConnection()

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self._lost = True
        self._drop_outbox()
        self._timer.cancel()
        if self._admitted:
            self.hub.admission.release(self.address)
        self._stop_input()

    def _stop_input(self) -> None:
        if self._delay is not None:
            self._delay.cancel()
        self.readConnectionLost()

    def _start_work(self) -> None:
        spawn(self._work())

    async def _work(self) -> None:
        while not self.closing:
            try:
                frame = self._framer.next()
            except ProtocolError as error:
                self.expel(error)
                break
            if frame is None:
                break
            # What follows a legal move is most likely another, and need not wait.
            if self.charged and (turn := self.wait_for_slice()):
                await turn
                if self.closing:
                    break
            self.charged = True
            try:
                await self.handle(frame)
            except Refused as refusal:
                (self.expel if refusal.reason in _FATAL else self._refuse)(refusal)
            except Exception:
                _log.failure("while handling a command from {address}", address=self.address)
                self.expel(Refused(Reason.UNAVAILABLE, "The server has failed."))
            if self.charged:
                await self._pace()
        self._working = False
        self._become_idle()

    async def _pace(self) -> None:
        now = self.hub.reactor.seconds()
        self._allowance.spend(now)
        if delay := self._allowance.wait(now):
            # A peer that has gone is not owed the rest of a flood.
            self.closing |= self._lost
            await self.sleep(delay)

    def _become_idle(self) -> None:
        """There is no frame to handle: read on, or finish."""
        if self._input_ended:
            self.close()
            if not self._cleaned:
                self._cleaned = True
                self.closed()
            if self._lost:
                self.factory.forget(self)
        elif self._paused and not self.closing:
            self._paused = False
            self.transport.resumeProducing()

    def _refuse(self, refusal: Refused) -> None:
        self.hub.refusals[refusal.reason] += 1
        with _log.failuresHandled("while refusing {address}", address=self.address):
            self.refuse(refusal)

    def _turn_away(self, refusal: Refused) -> None:
        self.expel(refusal)
        # TLS can say so only after a handshake. Waiting for them all would use up the spare files.
        now = self.hub.reactor.seconds()
        if ISSLTransport.providedBy(self.transport) and not self.factory.handshakes.take(now):
            self.transport.abortConnection()

    def _login_expired(self) -> None:
        self.expel(Refused(Reason.TOO_SLOW, "You took too long to log in."))

    def _overflowed(self) -> None:
        self._log_closing("it does not read its output")
        self.closing = True
        self._drop_outbox()
        self.transport.abortConnection()

    def _log_closing(self, why: str) -> None:
        self.factory.closings.info("closing {address}: {why}", address=self.address, why=why)


class ConnectionFactory(Factory[Any]):
    """Makes connections of the class ``protocol``, and can close them all."""

    noisy = False
    standby: Factory[Any] | None = None
    """What serves a proxy's clients while this hub stands by. Without it they are reset."""

    def __init__(self, hub: Hub, settings: Any) -> None:
        if (game := getattr(self.protocol, "game", None)) and game not in hub.games:
            raise LookupError(f"there is no game {game!r} for it to serve")
        self.hub = hub
        self.settings = settings
        self.commands, self.writes = Batch(hub.reactor), Batch(hub.reactor)
        self.closings = SparingLog(hub.reactor, _log)
        self.handshakes = Bucket(1, 10, hub.reactor.seconds())
        """How many TLS clients that do not fit may wait to be told so."""
        self.connections: set[Any] = set()
        self._emptied: Deferred[None] | None = None
        hub.moderation.enforcers.append(self._enforce)

    def _enforce(self, judge: Judge) -> None:
        for connection in list(self.connections):
            if refusal := judge(connection):
                connection.expel(refusal)

    def buildProtocol(self, addr: IAddress | None) -> Connection:
        assert self.protocol is not None
        connection: Connection = self.protocol(self)
        return connection

    def forget(self, connection: Connection) -> None:
        self.connections.discard(connection)
        if not self.connections and (emptied := self._emptied):
            self._emptied = None
            emptied.callback(None)

    async def close_connections(self) -> None:
        if self.connections:
            emptied = self._emptied = Deferred()
            for connection in list(self.connections):
                connection.close_soon()
            await emptied
