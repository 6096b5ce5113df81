"""Why a request of ours to another server failed, in words that do not repeat its address."""

import os

from OpenSSL import SSL
from twisted.internet.error import ConnectError, ConnectionClosed, DNSLookupError


def describe(error: BaseException) -> str:
    if is_tls_failure(error):
        return "TLS failed: is its certificate trusted, current and for that host?"
    error = _cause(error)
    if isinstance(error, DNSLookupError):
        return "its host name was not found"
    if isinstance(error, ConnectError) and isinstance(error.osError, int):
        return os.strerror(error.osError)
    if isinstance(error, ConnectionClosed):
        return "the connection closed before an answer"
    return type(error).__name__


def is_tls_failure(error: BaseException) -> bool:
    return isinstance(_cause(error), SSL.Error)


def _cause(error: BaseException) -> BaseException:
    reasons = getattr(error, "reasons", None)
    return reasons[0].value if reasons else error
