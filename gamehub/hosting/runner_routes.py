"""What runners ask of the hub. These routes are no public interface: see `runner.messages`."""

from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar

from gamehub.hosting.bots import HostedBots
from gamehub.hosting.dispatch import LEASE, LEASE_AFTER_HANG_UP, Runner
from gamehub.hosting.tasks import Task
from gamehub.hub.service import Hub
from gamehub.runner.messages import WAIT, News, Offer, Poll, Report
from gamehub.store import tokens, versions
from gamehub.web.answers import HttpError, make_router, not_found, send, send_json
from gamehub.web.request import Request, decode
from gamehub.web.routing import Routes

_T = TypeVar("_T")


class RunnerRoutes(Routes):
    router = make_router()
    prefixes = ("/api/runner",)
    largest_body = 1 << 20

    def __init__(self, hub: Hub, bots: HostedBots) -> None:
        self._hub = hub
        self._bots = bots
        self._dispatcher = bots.dispatcher

    @router.route("/api/runner/work", methods=["POST"])
    async def work(self, request: Request) -> bytes:
        name, dispatcher = await self._runner_name(request), self._dispatcher
        runner = dispatcher.check_in(name, poll := decode(request.content.getvalue(), Poll))

        def offer() -> Offer | None:
            jobs = dispatcher.assign(runner) if dispatcher.is_here(runner) else []
            drop = [key for key in poll.holding if key not in runner.tasks]
            return Offer(jobs, drop) if jobs or drop else None

        found = await self._wait_for(request, runner, offer)
        dispatcher.renew(runner, LEASE_AFTER_HANG_UP if request.connection.hung_up else LEASE)
        return send_json(request, found or Offer([], []))

    @router.route("/api/runner/jobs/<key>", methods=["POST"])
    async def report(self, request: Request, key: str) -> bytes:
        runner, task = await self._task(request, key)
        report = decode(request.content.getvalue(), Report)
        await task.take(report)
        if report.done and task.key == key:
            self._dispatcher.finish(runner, task)

        def news() -> News | None:
            if task.key != key:
                return News(over=True)
            return task.news(report.known) if task.wanted or task.over else None

        return send_json(request, await self._wait_for(request, task, news) or News())

    @router.route("/api/runner/jobs/<key>/sources/<int:seat>", methods=["GET"])
    async def source(self, request: Request, key: str, seat: int) -> bytes:
        version = (await self._task(request, key))[1].seats.get(seat)
        contents = await self._hub.store.read(versions.source, version) if version else None
        if contents is None:
            raise not_found("source")
        return send(request, contents, "application/octet-stream")

    async def _runner_name(self, request: Request) -> str:
        digest = tokens.digest(request.header("Authorization").removeprefix("Bearer "))
        if digest not in self._bots.runner_names:
            # It may have been added a moment ago.
            async with request.browsing_turn():
                await self._hub.moderation.refresh()
        if (name := self._bots.runner_names.get(digest)) is None:
            message = "That is no runner's token. `gamehub runner add NAME` makes one."
            raise HttpError(HTTPStatus.UNAUTHORIZED, message)
        request.connection.charged = False
        return name

    async def _task(self, request: Request, key: str) -> tuple[Runner, Task]:
        if (found := self._dispatcher.find(await self._runner_name(request), key)) is None:
            raise not_found("job")
        return found

    async def _wait_for(
        self, request: Request, waker: Runner | Task, look: Callable[[], _T | None]
    ) -> _T | None:
        connection, reactor = request.connection, self._hub.reactor
        deadline = reactor.seconds() + request.seconds("wait", WAIT)

        def wake() -> None:
            # Not at once: whoever wakes it may be in the middle of a change.
            reactor.callLater(0, connection.wake)

        while not connection.hung_up:
            if (found := look()) is not None or reactor.seconds() >= deadline:
                return found
            waker.wake = wake
            await connection.wait(deadline - reactor.seconds())
            if waker.wake is wake:
                waker.wake = lambda: None
        return None
