"""``gamehub submit``."""

from argparse import Namespace
from urllib.parse import quote

from msgspec import Struct
from twisted.internet.task import deferLater

from gamehub.bots import bundle
from gamehub.cli.hosting.site import note, site_of
from gamehub.cli.play import TOKEN_VARIABLE, given_token
from gamehub.cli.reactor import run
from gamehub.edge.api import Api, read_answer
from gamehub.edge.client import ClientError
from gamehub.edge.httpclient import NoAnswer, Site
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable

UNTESTED = 3
"""The exit status if the version has been handed in, but no runner came to test it."""

_PAUSE = 0.25
_WAIT_FOR_RUNNER = 30


class _Version(Struct):
    version: int
    status: str
    log: str = ""
    note: str | None = None


def submit(arguments: Namespace) -> int:
    if (token := given_token()) is None:
        raise SetupError(f"put a token that can submit, from the account page, in {TOKEN_VARIABLE}")
    name, source = bundle.pack(arguments.path)
    site, url = site_of(arguments)
    try:
        it = run(site.reactor, lambda: _hand_in(site, token, arguments.game, name, source))
    except NoAnswer as error:
        raise SetupError(f"cannot reach {url}: {error}") from None
    except ClientError as error:
        raise SetupError(str(error)) from None
    for line in it.log.splitlines():
        print(printable(line.expandtabs()))
    if it.status == "testing":
        print(f"Version {it.version} is handed in, and waits for a runner. See {url}/bots.")
        return UNTESTED
    if it.status == "failed":
        print(f"Version {it.version} failed. Your last good version, if any, plays on.")
        return 1
    print(f"Version {it.version} is ready.")
    return 0


async def _hand_in(site: Site, token: str, game: str, name: str, source: bytes) -> _Version:
    api, path = Api(site, token, note), f"/api/bots/{quote(game, '', errors='replace')}"
    try:
        # Sent once only: to repeat it could make two versions.
        answer = await api.send("POST", f"{path}?name={quote(name, errors='replace')}", source)
        it, unserved = read_answer(answer, _Version), 0.0
        note(f"Handed in as version {it.version}. Waiting for its build and its test.")
        while it.status == "testing" and unserved < _WAIT_FOR_RUNNER:
            if it.note and not unserved:
                note(it.note)
            unserved = unserved + _PAUSE if it.note else 0
            await deferLater(site.reactor, _PAUSE)
            it = await api.ask(_Version, "GET", f"{path}/{it.version}")
        return it
    finally:
        api.close()
