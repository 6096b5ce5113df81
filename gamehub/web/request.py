"""An HTTP request, as far as it can be believed."""

from __future__ import annotations

import re
from collections.abc import AsyncIterator, Awaitable
from contextlib import AbstractAsyncContextManager, suppress
from functools import cached_property
from http import HTTPStatus
from math import inf
from typing import Any, ParamSpec, TypeVar

import msgspec
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import ISSLTransport

from gamehub.edge.connection import Connection
from gamehub.edge.sockets import peer_address
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable
from gamehub.hub.fairness import share_of
from gamehub.store.service import Query
from gamehub.twisted_internals.http import BoundedRequest
from gamehub.web.answers import SAFETY_HEADERS, HttpError
from gamehub.web.bodies import LONG
from gamehub.web.settings import Settings

_P = ParamSpec("_P")
_T = TypeVar("_T")


def decode(data: bytes, form: type[_T]) -> _T:
    """Read a client's JSON as ``form``, or raise `Refused`."""
    try:
        return msgspec.json.decode(data, type=form)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        fault = "A wrong field" if isinstance(error, msgspec.ValidationError) else "Bad JSON"
        raise Refused(Reason.MALFORMED, f"{fault}: {printable(str(error))}.") from None


class HttpConnection(Connection):
    """What a request may know of its connection."""

    settings: Settings
    requests: list[Request]
    hung_up = False
    _woken: Deferred[None] | None = None

    @cached_property
    def proxied(self) -> bool:
        return bool(self.factory.proxies.trusts(peer_address(self.transport)))

    @property
    def lost(self) -> bool:
        return self._lost

    def expect_body(self, size: int) -> None:
        """So many bytes that come next hold no head."""

    async def wait(self, seconds: float) -> None:
        """Return after that long, on `wake`, or once the client has `hung_up`."""
        self._woken = Deferred()
        timer = self.hub.reactor.callLater(seconds, self.wake)
        await self._woken
        if timer.active():
            timer.cancel()

    def wake(self) -> None:
        if woken := self._woken:
            self._woken = None
            woken.callback(None)

    def readConnectionLost(self) -> None:
        self.hung_up = True
        super().readConnectionLost()
        self.wake()

    def close(self) -> None:
        self.hung_up = True
        super().close()

    @property
    def encrypted(self) -> bool:
        return bool(ISSLTransport.providedBy(self.transport))


class Request(BoundedRequest):
    """Waits, once it is whole, for its connection to call `answer`."""

    def __init__(self, channel: Any, *args: Any) -> None:
        super().__init__(channel, *args, parsePOSTFormSubmission=False)
        self.connection: HttpConnection = channel.transport.connection
        self._long_body: bytes | None = None

    def admits_body(self, size: int | None, *, announced: bool = False) -> bool:
        connection = self.connection
        if announced and size != 0:
            # A head and its body are one command.
            connection.charged = False
            connection.expect_body(size or 0)
        limit = connection.settings.message_size
        if size is None or size <= limit:
            return True
        try:
            if size > (
                limit := max(limit, connection.factory.site.largest_body(self.early_target))
            ):
                message = f"A request's body may have at most {limit} bytes."
                raise HttpError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
            connection.factory.arriving.reserve(connection, share_of(connection.address), size)
        except Refused as refusal:
            connection.expel(refusal)
            return False
        return True

    def process(self) -> None:
        self.connection.requests.append(self)

    def answer(self) -> None:
        for name, value in SAFETY_HEADERS.items():
            self.setHeader(name, value)
        super().process()

    def browse(self, query: Query[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> Awaitable[_T]:
        """Read the store for a visitor who only looks, in the turn of its address."""
        return self.connection.hub.browsing.read(self.connection.address, query, *args, **kwargs)

    def browsing_turn(self) -> AbstractAsyncContextManager[None]:
        return self.connection.hub.browsing.turn(self.connection.address)

    def write_later(self, body: bytes) -> None:
        """Have `finish` write a long body, of which no copy is then made; or raise `Refused`."""
        self.connection.factory.unread.add(share_of(self.connection.address), body)
        self._long_body = body

    def finish(self) -> None:
        body, self._long_body = self._long_body, None
        if body is None:
            super().finish()
        else:
            Deferred.fromCoroutine(self._finish_with(body))

    async def _finish_with(self, body: bytes) -> None:
        async def pieces() -> AsyncIterator[bytes]:
            for start in range(0, len(body), LONG):
                yield body[start : start + LONG]

        try:
            await self.stream(pieces())
        finally:
            self.connection.factory.unread.remove(share_of(self.connection.address), body)
            super().finish()

    async def stream(self, pieces: AsyncIterator[bytes]) -> None:
        """Write a long answer no faster than the client reads it."""
        connection = self.connection
        try:
            async for piece in pieces:
                self.write(piece)
                await connection.drain()
                if connection.closing or connection.lost or self.method == b"HEAD":
                    return
        except Exception as error:
            if self.startedWriting:
                # It is too late for a status. The missing last chunk tells the client.
                connection.close()
                if isinstance(error, Refused):
                    return
            raise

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
        return decode(self.content.getvalue(), form)

    def json(self, form: type[_T], advice: str) -> _T:
        """Return the body of a program's request, whatever type it claims to be."""
        try:
            return decode(self.content.getvalue() or b"{}", form)
        except Refused as refusal:
            raise Refused(refusal.reason, f"{refusal} {advice}") from None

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

    def choice(self, name: str, allowed: list[str]) -> str | None:
        value = self.text(name)
        if value is not None and value not in allowed:
            raise HttpError(HTTPStatus.BAD_REQUEST, f"{name} must be one of {', '.join(allowed)}.")
        return value

    def seconds(self, name: str, most: float) -> float:
        """Return a parameter that is 0 by default, and counts as ``most`` if it is more."""
        with suppress(ValueError):
            if 0 <= (value := float(self.text(name) or 0)) < inf:
                return min(value, most)
        raise HttpError(HTTPStatus.BAD_REQUEST, f"{name} must be a number of seconds, 0 to {most}.")


def _normal(origin: str) -> str:
    origin = origin.lower().rstrip("/")
    return origin.removesuffix(":443" if origin.startswith("https:") else ":80")
