"""Finding the client behind the reverse proxies that the operator trusts."""

from collections.abc import Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network


class Proxies:
    def __init__(self, trusted: Sequence[str]) -> None:
        self._unix = "unix" in trusted
        self._networks = [ip_network(each, strict=False) for each in trusted if each != "unix"]

    def trusts(self, address: str | None) -> bool:
        """Tell whether a peer is a trusted proxy. One on a Unix socket has no address."""
        if address is None:
            return self._unix
        ip = _parse(address)
        return ip is not None and any(ip in network for network in self._networks)

    def client(self, peer: str | None, forwarded_for: str) -> str | None:
        """Return the nearest address that is not a trusted proxy's.

        Each proxy appends its own peer, so whatever stands further left is the client's claim.
        """
        address = peer
        for hop in reversed(forwarded_for.split(",")):
            if not self.trusts(address) or (ip := _parse(hop.strip())) is None:
                break
            address = str(ip)
        return address


def _parse(text: str) -> IPv4Address | IPv6Address | None:
    # Some proxies add the port: 192.0.2.1:5000 or [2001:db8::1]:5000.
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        ip = ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return ip.ipv4_mapped or ip if isinstance(ip, IPv6Address) else ip
