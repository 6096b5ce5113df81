"""A runner's talk with its hub, on the reactor. Each job has a thread, in which it may block."""

import secrets
import threading
from collections.abc import Callable, Coroutine, Mapping
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

from twisted.internet.defer import CancelledError, Deferred, gatherResults

from gamehub.edge.api import Api
from gamehub.edge.client import ClientError
from gamehub.edge.httpclient import Site
from gamehub.foundation.errors import first_line
from gamehub.interfaces import IGame
from gamehub.runner import jobs
from gamehub.runner.building import Builds
from gamehub.runner.messages import WAIT, Job, News, Offer, Poll, Report

_T = TypeVar("_T")
_WATCH_EVERY = 0.25
_BEFORE_BLAME = 0.5


class _Dropped(Exception):
    """The job is no longer this runner's."""


class _Link:
    """A `jobs.Link`."""

    def __init__(self, reactor: Any, api: Api, key: str) -> None:
        self.ended: Deferred[None] = Deferred()
        self._reactor = reactor
        self._api = api
        self._path = f"/api/runner/jobs/{key}"
        self._dropped = threading.Event()
        self._asking: Deferred[Any] | None = None

    def source(self, seat: int) -> bytes:
        return self._wait_for(lambda: self._api.ask(bytes, "GET", f"{self._path}/sources/{seat}"))

    def report(self, report: Report, meanwhile: Callable[[], None] = lambda: None) -> News:
        return self._wait_for(
            lambda: self._api.ask(News, "POST", self._path, report, WAIT), meanwhile
        )

    def check(self) -> None:
        if self._dropped.is_set():
            raise _Dropped

    def check_innocent(self) -> None:
        self._dropped.wait(_BEFORE_BLAME)
        self.check()

    def _wait_for(
        self,
        ask: Callable[[], Coroutine[Any, Any, _T]],
        meanwhile: Callable[[], None] = lambda: None,
    ) -> _T:
        answer: Future[_T] = Future()

        def begin() -> None:
            self._asking = Deferred.fromCoroutine(ask())
            self._asking.addCallbacks(answer.set_result, lambda f: answer.set_exception(f.value))

        self.check()
        self._reactor.callFromThread(begin)
        while True:
            with suppress(TimeoutError):
                return answer.result(_WATCH_EVERY)
            self.check()
            meanwhile()

    def drop(self) -> None:
        """On the reactor: bring the job's thread to its end."""
        self._dropped.set()
        if self._asking is not None:
            self._asking.cancel()
        self._api.close()


class Runner:
    def __init__(
        self,
        site: Site,
        token: str,
        games: Mapping[str, IGame],
        jobs: int,
        note: Callable[[str], None],
    ) -> None:
        self._site = site
        self._token = token
        self._games = games
        self._poll = Poll(secrets.token_hex(8), jobs, list(games), [])
        self._note = note
        self._builds = Builds()
        self._links: dict[str, _Link] = {}

    async def run(self, exit_when_idle: bool) -> None:
        """Work until cancelled, or until the hub turns this runner away with a `ClientError`."""
        api = Api(self._site, self._token, self._note, patient=not exit_when_idle)
        try:
            while True:
                self._poll.holding = list(self._links)
                offer = await api.ask(Offer, "POST", "/api/runner/work", self._poll, WAIT)
                for key in self._links.keys() & offer.drop:
                    self._links[key].drop()
                for job in offer.jobs:
                    self._begin(job)
                if exit_when_idle and not (self._poll.holding or self._links):
                    return
        finally:
            api.close()
            for link in self._links.values():
                link.drop()
            await gatherResults([link.ended for link in self._links.values()])

    def _begin(self, job: Job) -> None:
        reactor, api = self._site.reactor, Api(self._site, self._token, lambda note: None)
        link = self._links[job.key] = _Link(reactor, api, job.key)

        def work() -> None:
            problem = None
            try:
                jobs.work(job, self._games[job.game], link, self._builds)
            except (_Dropped, CancelledError, ClientError):
                pass  # The hub has taken it back, or will.
            except Exception as error:
                problem = first_line(error)
            reactor.callFromThread(end, problem)

        def end(problem: str | None) -> None:
            if problem:
                self._note(f"Gave up a job of {' v '.join(job.names)}: {problem}")
            self._links.pop(job.key).drop()
            link.ended.callback(None)

        threading.Thread(target=work, name=f"job {job.key}", daemon=True).start()
