"""Listening for one protocol on any number of Twisted endpoints."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from OpenSSL import SSL, crypto
from twisted.application.service import Service
from twisted.internet.defer import Deferred, maybeDeferred
from twisted.internet.endpoints import serverFromString
from twisted.internet.error import CannotListenError
from twisted.internet.interfaces import IListeningPort, IProtocolNegotiationFactory
from twisted.logger import Logger
from twisted.protocols.tls import TLSMemoryBIOFactory
from twisted.python.failure import Failure

from gamehub.config import Endpoints, endpoint_list
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.endpoints import parse_server
from gamehub.edge.launch import is_absent_credential
from gamehub.edge.proxy import ProxyFactory
from gamehub.foundation.errors import SetupError, first_line
from gamehub.hub.service import Hub
from gamehub.twisted_internals.tcp import inherit_lock
from gamehub.twisted_internals.tls import TLSPorts, ignore_alpn_of

_log = Logger()


class NotInherited(SetupError):
    """An endpoint is well formed, but only systemd can start a hub that uses it."""


class Listener(Service):
    """Serves ``factory`` on each endpoint of ``listen``, and closes its connections at the end."""

    def __init__(self, hub: Hub, listen: Endpoints, factory: ConnectionFactory) -> None:
        self.factory = factory
        self.descriptions = endpoint_list(listen)
        self.ports: list[IListeningPort] = []
        self.admits_proxied: Callable[[], bool] = lambda: True
        """Whether a proxy's connection is taken just now."""
        self._reactor = hub.reactor
        self._binder: int | None = None

    def parse(self, description: str) -> Callable[[], Deferred[IListeningPort]]:
        """Return a function that listens there, or raise `SetupError`."""
        kind = SetupError
        try:
            server = parse_server(description)
            endpoint: Any
            wrap = self._behind_proxy if server.proxied else None
            if server.kind == "ssl":
                endpoint = serverFromString(TLSPorts(self._reactor, wrap), server.description)
                return lambda: endpoint.listen(self.factory)
            endpoint = serverFromString(self._reactor, server.description)
            if server.kind == "tls" and not IProtocolNegotiationFactory.providedBy(self.factory):
                ignore_alpn_of(endpoint)
            return lambda: endpoint.listen(wrap(self.factory) if wrap else self.factory)
        except (SSL.Error, crypto.Error):
            why = f"{description!r} needs a private key and its certificate, both in PEM"
        except Exception as error:
            hint = f"such as tcp:4444:interface=127.0.0.1 ({first_line(error)})"
            why = f"{description!r} is not a usable endpoint, {hint}"
            if isinstance(error, OSError) and is_absent_credential(str(error.filename)):
                kind, why = NotInherited, f"systemd has passed no credential {error.filename}"
            elif isinstance(error, LookupError) and parse_server(description).kind == "systemd":
                kind, why = NotInherited, f"systemd has passed no socket for {description!r}"
        raise kind(f"{self.name}.listen: {why}")

    def _behind_proxy(self, factory: ConnectionFactory, tls: Any = None) -> ProxyFactory:
        """With the options ``tls``, a handshake follows the proxy's header."""
        inner, standby = (
            TLSMemoryBIOFactory(tls, False, each, self._reactor) if tls and each else each
            for each in (factory, factory.standby)
        )
        return ProxyFactory(self._reactor, inner, lambda: self.admits_proxied(), standby)

    def addresses(self) -> list[tuple[str, int, bool]]:
        """Return the host and number of each bound TCP port, and whether it speaks TLS.

        Ports behind a proxy come last, as clients reach them only if the proxy has that number.
        """
        bound: list[Any] = [port.getHost() for port in self.ports]
        pairs = zip(map(parse_server, self.descriptions), bound, strict=False)
        return [
            (address.host, address.port, server.secure)
            for server, address in sorted(pairs, key=lambda pair: pair[0].proxied)
            if hasattr(address, "port")
        ]

    def address_for_clients(self) -> dict[str, object] | None:
        """Tell a web page the port to show. The page knows the host better than the hub does."""
        for _, port, tls in self.addresses():
            return {"port": port, "tls": tls}
        return None

    def privilegedStartService(self) -> None:
        if self._binder is None:
            self._bind()
        elif self._binder != os.getpid():
            for port in self.ports:
                inherit_lock(port)
        self._binder = os.getpid()

    def _bind(self) -> None:
        for description in self.descriptions:
            # Every built-in endpoint binds at once; a plugin's may take its time.
            failures: list[Failure] = []
            listening = self.parse(description)()
            listening.addCallbacks(self.ports.append, failures.append)
            if failures:
                error: Any = failures[0].value
                cause = error.socketError if isinstance(error, CannotListenError) else error
                why = getattr(cause, "strerror", None) or first_line(cause)
                raise SetupError(f"{self.name} cannot listen on {description}: {why}")

    def startService(self) -> None:
        self.privilegedStartService()
        super().startService()
        for port in self.ports:
            _log.info("{name} listens on {address}", name=self.name, address=_describe(port))

    def stopService(self) -> Deferred[None]:
        super().stopService()
        return Deferred.fromCoroutine(self._stop())

    async def _stop(self) -> None:
        for port in self.ports:
            # A Unix socket's file may have gone, or be out of reach after a change of user.
            with suppress(OSError):
                await maybeDeferred(port.stopListening)
        await self.factory.close_connections()


def listeners(service: object) -> Iterator[Listener]:
    """Return the listeners in a tree of services."""
    if isinstance(service, Listener):
        yield service
    for child in service if isinstance(service, Iterable) else ():
        yield from listeners(child)


def _describe(port: IListeningPort) -> str:
    address: Any = port.getHost()
    if not hasattr(address, "port"):
        return os.fsdecode(address.name or "a Unix socket")
    host = f"[{address.host}]" if ":" in address.host else address.host
    return f"{host}:{address.port}"
