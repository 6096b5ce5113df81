"""The NOISE extension: an encrypted connection, and a name that is bound to the client's key."""

import msgspec

from gamehub.edge.extensions import Extension
from gamehub.edge.framing import ProtocolError
from gamehub.games.othello.protocol.channel import LONGEST_LINE, Channel, new_private_key
from gamehub.games.othello.protocol.messages import encode, parse_reply
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.store import singletons


class Encryption(Extension[OthelloServer]):
    """It has no commands: it is the connection's `Cipher`."""

    name = "NOISE"
    public_key: bytes | None = None
    _channel: Channel

    async def start(self) -> None:
        store = self.connection.hub.store
        key = await store.write(singletons.secret, "othello-noise", new_private_key())
        self._channel = Channel(key, initiator=False)
        self.connection.cipher = self

    def wrap(self, line: bytes) -> bytes:
        return self._channel.encrypt(_shorten(line)) if self._channel.established else line

    def unwrap(self, frame: bytes) -> bytes:
        try:
            if self._channel.established:
                return self._channel.decrypt(frame)
            if answer := self._channel.shake(frame):
                self.connection.send(answer)
            self.public_key = self._channel.remote_key
        except ProtocolError as error:
            if frame.startswith(b"ERROR"):
                self.connection.close()
            else:
                self.connection.expel(error)
        return b""


def _shorten(line: bytes) -> bytes:
    """Make a line fit into one Noise message, by dropping the end of its list or its text."""
    while len(line) - 1 > LONGEST_LINE:
        reply = parse_reply(line[:-1])
        field, value = msgspec.structs.asdict(reply).popitem()
        part = value[: len(value) * LONGEST_LINE // len(line)]
        line = encode(msgspec.structs.replace(reply, **{field: part}))
    return line
