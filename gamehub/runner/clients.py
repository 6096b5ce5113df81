"""Hosting an unchanged client of a game's protocol: its socket, and the lines typed to it."""

import math
import socket
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress

from gamehub.bots.process import ProcessFailed
from gamehub.bots.program import STARTING
from gamehub.bots.standin import StandIn
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import Refused
from gamehub.interfaces import Move, Outcome
from gamehub.parts import load_part
from gamehub.runner.drivers import Driver
from gamehub.runner.log import Log
from gamehub.runner.record import Record
from gamehub.runner.sandbox import Sandbox

# A client that opens a new reader for each question loses what is typed ahead of the question.
_QUIET_BEFORE_TYPING = 0.15
# A client's reader may hand a line to another thread, and not expect the next at once.
_BETWEEN_MESSAGES = 0.005
_ENDING = 0.3
_MOST_REFUSALS = 1000
_MOST_UNSENT = 10_000


class ClientDriver(Driver):
    def __init__(
        self, sandbox: Sandbox, record: Record, seat: int, log: Log, typed: Sequence[str]
    ) -> None:
        super().__init__(sandbox, record, seat, log)
        self._server: StandIn = load_part(record.game, "stand_in")(record.names, seat, record.first)
        self._untyped = deque(typed)
        self._link: socket.socket | None = None
        self._told: int | None = None
        self._refusals = 0
        self._active = time.monotonic()
        self._next_send = 0.0
        sandbox.divert = self._print
        sandbox.readers[sandbox.listener.fileno()] = self._accept
        sandbox.cleanup.callback(self._hang_up)

    def start(self) -> None:
        if not self._attend(lambda: self._server.ready, STARTING):
            did = "ask for a match" if self._link else f"connect to port {self._server.port}"
            raise ProcessFailed(f"did not {did} in {STARTING} s; bot.toml may lack some input")

    def move(self, left: TimeLeft, barred: Sequence[Move]) -> Move:
        chosen: list[Move] = []
        # What it sent before it was stopped is no answer to what it is about to hear.
        self._sandbox.exchange(math.inf, 0)
        self._catch_up()
        self._attend(lambda: not self._server.outbox)
        self._server.take = chosen.append
        self._attend(lambda: bool(chosen))
        return chosen[0]

    def end(self, ranks: Sequence[int]) -> None:
        self._catch_up()
        self._server.end(Outcome(tuple(ranks), ""))
        self._attend(lambda: False, _ENDING)

    def _catch_up(self) -> None:
        if self._told is None:
            self._server.begin()
        for transition in self._record.transitions[self._told or 0 :]:
            self._server.state = transition.after
            self._server.tell(transition)
        self._told = len(self._record.transitions)

    def _attend(self, done: Callable[[], bool], seconds: float = math.inf) -> bool:
        deadline = time.monotonic() + seconds
        while True:
            self._type()
            self._send()
            if done() or time.monotonic() >= deadline:
                return done()
            self._sandbox.exchange(math.inf, _BETWEEN_MESSAGES if self._server.outbox else 1)
            # One that is dying has a moment in which to say why.
            if self._told is not None and not self._link and time.monotonic() > self._active + 1:
                raise ProcessFailed("closed its connection")

    def _type(self) -> None:
        if not self._untyped:
            return
        if not self._sandbox.has_read or (self._link and self._server.outbox):
            self._active = time.monotonic()
        elif time.monotonic() > self._active + _QUIET_BEFORE_TYPING:
            self._log.say(f"[typed: {self._untyped[0]}]")
            self._sandbox.send(self._untyped.popleft().encode())
            self._active = time.monotonic()

    def _print(self, data: bytes) -> None:
        self._log.write(data)
        if self._link or self._told is None:
            self._active = time.monotonic()

    def _send(self) -> None:
        outbox = self._server.outbox
        if not (self._link and outbox and time.monotonic() >= self._next_send):
            return
        pause = item = outbox.popleft()
        if isinstance(item, bytes):
            pause, sent = _BETWEEN_MESSAGES, 0
            with suppress(OSError):  # If it has hung up, reading says so.
                sent = self._link.send(item)
            if item[sent:]:
                outbox.appendleft(item[sent:])
        assert isinstance(pause, float)
        self._next_send = time.monotonic() + pause

    def _accept(self) -> None:
        link, _ = self._sandbox.listener.accept()
        if self._server.ready:
            link.close()
            return
        self._hang_up()
        link.setblocking(False)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._link, self._framer = link, self._server.make_framer()
        self._sandbox.readers[link.fileno()] = self._read
        self._server.opened()

    def _read(self) -> None:
        assert self._link is not None
        data, self._active = b"", time.monotonic()
        with suppress(OSError):
            data = self._link.recv(4096)
        if not data:
            self._hang_up()
        self._framer.feed(data)
        try:
            while (frame := self._framer.next()) is not None:
                self._handle(frame)
        except Refused as error:
            raise ProcessFailed(f"broke the protocol. {error}") from None
        if len(self._server.outbox) > _MOST_UNSENT:
            raise ProcessFailed("asked for more than it read")

    def _handle(self, frame: bytes) -> None:
        try:
            self._server.handle(frame)
        except Refused as refusal:
            self._log.say(f"[refused {frame[:80].decode(errors='replace')!r}: {refusal}]")
            self._server.refuse(refusal)
            self._refusals += 1
        if self._refusals >= _MOST_REFUSALS:
            raise ProcessFailed(f"went past its limit of {_MOST_REFUSALS} refused lines")

    def _hang_up(self) -> None:
        if self._link is not None:
            del self._sandbox.readers[self._link.fileno()]
            self._link.close()
            self._link = None
            self._server.outbox.clear()
