"""One signed POST to one URL. A URL may hold a secret, so no message here repeats any of it."""

import hashlib
import hmac
from contextlib import suppress
from typing import Any
from urllib.parse import unquote, urlsplit

import treq
from twisted.internet.defer import Deferred
from twisted.internet.endpoints import HostnameEndpoint, wrapClientTLS
from twisted.internet.interfaces import IStreamClientEndpoint
from twisted.internet.ssl import optionsForClientTLS
from twisted.web.client import Agent
from twisted.web.iweb import IAgentEndpointFactory
from zope.interface import implementer

from gamehub import __version__
from gamehub.edge.failures import describe


class Undelivered(Exception):
    """The receiver did not acknowledge a POST. ``str()`` of it is fit for the log."""


class Receiver:
    """Raises `ValueError` unless ``url`` is an http or https URL."""

    def __init__(self, reactor: Any, url: str, secret: str, timeout: float, trust: Any) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or url.split() != [url]:
            raise ValueError
        self.target = hashlib.sha256(url.encode()).hexdigest()[:32]
        """What the store calls this receiver."""
        self.timeout = timeout
        self._reactor = reactor
        self._secret = secret.encode()
        self._url = parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
        self._login = None
        if parts.username is not None:
            self._login = (unquote(parts.username).encode(), unquote(parts.password or "").encode())
        secure = parts.scheme == "https"
        port = parts.port or (443 if secure else 80)
        self.endpoint: Any = HostnameEndpoint(reactor, parts.hostname, port, timeout)
        if secure:
            # Made once, because it reads the system's certificates from the disk.
            self.endpoint = wrapClientTLS(optionsForClientTLS(parts.hostname, trust), self.endpoint)

    async def post(self, body: bytes) -> None:
        """Return once the receiver has answered 2xx, or raise `Undelivered`."""
        call = _Call(self.endpoint)
        exchange = Deferred.fromCoroutine(self._exchange(call, body))
        deadline = self._reactor.callLater(self.timeout, exchange.cancel)
        try:
            status = await exchange
        except Exception as error:
            late = not deadline.active()
            why = f"no answer in {self.timeout:g} s" if late else describe(error)
            raise Undelivered(why) from None
        finally:
            if deadline.active():
                deadline.cancel()
            call.hang_up()
        if not 200 <= status < 300:
            raise Undelivered(f"status {status}")

    async def _exchange(self, call: "_Call", body: bytes) -> int:
        signature = hmac.new(self._secret, body, hashlib.sha256).hexdigest()
        headers: dict[bytes | str, bytes | str] = {
            "Content-Type": "application/json",
            "User-Agent": f"gamehub/{__version__}",
            "X-Gamehub-Signature": f"sha256={signature}",
        }
        response = await treq.post(
            self._url,
            data=body,
            headers=headers,
            auth=self._login,
            agent=Agent.usingEndpointFactory(self._reactor, call),
            allow_redirects=False,
            unbuffered=True,
        )
        # The status is the answer. Letting the receiver finish is only polite.
        with suppress(Exception):
            await treq.collect(response, lambda _: None)
        return int(response.code)


@implementer(IAgentEndpointFactory, IStreamClientEndpoint)
class _Call:
    """The connection of one request, kept so that it can be closed whatever the peer does."""

    def __init__(self, endpoint: IStreamClientEndpoint) -> None:
        self._endpoint = endpoint
        self._transport: Any = None

    def endpointForURI(self, uri: object) -> "_Call":
        return self

    def connect(self, protocolFactory: Any) -> Deferred[Any]:
        protocolFactory.noisy = False  # It would log the host.
        return self._endpoint.connect(protocolFactory).addCallback(self._keep)

    def _keep(self, protocol: Any) -> Any:
        self._transport = protocol.transport
        return protocol

    def hang_up(self) -> None:
        if self._transport is not None:
            self._transport.abortConnection()
