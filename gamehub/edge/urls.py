"""Where a listener is reached."""


def loopback_url(interface: str, port: int, tls: bool = False) -> str:
    """Return the URL by which this machine reaches a web listener."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(interface, interface)
    return f"{'https' if tls else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"
