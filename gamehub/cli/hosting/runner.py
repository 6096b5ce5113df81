"""``gamehub runner run``."""

import os
import sys
import time
from argparse import Namespace
from contextlib import suppress

from twisted.internet.defer import CancelledError, Deferred

from gamehub.cli import reactor
from gamehub.cli.hosting.site import note, site_of
from gamehub.cli.play import TOKEN_VARIABLE, given_token
from gamehub.edge.client import ClientError
from gamehub.foundation.errors import SetupError
from gamehub.plugins import find_games
from gamehub.runner import selfcheck
from gamehub.runner.sandbox import adopt_orphans
from gamehub.runner.service import Runner

_MOST_JOBS = 1000


def run(arguments: Namespace) -> None:
    if sys.platform != "linux":
        raise SetupError("a runner needs Linux, for its sandbox")
    games, jobs = find_games(note), min(arguments.jobs or len(os.sched_getaffinity(0)), _MOST_JOBS)
    adopt_orphans()
    if missing := selfcheck.check(games.values()):
        note(f"A bot that needs {' or '.join(missing)} will fail: this machine lacks that.")
    site, url = site_of(arguments)
    runner = Runner(site, _token(arguments), games, jobs, note)
    working: list[Deferred[None]] = []

    async def work() -> None:
        working.append(Deferred.fromCoroutine(runner.run(arguments.exit_when_idle)))
        with suppress(CancelledError):
            await working[0]

    note(f"The sandbox works. Serving {url}, with --jobs {jobs}.")
    try:
        reactor.run(site.reactor, work, lambda: working[0].cancel())
    except ClientError as error:
        raise SetupError(f"{url}: {error}") from None


def _token(arguments: Namespace) -> str:
    if arguments.server is None:
        # These are slow to import, and a runner on another machine has no database.
        from gamehub.cli.database import write
        from gamehub.store import runners

        return write(arguments, runners.local_token, time.time(), create=bool(arguments.config))
    if (token := given_token()) is None:
        raise SetupError(
            f"with --server, put a token from `gamehub runner add` in {TOKEN_VARIABLE}"
        )
    return token
