"""Twisted fails the handshake of a client that offers ALPN to a protocol that has no name there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from weakref import WeakSet

from OpenSSL import SSL
from twisted.internet.interfaces import IOpenSSLServerConnectionCreator, IProtocolNegotiationFactory
from zope.interface import implementer

# A context cannot be changed once it has been used.
_changed: WeakSet[SSL.Context] = WeakSet()


def _ignore_alpn(context: SSL.Context) -> SSL.Context:
    if context not in _changed:
        _changed.add(context)
        context.set_alpn_select_callback(lambda *_: SSL.NO_OVERLAPPING_PROTOCOLS)
    return context


class _Connection(SSL.Connection):
    def set_context(self, context: SSL.Context) -> None:
        super().set_context(_ignore_alpn(context))


@implementer(IOpenSSLServerConnectionCreator)
@dataclass
class _Creator:
    original: Any

    def serverConnectionForTLS(self, tlsProtocol: Any) -> SSL.Connection:
        return _Connection(_ignore_alpn(self.original.defaultContext))


def ignore_alpn_of(endpoint: Any) -> None:
    """Wrap the private connection creator of ``tls:``, which picks a context by the SNI."""
    endpoint.connectionCreator = _Creator(endpoint.connectionCreator)


@dataclass
class TLSPorts:
    """Stands for the reactor under ``ssl:``, whose TLS context cannot be reached otherwise."""

    reactor: Any
    behind_proxy: Callable[[Any, Any], object] | None

    def listenSSL(self, port: int, factory: Any, contextFactory: Any, **where: Any) -> Any:
        if not IProtocolNegotiationFactory.providedBy(factory):
            _ignore_alpn(contextFactory.getContext())
        if self.behind_proxy is None:
            return self.reactor.listenSSL(port, factory, contextFactory, **where)
        return self.reactor.listenTCP(port, self.behind_proxy(factory, contextFactory), **where)
