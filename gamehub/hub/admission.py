"""The count of connections, over all listeners."""

import resource
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

from gamehub.config import Limits

# Files kept back for the database, the log, the listeners, worker processes and webhooks.
_SPARE_FILES = 100


def parse_address(address: str | None) -> IPv4Address | IPv6Address | None:
    """Return None for a host's name, and for a Unix socket."""
    try:
        ip = ip_address(address or "")
    except ValueError:
        return None
    return (ip.ipv4_mapped or ip) if isinstance(ip, IPv6Address) else ip


@lru_cache(maxsize=1024)
def origin(address: str | None) -> str | None:
    """Return what per-address limits count ``address`` as, or None for this machine.

    One subscriber has a whole IPv6 /64, so that counts as one address.
    """
    if (ip := parse_address(address)) is None:
        # An IRC server that looks its users' addresses up gives loopback by name.
        return None if address == "localhost" else address
    if ip.is_loopback:
        return None
    return str(IPv6Network((int(ip), 64), strict=False) if ip.version == 6 else ip)


class Admission:
    def __init__(self, limits: Limits) -> None:
        self.connections = 0
        self._capacity = limits.connections
        self._limits = limits
        self._by_origin: Counter[str | None] = Counter()

    def fit_open_files(self) -> str | None:
        """Raise the limit on open files as far as we may. Return a warning if that is too low."""
        needed = self._limits.connections + _SPARE_FILES
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = max(soft, needed) if hard == resource.RLIM_INFINITY else hard
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        soft, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
        if soft == resource.RLIM_INFINITY or soft >= needed:
            return None
        self._capacity = max(soft - _SPARE_FILES, soft // 2)
        return (
            f"the open-file limit of {soft} allows only {self._capacity} connections; "
            f"raise it to {needed} (ulimit -n, or LimitNOFILE under systemd)"
        )

    def admit(self, address: str | None) -> bool:
        """Count a connection from ``address`` in, if there is room for it."""
        key = origin(address)
        if self.connections >= self._capacity or (
            key is not None and self._by_origin[key] >= self._limits.connections_per_address
        ):
            return False
        self.connections += 1
        self._by_origin[key] += 1
        return True

    def release(self, address: str | None) -> None:
        key = origin(address)
        self.connections -= 1
        self._by_origin[key] -= 1
        if not self._by_origin[key]:
            del self._by_origin[key]
