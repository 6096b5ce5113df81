"""Why a request of ours to another server failed, in words that do not repeat its address."""

import os

from twisted.internet.error import ConnectError, ConnectionClosed, DNSLookupError


def describe(error: BaseException) -> str:
    if reasons := getattr(error, "reasons", None):
        error = reasons[0].value
    if isinstance(error, DNSLookupError):
        return "its host name was not found"
    if isinstance(error, ConnectError) and isinstance(error.osError, int):
        return os.strerror(error.osError)
    if isinstance(error, ConnectionClosed):
        return "the connection closed before an answer"
    if type(error).__module__.startswith(("OpenSSL", "service_identity")):
        return "TLS failed: is its certificate trusted, current and for that host?"
    return type(error).__name__
