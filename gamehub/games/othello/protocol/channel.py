"""Either end of a Noise session that is carried in lines of Base64. It does no I/O."""

from base64 import b64decode, b64encode
from secrets import token_bytes

from cryptography.exceptions import InvalidTag
from noise.connection import Keypair, NoiseConnection
from noise.exceptions import NoiseInvalidMessage, NoiseValueError

from gamehub.edge.framing import ProtocolError

LONGEST_LINE = 65535 - 16
"""The most that a Noise message holds besides its tag."""

_PROTOCOL = b"Noise_XX_25519_AESGCM_SHA256"
# ValueError is for bad Base64, and for a key of low order.
_FAILURES = (ValueError, InvalidTag, NoiseInvalidMessage, NoiseValueError)


def new_private_key() -> bytes:
    return token_bytes(32)


class Channel:
    """Takes frames without their newline and gives them with it.

    The initiator sends what `begin` returns. Each end then passes what it receives to `shake`
    until it is `established`, and to `decrypt` afterwards. A `ProtocolError` ends the session.
    """

    def __init__(self, private_key: bytes, *, initiator: bool) -> None:
        self.remote_key: bytes | None = None
        """The peer's static public key, once the channel is established."""
        self._lengths = [96] if initiator else [32, 64]
        self._noise = noise = NoiseConnection.from_name(_PROTOCOL)
        if initiator:
            noise.set_as_initiator()
        else:
            noise.set_as_responder()
        noise.set_keypair_from_private_bytes(Keypair.STATIC, private_key)
        noise.start_handshake()

    @property
    def established(self) -> bool:
        return self.remote_key is not None

    def begin(self) -> bytes:
        return _frame(self._noise.write_message())

    def shake(self, frame: bytes) -> bytes:
        """Take a handshake message, and return the answer: empty if there is none."""
        noise = self._noise
        # The library drops this object, and the peer's key with it, when the handshake ends.
        state = noise.noise_protocol.handshake_state
        try:
            message = b64decode(frame, validate=True)
            if len(message) != self._lengths.pop(0):
                raise ValueError("no payload is allowed")
            noise.read_message(message)
            answer = b"" if noise.handshake_finished else _frame(noise.write_message())
        except _FAILURES:
            raise ProtocolError("The Noise handshake has failed.") from None
        if noise.handshake_finished:
            self.remote_key = state.rs.public_bytes
        return answer

    def encrypt(self, line: bytes) -> bytes:
        """Return the frame for a line of at most `LONGEST_LINE` bytes, its newline aside."""
        return _frame(self._noise.encrypt(line.removesuffix(b"\n")))

    def decrypt(self, frame: bytes) -> bytes:
        try:
            line: bytes = self._noise.decrypt(b64decode(frame, validate=True))
        except _FAILURES:
            raise ProtocolError("That line could not be decrypted.") from None
        return line.removesuffix(b"\n").removesuffix(b"\r")


def _frame(message: bytes) -> bytes:
    return b64encode(message) + b"\n"
