"""Which routes answer which addresses."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol, runtime_checkable

from klein import Klein
from twisted.web import server

from gamehub.web.sessions import Sessions


@dataclass(frozen=True)
class Operation:
    """One public route, as ``/api/openapi.json`` describes it."""

    method: str
    path: str
    """``{id}`` in it is a number from 1, ``{game}`` a game's name, and any other a text."""
    summary: str
    returns: Any
    """A type that msgspec can describe, a media type, or a tuple of either."""
    errors: tuple[int, ...] = ()
    """The statuses of its own, besides those that any request may get."""
    query: dict[str, Any] = field(default_factory=dict)
    """Each parameter's type."""
    body: Any = None
    token: bool = False
    status: int = 200


class Routes:
    router: ClassVar[Klein]
    prefixes: ClassVar[tuple[str, ...]]
    """Its addresses begin with one of these. ``*`` is any one segment, and the longest wins."""
    operations: tuple[Operation, ...] = ()
    largest_body = 0
    """The bytes that a request's body may have, where ``message_size`` is too few."""


@runtime_checkable
class HasRoutes(Protocol):
    def web_routes(self, sessions: Sessions) -> list[Routes]: ...


class Site(server.Site):
    def __init__(self, pages: Klein) -> None:
        super().__init__(pages.resource())
        self.routes: list[Routes] = []
        self._prefixes: dict[bytes, list[tuple[list[bytes], Any, Routes]]] = {}

    def add(self, more: Iterable[Routes]) -> None:
        for routes in more:
            self.routes.append(routes)
            for prefix in routes.prefixes:
                segments = prefix.encode().split(b"/")[1:]
                rivals = self._prefixes.setdefault(segments[0], [])
                rivals.append((segments, routes.router.resource(), routes))
                rivals.sort(key=lambda rival: -len(rival[0]))

    def getResourceFor(self, request: Any) -> Any:
        return self._find(request.postpath)[0]

    def largest_body(self, target: bytes) -> int:
        routes = self._find(target.partition(b"?")[0].split(b"/")[1:] or [b""])[1]
        return routes.largest_body if routes else 0

    def _find(self, path: list[bytes]) -> tuple[Any, Routes | None]:
        for prefix, resource, routes in self._prefixes.get(path[0], ()):
            if len(prefix) <= len(path) and all(map(_fits, prefix, path)):
                return resource, routes
        return self.resource, None


def _fits(pattern: bytes, segment: bytes) -> bool:
    return pattern in (segment, b"*")
