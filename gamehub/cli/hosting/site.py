"""The hub that ``submit`` and ``runner run`` talk to."""

import sys
from argparse import Namespace

from gamehub.cli.play import address
from gamehub.cli.status import configured_url
from gamehub.edge.httpclient import Site
from gamehub.edge.trust import trust_root
from gamehub.foundation.names import printable


def site_of(arguments: Namespace) -> tuple[Site, str]:
    """Return the site, and its URL as it may be shown."""
    from twisted.internet import reactor

    url = arguments.server or configured_url(arguments.config)
    site = address.site(reactor, url, trust_root(arguments.ca_file, "--ca-file"))
    return site, address.shown(url).rstrip("/")


def note(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)
