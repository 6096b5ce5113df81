"""Twisted's endpoint descriptions, which are read and checked here and nowhere else.

Twisted takes a port modulo 65536, and so would reach some other service.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import idna
from twisted.internet.endpoints import (
    HostnameEndpoint,
    TCP4ClientEndpoint,
    TCP6ClientEndpoint,
    clientFromString,
    quoteStringArgument,
    wrapClientTLS,
)
from twisted.internet.interfaces import IStreamClientEndpoint
from twisted.internet.ssl import PrivateCertificate

from gamehub.edge.trust import VerifiedTLS, is_address, trust_folder
from gamehub.edge.urls import loopback_url

_FIELD = re.compile(r"(?:((?:\\.|[^\\:=])*)=)?((?:\\.|[^\\:])*):", re.DOTALL)
_HOST = re.compile(r"(?=.{1,254}\Z)([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?")
_PROXIED = "haproxy:"
# What the arguments are called, for those that are given by position.
_SERVERS = {
    "tcp": "port interface backlog",
    "tcp6": "port backlog interface",
    "ssl": "port privateKey certKey sslmethod interface backlog extraCertChain dhParameters",
    "tls": "path port backlog interface",
    "unix": "address mode backlog lockfile",
}
_CLIENTS = {
    "tcp": "host port timeout bindAddress",
    "ssl": "host port timeout bindAddress certKey privateKey caCertsDir hostname",
    "tls": "host port timeout bindAddress certificate privateKey trustRoots endpoint",
}


@dataclass(frozen=True, slots=True)
class Server:
    """A description of where to listen."""

    kind: str
    fields: Mapping[str, str]
    """The arguments by name. Of a plugin's, only those that were given so."""
    description: str
    """For `serverFromString`, without ``haproxy:``."""
    proxied: bool

    @property
    def secure(self) -> bool:
        return self.kind in ("ssl", "tls")

    @property
    def local_url(self) -> str | None:
        """Where a client on this machine reaches it, if that is by plain TCP."""
        if self.proxied or self.kind not in ("tcp", "tcp6"):
            return None
        everywhere = "::" if self.kind == "tcp6" else "0.0.0.0"
        return loopback_url(self.fields.get("interface") or everywhere, int(self.fields["port"]))


def parse_server(description: str) -> Server:
    """Raise `ValueError` for what is wrong with ``description`` itself."""
    if proxied := description.lower().startswith(_PROXIED):
        description = description[len(_PROXIED) :]
    kind, fields = _read(description, _SERVERS)
    if f"{kind}:" == _PROXIED or (proxied and kind == "tls"):
        raise ValueError(f"haproxy: cannot stand before {kind}:")
    if "port" in fields or kind in ("tcp", "tcp6", "ssl"):
        port_number(fields.get("port", ""), least=0)
    if kind in _SERVERS:
        # Twisted's backlog of 50 makes a class that connects all at once wait for seconds.
        fields.setdefault("backlog", "1024")
        named = [f"{name}={quoteStringArgument(value)}" for name, value in fields.items()]
        description = ":".join([kind, *named])
    return Server(kind, fields, description, proxied)


def client_endpoint(reactor: Any, description: str, trust: Any = None) -> IStreamClientEndpoint:
    """Return the endpoint, or raise `ValueError`. ``tls:`` and ``ssl:`` are both verified."""
    kind, fields = _read(description, _CLIENTS)
    if trust is not None and kind not in ("tls", "ssl"):
        raise ValueError("a file of authorities is for tls:HOST:PORT")
    try:
        if kind not in _CLIENTS:
            port_number(fields.get("port", "1"))
            return IStreamClientEndpoint(clientFromString(reactor, description))
        if unknown := fields.keys() - _CLIENTS[kind].split():
            raise ValueError(f"{kind}: has no argument {min(unknown)!r}")
        host, port = host_name(fields.get("host", "")), port_number(fields.get("port", ""))
        if "endpoint" in fields:
            plain = client_endpoint(reactor, fields["endpoint"])
        else:
            timeout = int(fields.get("timeout", "30"))
            plain = tcp_endpoint(reactor, host, port, timeout, fields.get("bindAddress"))
        return plain if kind == "tcp" else _with_tls(reactor, plain, host, fields, trust)
    except ValueError:
        raise
    except Exception as error:
        # Each plugin's parser, and each file of keys, has its own ways of failing.
        raise ValueError(str(error) or type(error).__name__) from None


def tcp_endpoint(
    reactor: Any, host: str, port: int, timeout: float, source: str | None = None
) -> IStreamClientEndpoint:
    """``host`` is as `host_name` gives it."""
    bind = (source, 0) if source else None
    if is_address(host):
        kind = TCP6ClientEndpoint if ":" in host else TCP4ClientEndpoint
        return kind(reactor, host, port, timeout, bind)
    try:
        idna.encode(host)
    except UnicodeError:
        # `HostnameEndpoint` refuses names that resolvers know well, such as a container's "a_b".
        return TCP4ClientEndpoint(reactor, host, port, timeout, bind)
    return HostnameEndpoint(reactor, host, port, timeout, bind)


def port_number(text: str, least: int = 1) -> int:
    if not (re.fullmatch(r"0*[0-9]{1,5}", text) and least <= int(text) <= 65535):
        raise ValueError("a port must be from 1 to 65535" if least else "a port is 0 to 65535")
    return int(text)


def host_name(text: str) -> str:
    """Return an IP address, or a name in lower-case ASCII; or raise `ValueError`."""
    if is_address(text):
        return text
    try:
        name = text.lower() if text.isascii() else idna.encode(text, uts46=True).decode()
    except UnicodeError:
        name = ""
    # The resolver would take a lone number for an address.
    if not _HOST.fullmatch(name) or name.isdigit():
        raise ValueError("it names no host")
    return name


def _with_tls(
    reactor: Any, plain: IStreamClientEndpoint, host: str, fields: Mapping[str, str], trust: Any
) -> IStreamClientEndpoint:
    if folder := fields.get("trustRoots") or fields.get("caCertsDir"):
        if trust is not None:
            raise ValueError("it names authorities, and so does the file of authorities")
        trust = trust_folder(folder)
    own = None
    if certificate := fields.get("certificate") or fields.get("certKey"):
        files = (certificate, fields.get("privateKey", certificate))
        own = PrivateCertificate.loadPEM(b"\n".join(Path(name).read_bytes() for name in files))
    name = host_name(fields.get("hostname", host))
    return wrapClientTLS(VerifiedTLS(name, trust, own), plain, reactor)


def _read(description: str, kinds: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """Return the kind of endpoint and its arguments by name, by Twisted's rules of quoting."""
    if (len(description) - len(description.rstrip("\\"))) % 2:
        raise ValueError("it ends in a backslash")
    ordered, fields = [], {}
    for found in _FIELD.finditer(f"{description}:"):
        if found[1] is None:
            ordered.append(_unquote(found[2]))
        else:
            fields[_unquote(found[1])] = _unquote(found[2])
    kind = ordered.pop(0).lower() if ordered else ""
    names = [name for name in kinds.get(kind, "").split() if name not in fields]
    if kind in kinds and len(ordered) > len(names):
        raise ValueError(r"it has too many colons; write \: for one in an address")
    return kind, dict(zip(names, ordered, strict=False)) | fields


def _unquote(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)
