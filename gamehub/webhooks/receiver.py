"""One signed POST to one URL. A URL may hold a secret, so no message here repeats any of it."""

import hashlib
import hmac
from typing import Any

from gamehub.edge.httpclient import NoAnswer, Session, Site

# The status is the answer. Letting the receiver finish a short one is only polite.
_LONGEST_ANSWER = 64 * 1024


class Undelivered(Exception):
    """The receiver did not acknowledge a POST. ``str()`` of it is fit for the log."""


class Receiver:
    """Raises `ValueError` unless ``url`` is an http or https URL."""

    def __init__(
        self, reactor: Any, url: str, secret: str, timeout: float, trust: Any, event: str = "match"
    ) -> None:
        self._site = Site(reactor, url, trust, timeout)
        key = url if event == "match" else f"{event} {url}"
        self.target = hashlib.sha256(key.encode()).hexdigest()[:32]
        """What the store calls this receiver."""
        self.timeout = timeout
        self._secret = secret.encode()
        self._event = event

    async def post(self, body: bytes) -> None:
        """Return once the receiver has answered 2xx, or raise `Undelivered`."""
        signature = hmac.new(self._secret, body, hashlib.sha256).hexdigest()
        headers = {
            "Content-Type": "application/json",
            "X-Gamehub-Event": self._event,
            "X-Gamehub-Signature": f"sha256={signature}",
        }
        session = Session(self._site)
        try:
            answer = await session.request("POST", "", self.timeout, headers, body, _LONGEST_ANSWER)
            status = answer.status
        except NoAnswer as failure:
            if failure.status is None:
                raise Undelivered(str(failure)) from None
            status = failure.status
        finally:
            session.hang_up()
        if not 200 <= status < 300:
            raise Undelivered(f"status {status}")
