"""``gamehub status``: how a running hub is, by its web listener."""

import re
from argparse import Namespace

from gamehub.cli.parser import Commands
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable

CA_HELP = "a PEM file of the authorities to trust over TLS (default: the system's)"


def register(commands: Commands) -> None:
    parser = commands.add("status", "show whether a hub is healthy, and who is on it", _status)
    parser.add_argument(
        "url", metavar="URL", nargs="?", help="its web address (default: the configured one)"
    )
    parser.add_argument("--ca-file", metavar="FILE", default="", help=CA_HELP)


def _status(arguments: Namespace) -> int:
    from gamehub.cli.probe import probe
    from gamehub.edge.trust import trust_root

    url = (arguments.url or configured_url(arguments.config)).rstrip("/")
    url = url if "://" in url else f"http://{url}"
    if not re.fullmatch(r"https?://[^/\s]+\S*", url):
        raise SetupError(f"{url} is not a URL such as http://127.0.0.1:8080")
    faults, status = probe(url, trust_root(arguments.ca_file, "--ca-file"))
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


def configured_url(path: str | None) -> str:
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
    from gamehub.edge.endpoints import parse_server

    try:
        return parse_server(endpoint).local_url
    except ValueError as error:
        raise SetupError(f"{endpoint!r} is not a usable endpoint ({error})") from None
