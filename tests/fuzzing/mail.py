"""Fuzz targets for addresses, the links in a mail, and what a mail server answers."""

from contextlib import suppress
from email import message_from_bytes, policy
from email.headerregistry import Address

from twisted.internet.error import ConnectionDone
from twisted.internet.testing import MemoryReactorClock, StringTransport
from twisted.python.failure import Failure

from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import Identity, printable
from gamehub.mail import letters, smtp
from gamehub.mail.settings import Settings
from gamehub.store import mail
from tests.fuzzing.parsers import Target


class Addresses(Target):
    """The input is an address, a subject and a server's URL. Nothing is connected to."""

    seeds = (b"a.b+c@example.org", b"=?utf-8?q?a=0D=0AX:_y?=@example.org", b"smtps://[::1]:465")

    def check(self, data):
        text = data.decode(errors="surrogateescape")
        with suppress(Refused):
            address = mail.checked(text)
            to = mail.Recipient(Identity.account("ann", 1), "", address, "", mail.Consent.NEWS)
            letter = letters.Letter(printable(text), text)
            sender = Address(addr_spec="hub@example.org")
            written = letters.encode(letter, sender, to, "http://hub.test", "news.x", 0)
            message = message_from_bytes(written, policy=policy.compat32)
            assert (len(message), message["To"].strip()) == (11, address)
        if text.startswith("smtp") and text.isprintable():
            with suppress(SetupError):
                smtp.MailServer(MemoryReactorClock(), Settings(server=text))


class Replies(Target):
    """All that a server says to the client. However it ends, the mail's fate is known."""

    seeds = (
        b"220 x\r\n250-x\r\n250 AUTH PLAIN LOGIN\r\n235 ok\r\n250 a\r\n250 b\r\n354 c\r\n250 d\r\n",
        b"220 x\r\n250 AUTH LOGIN\r\n334 VXNlcm5hbWU6\r\n334 UGFzc3dvcmQ6\r\n535 no\r\n",
        b"220 x\r\n250-AUTH LOGIN\r\n250 \r\n334 a\r\n",
        b"220 x\r\n502 no\r\n250 x\r\n250 a\r\n550 b\r\n250 reset\r\n221 bye\r\n",
    )

    def check(self, data):
        for user in (b"", b"user"):
            client = smtp._Client(None, (user, b"secret"), "a@hub.test", "b@hub.test", b"Hi\n")
            client.makeConnection(transport := StringTransport())
            for line in data.splitlines(keepends=True):
                if not transport.disconnecting:
                    client.dataReceived(line)
                while transport.producer:
                    transport.producer.resumeProducing()
            client.connectionLost(Failure(ConnectionDone()))
            assert client.done.called
