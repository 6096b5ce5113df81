"""The ``[web]`` section."""

from ipaddress import ip_network
from urllib.parse import urlsplit

from gamehub.config import Count, Endpoints, Positive, Seconds, Section


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:8080:interface=127.0.0.1"
    public_url: str = ""
    trusted_proxies: tuple[str, ...] = ()
    grace: Seconds = 60
    message_size: Count = 64 * 1024
    contact: str = ""
    registration: bool = True
    registrations_per_hour: Count = 30
    logins_per_minute: Count = 60
    session_days: Count = 30
    view_rate: Positive = 10
    view_burst: Count = 40

    def __post_init__(self) -> None:
        url = urlsplit(self.public_url)
        is_site = url.scheme in ("http", "https") and url.hostname and url.port != 0
        if self.public_url and not (is_site and url.path in ("", "/") and not url.query):
            raise ValueError("public_url is a site without a path, such as https://example.org")
        for proxy in self.trusted_proxies:
            try:
                if proxy != "unix":
                    ip_network(proxy, strict=False)
            except ValueError:
                message = f'trusted_proxies: {proxy!r} is not an IP address, a network or "unix"'
                raise ValueError(message) from None
