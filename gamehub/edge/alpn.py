"""Twisted fails the handshake of a client that offers ALPN to a protocol that has no name there."""

from typing import Any
from weakref import WeakSet

from OpenSSL import SSL
from twisted.internet.interfaces import IOpenSSLServerConnectionCreator
from zope.interface import implementer

# A context cannot be changed once it has been used.
_changed: WeakSet[SSL.Context] = WeakSet()


def ignore_alpn(context: SSL.Context) -> SSL.Context:
    if context not in _changed:
        _changed.add(context)
        context.set_alpn_select_callback(lambda *_: SSL.NO_OVERLAPPING_PROTOCOLS)
    return context


class _Connection(SSL.Connection):
    def set_context(self, context: SSL.Context) -> None:
        super().set_context(ignore_alpn(context))


@implementer(IOpenSSLServerConnectionCreator)
class IgnoringALPN:
    """Wraps the connection creator of ``tls:``, which picks a context by the client's SNI."""

    def __init__(self, creator: Any) -> None:
        self._creator = creator

    def serverConnectionForTLS(self, tlsProtocol: Any) -> SSL.Connection:
        return _Connection(ignore_alpn(self._creator.defaultContext))
