"""``gamehub status``: how a running hub is, by its web listener."""

import re
from argparse import Namespace

from gamehub.cli.parser import Commands
from gamehub.errors import SetupError
from gamehub.names import printable
from gamehub.urls import loopback_url

_TCP = re.compile(r"tcp6?:(?:.*:)??(?:port=)?(?P<port>\d+)(?=:|$)")
_INTERFACE = re.compile(r":interface=((?:\\.|[^:])+)")


def register(commands: Commands) -> None:
    parser = commands.add("status", "show whether a hub is healthy, and who is on it", _status)
    parser.add_argument(
        "url", metavar="URL", nargs="?", help="its web address (default: the configured one)"
    )


def _status(arguments: Namespace) -> int:
    from gamehub.cli.probe import probe

    url = (arguments.url or _configured_url(arguments.config)).rstrip("/")
    url = url if "://" in url else f"http://{url}"
    if not re.fullmatch(r"https?://[^/\s]+\S*", url):
        raise SetupError(f"{url} is not a URL such as http://127.0.0.1:8080")
    faults, status = probe(url)
    width = max(len(game.title) for game in status.games)
    lines = [
        f"gamehub {status.version} at {url} is {'not ' if faults else ''}healthy.",
        *[f"  {fault}" for fault in faults],
        f"Connections: {status.connections}",
        "",
        f"{'Game':{width}}  Players  Tables  Matches",
        *[f"{g.title:{width}}  {g.players:7}  {g.tables:6}  {g.rooms:7}" for g in status.games],
    ]
    print("\n".join(map(printable, lines)))
    return 1 if faults else 0


def _configured_url(path: str | None) -> str:
    from gamehub.cli.configuration import load
    from gamehub.config import endpoint_list
    from gamehub.web.settings import Settings

    settings: Settings = load(path, web=Settings).sections["web"]
    url = next(filter(None, map(local_url, endpoint_list(settings.listen))), settings.public_url)
    if not url:
        raise SetupError("web.listen has no plain TCP port; give the hub's URL")
    return url


def local_url(endpoint: str) -> str | None:
    """Return the URL at which this machine reaches a server endpoint, if that is plain TCP."""
    port = _TCP.match(_INTERFACE.sub("", endpoint))
    if port is None:
        return None
    interface = _INTERFACE.search(endpoint)
    everywhere = "::" if endpoint.startswith("tcp6") else "0.0.0.0"
    host = interface[1].replace("\\", "") if interface else everywhere
    return loopback_url(host, int(port["port"]))
