"""IRCv3's capability negotiation, and its one capability here: SASL PLAIN."""

from base64 import b64decode
from collections.abc import Awaitable, Callable

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import fold
from gamehub.irc import line as ircline
from gamehub.irc.session import Session, sentence

_SLICE = 400
_LONGEST_CREDENTIALS = 4 * _SLICE


class Capabilities:
    """``log_in(name, secret)`` returns the account's name, or raises `Refused`."""

    def __init__(self, session: Session, log_in: Callable[[str, str], Awaitable[str]]) -> None:
        self.negotiating = False
        """While it is, the client is not welcomed."""
        self._session = session
        self._log_in = log_in
        self._sasl = self._authenticated = False
        self._credentials: str | None = None
        """What has come so far, during an exchange."""

    def negotiate(self, params: list[str]) -> None:
        session, verb, rest = self._session, params[0].upper(), " ".join(params[1:])
        if verb in ("LS", "REQ") and not session.nick:
            self.negotiating = True
        if verb == "LS":
            versioned = rest.isascii() and rest.isdigit() and int(rest) >= 302
            session.reply("CAP", "LS", "sasl=PLAIN" if versioned else "sasl")
        elif verb == "LIST":
            session.reply("CAP", "LIST", "sasl" if self._sasl else "")
        elif verb == "REQ":
            asked = rest.split()
            if granted := bool(asked) and set(asked) <= {"sasl", "-sasl"}:
                self._sasl = asked[-1] == "sasl"
            session.reply("CAP", "ACK" if granted else "NAK", rest)
        elif verb == "END":
            if self.negotiating and self._credentials is not None:
                self._fail("906", "SASL authentication aborted")
            self.negotiating = False
        else:
            session.reply("410", params[0], "Invalid CAP command")

    async def authenticate(self, word: str) -> None:
        if self._authenticated:
            self._fail("907", "You have already authenticated")
        elif not self._sasl:
            self._fail("904", "Send CAP REQ sasl first")
        elif word == "*":
            self._fail("906", "SASL authentication aborted")
        elif len(word) > _SLICE or len(self._credentials or "") >= _LONGEST_CREDENTIALS:
            self._fail("905", "SASL message too long")
        elif self._credentials is not None:
            self._credentials += "" if word == "+" else word
            if len(word) < _SLICE:
                await self._finish(self._credentials)
        elif word.upper() == "PLAIN":
            self._credentials = ""
            self._session.sendLine("AUTHENTICATE +")
        else:
            self._session.reply("908", "PLAIN", "are available SASL mechanisms")
            self._fail("904", "SASL authentication failed")

    async def _finish(self, credentials: str) -> None:
        session = self._session
        try:
            account = await self._log_in(*_read_plain(credentials))
        except Refused as refusal:
            if refusal.reason is Reason.BANNED:
                raise
            self._fail("904", sentence(refusal))
        else:
            self._authenticated, self._credentials = True, None
            mask = session.mask() if session.nick else "*"
            session.reply("900", mask, account, f"You are now logged in as {account}")
            session.reply("903", "SASL authentication successful")

    def _fail(self, code: str, why: str) -> None:
        self._credentials = None
        self._session.reply(code, why)


def _read_plain(credentials: str) -> tuple[str, str]:
    try:
        acting_as, name, secret = b64decode(credentials, validate=True).split(b"\0")
    except ValueError:
        raise Refused(Reason.MALFORMED, "Those are not PLAIN credentials.") from None
    other, own, password = (ircline.decode(e.decode("latin-1")) for e in (acting_as, name, secret))
    if other and fold(other) != fold(own):
        raise Refused(Reason.FORBIDDEN, "You cannot act as another account.")
    return own, password
