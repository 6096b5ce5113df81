"""Twisted's HTTP server without a socket of its own, so that the hub's limits apply to it."""

from io import BytesIO
from typing import Any

from twisted.web import http, server


def open_channel(transport: Any, site: server.Site, request: type[server.Request]) -> None:
    """Put HTTP on a partial transport. `Site.buildProtocol` would add time-outs and HTTP/2."""
    channel: Any = http.HTTPChannel()
    channel.site, channel.requestFactory, transport.protocol = site, request, channel
    channel.makeConnection(transport)


class BoundedRequest(server.Request):
    """Twisted keeps a body of any size. Only these two hooks, "not for users", see it come."""

    content: BytesIO

    @property
    def early_target(self) -> bytes:
        """The address that is asked for. Until the body has come, only the channel has it."""
        return bytes(getattr(self.channel, "_path", b""))

    def admits_body(self, size: int | None, *, announced: bool = False) -> bool:
        """Judge the length that the head has ``announced``, and then the length so far."""
        raise NotImplementedError

    def gotLength(self, length: int | None) -> None:
        self.content = BytesIO()
        self.admits_body(length, announced=True)

    def handleContentChunk(self, data: bytes) -> None:
        if self.admits_body(self.content.tell() + len(data)):
            self.content.write(data)
