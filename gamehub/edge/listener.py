"""Listening for one protocol on any number of Twisted endpoints."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from OpenSSL import SSL, crypto
from twisted.application.service import Service
from twisted.internet.defer import Deferred, maybeDeferred
from twisted.internet.endpoints import serverFromString
from twisted.internet.error import CannotListenError
from twisted.internet.interfaces import IListeningPort, IStreamServerEndpoint
from twisted.logger import Logger
from twisted.python.failure import Failure

from gamehub.config import Endpoints, endpoint_list
from gamehub.errors import SetupError, first_line
from gamehub.hub.service import Hub

_log = Logger()


class NotInherited(SetupError):
    """An endpoint is well formed, but only systemd can start a hub that uses it."""


class ClosableFactory(Protocol):
    async def close_connections(self) -> None:
        """Close every connection, and return when they have gone."""


class Listener(Service):
    """Serves ``factory`` on each endpoint of ``listen``, and closes its connections at the end."""

    def __init__(self, hub: Hub, listen: Endpoints, factory: ClosableFactory) -> None:
        self.factory: Any = factory
        self.descriptions = endpoint_list(listen)
        self.ports: list[IListeningPort] = []
        self._reactor = hub.reactor
        self._binder: int | None = None

    def parse(self, description: str) -> IStreamServerEndpoint:
        """Return the endpoint, or raise `SetupError`."""
        try:
            if (port := re.match(r"(?:tcp6?|ssl):(-?\d+)", description)) and int(port[1]) >> 16:
                raise ValueError("a port is 0 to 65535")
            return IStreamServerEndpoint(
                serverFromString(self._reactor, _with_backlog(description))
            )
        except (SSL.Error, crypto.Error):
            raise SetupError(
                f"{self.name}.listen: {description!r} needs a private key and its certificate, "
                "both in PEM"
            ) from None
        except Exception as error:
            if description.startswith("systemd:") and isinstance(error, LookupError):
                raise NotInherited(
                    f"{self.name}.listen: systemd has passed no socket for {description!r}"
                ) from None
            raise SetupError(
                f"{self.name}.listen: {description!r} is not a usable endpoint, such as "
                f"tcp:4444:interface=127.0.0.1 ({first_line(error)})"
            ) from None

    def addresses(self) -> list[tuple[str, int, bool]]:
        """Return the host and number of each bound TCP port, and whether it speaks TLS."""
        bound: list[Any] = [port.getHost() for port in self.ports]
        return [
            (address.host, address.port, description.startswith(("ssl:", "tls:")))
            for description, address in zip(self.descriptions, bound, strict=False)
            if hasattr(address, "port")
        ]

    def address_for_clients(self) -> dict[str, object] | None:
        """Say where it listens, for a page. That knows the host better than the hub does."""
        for _, port, tls in self.addresses():
            return {"port": port, "tls": tls}
        return None

    def privilegedStartService(self) -> None:
        if self._binder is None:
            self._bind()
        elif self._binder != os.getpid():
            self._inherit_locks()
        self._binder = os.getpid()

    def _inherit_locks(self) -> None:
        """twistd has gone into the background, and a Unix socket's lock names the old process."""
        for lock in filter(None, (getattr(port, "lockFile", None) for port in self.ports)):
            with suppress(OSError):
                Path(os.fsdecode(lock.name)).unlink()
                lock.lock()

    def _bind(self) -> None:
        for description in self.descriptions:
            # Every built-in endpoint binds at once; a plugin's may take its time.
            failures: list[Failure] = []
            listening = self.parse(description).listen(self.factory)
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


def _with_backlog(description: str) -> str:
    """Twisted's backlog of 50 makes a class that connects all at once wait for seconds."""
    if re.match(r"(tcp6?|ssl|unix):", description) and "backlog=" not in description:
        return f"{description}:backlog=1024"
    return description


def _describe(port: IListeningPort) -> str:
    address: Any = port.getHost()
    if not hasattr(address, "port"):
        return os.fsdecode(address.name or "a Unix socket")
    return (
        f"[{address.host}]:{address.port}"
        if ":" in address.host
        else f"{address.host}:{address.port}"
    )
