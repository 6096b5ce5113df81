"""Handing one message to the operator's mail server."""

from io import BytesIO
from ipaddress import ip_address
from typing import Any
from urllib.parse import unquote, urlsplit

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.defer import TimeoutError as TimedOut
from twisted.internet.endpoints import connectProtocol, wrapClientTLS
from twisted.internet.error import ConnectionDone
from twisted.internet.protocol import connectionDone
from twisted.mail.smtp import ESMTPClient, LOGINAuthenticator, PLAINAuthenticator
from twisted.python.failure import Failure

from gamehub.edge.endpoints import host_name, tcp_endpoint
from gamehub.edge.failures import describe
from gamehub.edge.trust import VerifiedTLS, is_address, trust_root
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable
from gamehub.mail.settings import Settings

_PARTING = 1
_PORTS = {"smtp": 587, "smtps": 465}


class Undelivered(Exception):
    """``str()`` of it is for the log, and so has neither an address nor a password."""

    def __init__(self, why: str, of_this_message: bool = False) -> None:
        super().__init__(why)
        self.of_this_message = of_this_message
        """Whether the server works, and may well take other messages."""


class MailServer:
    def __init__(self, reactor: Any, settings: Settings) -> None:
        try:
            url = urlsplit(settings.server)
            host, port = host_name(url.hostname or ""), url.port or _PORTS[url.scheme]
            if url.scheme not in _PORTS or url.path.strip("/") or url.query or url.port == 0:
                raise ValueError
        except (ValueError, KeyError):
            forms = "smtp://USER@HOST:587 or smtps://USER@HOST:465"
            raise SetupError(f"mail.server is written as {forms}") from None
        if url.password is not None:
            raise SetupError("mail.server must not hold the password; put that in mail.password")
        if bool(url.username) != bool(settings.password):
            raise SetupError("mail.password and a user in mail.server go together")
        self._reactor = reactor
        self._timeout = settings.timeout
        self._login = unquote(url.username or "").encode(), settings.password.encode()
        self._tls = VerifiedTLS(host, trust_root(settings.ca_file, "mail.ca_file"))
        self._local = ip_address(host).is_loopback if is_address(host) else host == "localhost"
        self._endpoint = tcp_endpoint(reactor, host, port, settings.timeout)
        if url.scheme == "smtps":
            self._endpoint = wrapClientTLS(self._tls, self._endpoint, reactor)

    async def send(self, sender: str, recipient: str, message: bytes) -> None:
        """Return once the server has taken the message, or raise `Undelivered`."""
        client = _Client(self._tls, self._login, sender, recipient, message)
        client.requireTransportSecurity = not self._local
        sending = connectProtocol(self._endpoint, client).addCallback(lambda _: client.done)
        try:
            failure = await sending.addTimeout(self._timeout, self._reactor)
        except TimedOut:
            raise Undelivered(f"no answer in {self._timeout:g} s") from None
        except CancelledError:
            raise
        except Exception as error:
            raise Undelivered(describe(error)) from None
        finally:
            # It is saying QUIT by now, unless the server has stalled.
            client.setTimeout(_PARTING if client.connected else None)
        if failure:
            raise failure


class _Client(ESMTPClient):
    """Twisted's own senders put the dialogue, with the password, into their errors."""

    debug = False

    def __init__(
        self, tls: VerifiedTLS, login: tuple[bytes, bytes], sender: str, to: str, message: bytes
    ) -> None:
        user, password = login
        super().__init__(password, tls, sender.partition("@")[2])
        self.done: Deferred[Undelivered | None] = Deferred()
        self.requireAuthentication = bool(user)
        self.registerAuthenticator(PLAINAuthenticator(user))
        self.registerAuthenticator(LOGINAuthenticator(user))
        self._senders = iter([sender])
        self._to = to
        self._message = message

    def timeoutConnection(self) -> None:
        transport: Any = self.transport
        transport.abortConnection()

    def getMailFrom(self) -> str | None:
        return next(self._senders, None)

    def getMailTo(self) -> list[str]:
        return [self._to]

    def getMailData(self) -> BytesIO:
        return BytesIO(self._message)

    def lineReceived(self, line: bytes) -> None:
        # Twisted's client raises whatever comes, as at a challenge that is not Base64.
        try:
            super().lineReceived(line)
        except Exception:
            self._finish(Undelivered("the server's answer is not SMTP"))
            self.timeoutConnection()

    def esmtpState_serverConfig(self, code: int, resp: bytes) -> None:
        # Some servers end their list with an empty line, which Twisted cannot read.
        lines = [line for line in resp.splitlines() if line.strip()]
        super().esmtpState_serverConfig(code, b"\n".join(lines))

    def esmtpState_starttls(self, code: int, resp: bytes) -> None:
        # Else lines that an intruder put after the answer would pass for the server's, inside TLS.
        self.clearLineBuffer()
        super().esmtpState_starttls(code, resp)

    def sentMail(self, code: int, resp: bytes, numOk: int, addresses: object, log: object) -> None:
        # The server's words are left out, for they mostly quote the address.
        refusal = Undelivered(f"the server refused a message with the code {code}", True)
        self._finish(None if 200 <= code < 300 else refusal)

    def sendError(self, exc: Any) -> None:
        words = exc.resp.decode(errors="replace") if isinstance(exc.resp, bytes) else exc.resp
        self._finish(Undelivered(printable(words)[:200]))

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        super().connectionLost(reason)
        self.connected = 0
        self._finish(Undelivered(describe(reason.value or ConnectionDone())))

    def _finish(self, failure: Undelivered | None) -> None:
        if not self.done.called:
            self.done.callback(failure)
