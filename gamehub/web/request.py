"""An HTTP request, as far as it can be believed."""

from __future__ import annotations

import re
from collections import deque
from http import HTTPStatus
from io import BytesIO
from typing import Any, TypeVar

import msgspec
from twisted.internet.interfaces import ISSLTransport
from twisted.web import server

from gamehub.edge.connection import Connection
from gamehub.edge.sockets import peer_address
from gamehub.errors import Reason, Refused
from gamehub.names import printable
from gamehub.web.answers import SAFETY_HEADERS, HttpError
from gamehub.web.settings import Settings

_T = TypeVar("_T")


def decode(data: bytes, form: type[_T]) -> _T:
    """Read a client's JSON as ``form``, or raise `Refused`."""
    try:
        return msgspec.json.decode(data, type=form)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Refused(Reason.MALFORMED, f"Bad JSON: {printable(str(error))}.") from None


class HttpConnection(Connection):
    """What a request may know of its connection."""

    settings: Settings
    requests: deque[Request]

    @property
    def proxied(self) -> bool:
        return bool(self.factory.proxies.trusts(peer_address(self.transport)))

    @property
    def encrypted(self) -> bool:
        return bool(ISSLTransport.providedBy(self.transport))


class Request(server.Request):
    """Waits, once it is whole, for its connection to call `answer`."""

    def __init__(self, channel: Any, *args: Any) -> None:
        super().__init__(channel, *args, parsePOSTFormSubmission=False)
        self.connection: HttpConnection = channel.transport.connection
        self._body = BytesIO()

    def gotLength(self, length: int | None) -> None:
        self.content = self._body
        self._fits(length or 0)

    def handleContentChunk(self, data: bytes) -> None:
        if self._fits(self._body.tell() + len(data)):
            self._body.write(data)

    def _fits(self, size: int) -> bool:
        limit = self.connection.settings.message_size
        if size > limit:
            message = f"A request's body may have at most {limit} bytes."
            self.connection.expel(HttpError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message))
        return size <= limit

    def process(self) -> None:
        self.connection.requests.append(self)

    def answer(self) -> None:
        for name, value in SAFETY_HEADERS.items():
            self.setHeader(name, value)
        super().process()

    def getRequestHostname(self) -> bytes:
        # No route depends on the host, and Klein fails on a malformed one.
        return b"localhost"

    def header(self, name: str) -> str:
        """Return all of a header's lines as one, which is empty if there are none."""
        values = self.requestHeaders.getRawHeaders(name.encode()) or []
        return b",".join(values).decode("latin-1")

    def forwarded(self, name: str) -> str:
        """Return ``X-Forwarded-<name>`` as the outermost trusted proxy gave it, if one did."""
        if not self.connection.proxied:
            return ""
        return self.header(f"X-Forwarded-{name}").partition(",")[0].strip()

    @property
    def secure(self) -> bool:
        """Whether the client is using HTTPS."""
        return self.connection.encrypted or self.forwarded("Proto").lower() == "https"

    def check_origin(self) -> None:
        """Refuse a request that another site's page may have made."""
        host = self.forwarded("Host") or self.header("Host")
        # A proxy that nobody has named may be adding TLS, so plain HTTP proves nothing.
        ours = [f"https://{host}"] if self.secure else [f"https://{host}", f"http://{host}"]
        ours.append(self.connection.settings.public_url)
        origin = _normal(self.header("Origin"))
        if not origin or origin not in map(_normal, ours):
            raise HttpError(HTTPStatus.FORBIDDEN, "That request came from another site.")

    def form(self, form: type[_T]) -> _T:
        """Return the JSON body of a request that changes something."""
        self.check_origin()
        return decode(self._body.getvalue(), form)

    def text(self, name: str) -> str | None:
        """Return a parameter of the query. An empty one counts as missing."""
        args: Any = self.args
        value: str = args.get(name.encode(), [b""])[-1].decode(errors="surrogateescape")
        if printable(value) != value:
            raise HttpError(HTTPStatus.BAD_REQUEST, f"{name} must be printable UTF-8.")
        return value or None

    def number(self, name: str, least: int = 0) -> int | None:
        value = self.text(name)
        if value is None:
            return None
        if not re.fullmatch(r"[0-9]{1,30}", value) or int(value) < least:
            raise HttpError(HTTPStatus.BAD_REQUEST, f"{name} must be a whole number from {least}.")
        return int(value)


def _normal(origin: str) -> str:
    origin = origin.lower().rstrip("/")
    return origin.removesuffix(":443" if origin.startswith("https:") else ":80")
