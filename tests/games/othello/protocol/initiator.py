"""A client's end of NOISE, made with the library alone so that it can catch our mistakes."""

from base64 import b64decode, b64encode

from noise.connection import Keypair, NoiseConnection

KEY, OTHER_KEY = b"a" * 32, b"b" * 32


class Initiator:
    def __init__(self, key):
        self.noise = NoiseConnection.from_name(b"Noise_XX_25519_AESGCM_SHA256")
        self.noise.set_as_initiator()
        self.noise.set_keypair_from_private_bytes(Keypair.STATIC, key)
        self.noise.start_handshake()
        self.server_key = None

    def first(self):
        return b64encode(self.noise.write_message()) + b"\n"

    def third(self, second):
        assert len(second) == 128 + 1
        self.noise.read_message(b64decode(second))
        self.server_key = self.noise.noise_protocol.handshake_state.rs.public_bytes
        return b64encode(self.noise.write_message()) + b"\n"

    def seal(self, *commands):
        return b"".join(b64encode(self.noise.encrypt(each)) + b"\n" for each in commands)

    def open(self, data):
        return [self.noise.decrypt(b64decode(line, validate=True)) for line in data.splitlines()]
