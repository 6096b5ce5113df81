"""CORS: any site's page may use ``/api``, and nothing else.

No route there reads a cookie, and with the origin ``*`` a browser shows a page no answer to a
request that carried one. So a page can do only what any program can.
"""

from http import HTTPStatus

from gamehub.web.request import Request

_HEADERS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "Allow, Content-Disposition, Retry-After, WWW-Authenticate",
}
_PREFLIGHT_HEADERS = {
    "Access-Control-Allow-Methods": "GET, HEAD, POST, DELETE",
    # The wildcard does not cover Authorization.
    "Access-Control-Allow-Headers": "Authorization, Content-Type, *",
    "Access-Control-Max-Age": "86400",
}


def is_public(path: bytes) -> bool:
    return path == b"/api" or path.startswith(b"/api/")


def answer(request: Request) -> None:
    """Have a request answered: a preflight here, and any other by its route."""
    if not is_public(request.path):
        request.answer()
        return
    preflight = request.method == b"OPTIONS" and request.header("Access-Control-Request-Method")
    for name, value in (_HEADERS | _PREFLIGHT_HEADERS if preflight else _HEADERS).items():
        request.setHeader(name, value)
    if preflight:
        request.setResponseCode(HTTPStatus.NO_CONTENT)
        request.finish()
    else:
        request.answer()


def share(whole_answer: bytes) -> bytes:
    """Let any page read an answer that has been encoded already."""
    lines = "".join(f"\r\n{name}: {value}" for name, value in _HEADERS.items())
    return whole_answer.replace(b"\r\n", lines.encode() + b"\r\n", 1)
