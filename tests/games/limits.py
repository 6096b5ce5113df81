"""The limits that hold on every listener, as tests to inherit."""

from typing import ClassVar

import pytest


class ListenerLimits:
    """A subclass gives its protocol's bytes. A ``%b`` in them stands for a name."""

    component: ClassVar[str]
    settings: ClassVar[dict] = {}
    login: ClassVar[bytes]
    question: ClassVar[bytes]
    """A command that is answered by one line, in which the asker's name stands."""
    full: ClassVar[bytes]
    login_too_slow: ClassVar[bytes]
    line_too_long: ClassVar[bytes]
    name_too_long: ClassVar[bytes]

    @pytest.fixture
    def start(self, start_hub):
        def start(**limits):
            return start_hub(self.component, limits=limits, **{self.component: self.settings})

        return start

    def log_in(self, rig, name):
        client = rig.connect(self.component)
        client.ask(self.login % name)
        assert name in client.ask(self.question)
        return client

    def test_a_line_may_have_8_kib(self, start):
        rig = start()
        client, other = self.log_in(rig, b"ann"), self.log_in(rig, b"ben")
        assert b"ann" in client.ask(b"x" * 8192 + b"\r\n" + self.question)
        assert (client.ask(b"x" * 8193), client.closed) == (self.line_too_long, True)
        assert b"ann" not in other.ask(self.question)

    def test_a_name_may_have_64_characters(self, start):
        rig = start()
        self.log_in(rig, "é".encode() * 64)
        client = rig.connect(self.component)
        assert client.ask(self.login % (b"e" * 65)).endswith(self.name_too_long)
        assert not client.closed

    def test_the_login_is_timed_and_idling_is_not(self, start):
        rig = start()
        idle, slow = self.log_in(rig, b"ann"), rig.connect(self.component)
        rig.advance(119)
        assert slow.ask(self.login[:1]) == b""
        rig.advance(1)
        assert (slow.read(), slow.closed) == (self.login_too_slow, True)
        rig.advance(86400)
        assert (idle.read(), idle.closed) == (b"", False)

    def test_a_client_that_does_not_read_is_closed_after_2_mib(self, start):
        rig = start()
        deaf, other = self.log_in(rig, b"ann"), self.log_in(rig, b"ben")
        for number in range(100):
            rig.enter(self.component, f"{number:064}")
        answers_that_fit = 2 * 1024 * 1024 // len(deaf.ask(self.question))
        deaf.transport.producer.pauseProducing()
        deaf.send(self.question * answers_that_fit)
        assert not deaf.closed
        deaf.send(self.question)
        assert deaf.closed
        assert b"ann" not in other.ask(self.question)

    def test_a_flood_of_commands_is_slowed_and_answered_in_full(self, start):
        rig = start()
        flooder, other = self.log_in(rig, b"ann"), self.log_in(rig, b"ben")
        rig.advance(1)
        assert flooder.ask(self.question * 1400).count(b"\n") == 1000
        assert b"ben" in other.ask(self.question)
        for expected in (200, 200, 0):
            rig.advance(1.001)
            assert flooder.read().count(b"\n") == expected

    def test_a_full_server_says_so(self, start):
        rig = start(connections=1)
        first, second = rig.connect(self.component), rig.connect(self.component)
        assert (first.closed, second.read(), second.closed) == (False, self.full, True)
        first.disconnect()
        self.log_in(rig, b"ann")

    def test_an_address_other_than_loopback_may_have_256_connections(self, start):
        rig = start()
        *admitted, refused = (rig.connect(self.component, "192.0.2.1") for _ in range(257))
        assert (refused.read(), refused.closed) == (self.full, True)
        admitted += [rig.connect(self.component, "192.0.2.2")]
        assert not any(client.closed for client in admitted)
        for client in admitted:
            client.disconnect()
        assert not any(rig.connect(self.component).closed for _ in range(257))
