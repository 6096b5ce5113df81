"""Asking a hub's HTTP interface, and asking again while the hub is away."""

from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar, cast

import msgspec
from twisted.internet.task import deferLater

from gamehub.edge.client import ClientError, Unreachable
from gamehub.edge.httpclient import Answer, NoAnswer, Session, Site
from gamehub.foundation.names import scrub
from gamehub.interfaces import JSON

RETURN_TIME = 600
"""Seconds to keep trying for a hub that has gone."""

_T = TypeVar("_T")
_ANSWER_TIME = 10
_SLOWEST_UPLOAD = 20_000
"""Bytes a second."""
# A clock runs again as soon as the hub is back, so the pauses stay short.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 1.0
_LONGEST_WAIT_ASKED = 60
_AWAY = (500, 502, 503, 504)


class Declined(ClientError):
    """The hub has answered with an error, which asking again would not change."""

    def __init__(self, status: int, why: str) -> None:
        super().__init__(scrub(why))
        self.status = status


class _Error(msgspec.Struct):
    error: str


class Api:
    """One request at a time. A hub that has never answered is not waited for.

    A ``patient`` one waits for any hub, and for ever.
    """

    def __init__(
        self, site: Site, token: str | None, note: Callable[[str], None], patient: bool = False
    ) -> None:
        self._clock = site.reactor
        self._session = Session(site, persistent=True)
        self._headers = {"Content-Type": "application/json"}
        if token:
            self._headers["Authorization"] = f"Bearer {token}"
        self._note = note
        self._answered = self._patient = patient

    async def ask(
        self, shape: type[_T], method: str, path: str, body: JSON = None, wait: float = 0
    ) -> _T:
        """Return the answer as a ``shape``, or raise `ClientError`."""
        since, failures = None, 0
        while True:
            try:
                answer = await self.send(method, path, body, wait)
            except NoAnswer as failure:
                if not self._answered:
                    raise Unreachable(str(failure)) from None
                why, pause = str(failure), 0.0
            else:
                if answer.status == HTTPStatus.TOO_MANY_REQUESTS:
                    self._note(_sentence(answer))
                    await deferLater(self._clock, _wait_asked(answer) or _LONGEST_PAUSE)
                    continue
                if answer.status not in _AWAY:
                    if failures > 1:
                        self._note("The hub is back.")
                    return read_answer(answer, shape)
                why, pause = _sentence(answer), _wait_asked(answer)
            # The first failure may only be that of a connection that had lain idle.
            if since is None:
                since = self._clock.seconds()
            elif self._clock.seconds() - since >= RETURN_TIME and not self._patient:
                raise Unreachable(why)
            elif failures == 1:
                self._note("The hub is away. Waiting for it.")
            await deferLater(self._clock, pause or min(failures * _FIRST_PAUSE, _LONGEST_PAUSE))
            failures += 1

    async def send(self, method: str, path: str, body: JSON = None, wait: float = 0) -> Answer:
        """Try once, and raise `NoAnswer`. A body of bytes is sent as it is."""
        data = body if body is None or isinstance(body, bytes) else msgspec.json.encode(body)
        path += f"?wait={wait:g}" if wait else ""
        patience = wait + _ANSWER_TIME + len(data or b"") / _SLOWEST_UPLOAD
        answer = await self._session.request(method, path, patience, self._headers, data)
        self._answered |= answer.status not in _AWAY
        return answer

    def close(self) -> None:
        self._session.hang_up()


def read_answer(answer: Answer, shape: type[_T]) -> _T:
    if answer.status not in (HTTPStatus.OK, HTTPStatus.ACCEPTED):
        raise Declined(answer.status, _sentence(answer))
    if shape is bytes:
        return cast(_T, answer.body)
    try:
        return msgspec.json.decode(answer.body, type=shape)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        raise ClientError("what answers at that address is not a hub") from None


def _sentence(answer: Answer) -> str:
    try:
        return msgspec.json.decode(answer.body, type=_Error).error
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        # A token follows no redirect.
        if place := answer.header("Location"):
            return f"that address redirects to {place.partition('/api/')[0]}"
        return f"what answers at that address is not a hub (status {answer.status})"


def _wait_asked(answer: Answer) -> float:
    text = answer.header("Retry-After")
    return min(int(text[:9]), _LONGEST_WAIT_ASKED) if text.isdecimal() else 0
