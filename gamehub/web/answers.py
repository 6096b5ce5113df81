"""What every HTTP answer has in common, and how errors become answers."""

from http import HTTPStatus
from typing import Any

import msgspec
from klein import Klein
from twisted.logger import Logger
from twisted.python.failure import Failure
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import scrub
from gamehub.interfaces import JSON
from gamehub.web.bodies import LONG, Body

SAFETY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}

_log = Logger()
_WORTH_COMPRESSING = 1024
_STATUS = {
    Reason.TOO_SLOW: HTTPStatus.REQUEST_TIMEOUT,
    Reason.FULL: HTTPStatus.SERVICE_UNAVAILABLE,
    Reason.UNAVAILABLE: HTTPStatus.SERVICE_UNAVAILABLE,
    Reason.RATE_LIMITED: HTTPStatus.TOO_MANY_REQUESTS,
    Reason.NAME_TAKEN: HTTPStatus.CONFLICT,
    Reason.BAD_PASSWORD: HTTPStatus.FORBIDDEN,
    Reason.BANNED: HTTPStatus.FORBIDDEN,
    Reason.FORBIDDEN: HTTPStatus.FORBIDDEN,
    Reason.LOGGED_OUT: HTTPStatus.UNAUTHORIZED,
    Reason.BUSY: HTTPStatus.CONFLICT,
    Reason.NO_SUCH_TABLE: HTTPStatus.CONFLICT,
    Reason.TOO_MANY_TABLES: HTTPStatus.TOO_MANY_REQUESTS,
    Reason.UNREACHABLE: HTTPStatus.CONFLICT,
    Reason.OPPONENT_BUSY: HTTPStatus.CONFLICT,
    Reason.ALREADY_INVITED: HTTPStatus.CONFLICT,
    Reason.NOT_PLAYING: HTTPStatus.CONFLICT,
    Reason.NOT_YOUR_TURN: HTTPStatus.CONFLICT,
    Reason.BAD_OPTIONS: HTTPStatus.UNPROCESSABLE_ENTITY,
    Reason.ILLEGAL_MOVE: HTTPStatus.UNPROCESSABLE_ENTITY,
}
_ADVICE = {
    HTTPStatus.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
    # Short, for a clock may be running. To come back too soon only gets the same answer.
    HTTPStatus.TOO_MANY_REQUESTS: {"Retry-After": "1"},
    HTTPStatus.SERVICE_UNAVAILABLE: {"Retry-After": "1"},
}


class HttpError(Refused):
    """A refusal that only HTTP knows."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(Reason.MALFORMED, message)
        self.status = status


def not_found(what: str, advice: str = "") -> HttpError:
    return HttpError(HTTPStatus.NOT_FOUND, f"There is no such {what}. {advice}".rstrip())


def send(request: Any, body: bytes | Body, content_type: str) -> bytes:
    """Describe ``body`` in the headers, and return what a route is to return; or `Refused`."""
    body = body if isinstance(body, Body) else Body(body)
    varies = len(body.plain) > _WORTH_COMPRESSING
    compress = varies and "gzip" in map(str.strip, request.header("Accept-Encoding").split(","))
    data = body.compressed if compress else body.plain
    if is_long := len(data) > LONG:
        request.write_later(data)
    request.setHeader("Content-Type", content_type)
    request.setHeader("Content-Length", str(len(data)))
    if varies:
        request.setHeader("Vary", "Accept-Encoding")
    if compress:
        request.setHeader("Content-Encoding", "gzip")
    return b"" if is_long else data


def send_json(request: Any, data: JSON) -> bytes:
    return send(request, msgspec.json.encode(data), "application/json")


def set_status(request: Any, status: HTTPStatus) -> None:
    request.setResponseCode(status)
    for name, value in _ADVICE.get(status, {}).items():
        request.setHeader(name, value)


def parting_answer(refusal: Refused) -> bytes:
    """Return a whole HTTP answer for a connection that is about to be closed."""
    # The hub words this one for the protocols that log in.
    text = "The request took too long." if refusal.reason is Reason.TOO_SLOW else str(refusal)
    status, body = _status(refusal), msgspec.json.encode({"error": text})
    advice = "".join(f"{name}: {value}\r\n" for name, value in _ADVICE.get(status, {}).items())
    head = (
        f"HTTP/1.1 {status.value} {status.phrase}\r\nConnection: close\r\n{advice}"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return head.encode() + body


def make_router() -> Klein:
    """Return a Klein app that answers every error in JSON."""
    router = Klein()
    router.url_map.merge_slashes = False
    explain: Any = _explain
    router.handle_errors(Exception)(explain)
    return router


def _explain(routes: object, request: Any, failure: Failure) -> bytes:
    error = failure.value
    if isinstance(error, Refused):
        if not isinstance(error, HttpError):
            request.connection.hub.refusals[error.reason] += 1
        status, message = _status(error), str(error)
    elif isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        request.setHeader("Allow", allowed)
        status, message = HTTPStatus.METHOD_NOT_ALLOWED, f"This address takes only {allowed}."
    elif isinstance(error, HTTPException):
        status, message = HTTPStatus.NOT_FOUND, "There is nothing at this address."
        if request.path.startswith(b"/api/"):
            message += " /api/openapi.json lists what there is."
    else:
        _log.failure("while answering {path!r}", failure, path=scrub(request.path.decode()))
        status, message = HTTPStatus.INTERNAL_SERVER_ERROR, "The server has failed."
    set_status(request, status)
    return send_json(request, {"error": message})


def _status(refusal: Refused) -> HTTPStatus:
    if isinstance(refusal, HttpError):
        return refusal.status
    return _STATUS.get(refusal.reason, HTTPStatus.BAD_REQUEST)
