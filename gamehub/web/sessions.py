"""Who a browser is. An account's cookie names a stored session; a guest's is a signed name."""

import hmac
import secrets
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timing import wall_time
from gamehub.hub.service import Hub
from gamehub.store import accounts, sessions, singletons
from gamehub.store.records import Account
from gamehub.web.request import Request
from gamehub.web.settings import Settings

_COOKIE = b"gamehub"
# GameServ gives out the numbers below this.
_FIRST_GUEST = 10_000


class Session(NamedTuple):
    token: bytes
    identity: Identity
    credential: str | None = None
    moderator: bool = False


def _stored(connection: Connection, token: bytes, now: float) -> Session | None:
    if (login := sessions.login(connection, token, now)) is None:
        return None
    return Session(token, *login, accounts.is_moderator(connection, login.identity))


class Sessions:
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._hub = hub
        self._life = settings.session_days * 24 * 3600
        self._key: bytes | None = None

    async def of(self, request: Request) -> Session | None:
        token = request.getCookie(_COOKIE)
        session = await self._find(token) if token else None
        if session and session.moderator:
            self._hub.moderation.note_address(session.identity, request.connection.address)
        return session

    async def account(self, request: Request) -> Identity:
        """Return the account that is logged in and not banned, or raise `Refused`."""
        return (await self.logged_in(request)).identity

    async def moderator(self, request: Request) -> Identity:
        session = await self.logged_in(request)
        if not session.moderator:
            raise Refused(Reason.FORBIDDEN, "Only a moderator can do that.")
        return session.identity

    async def logged_in(self, request: Request) -> Session:
        session = await self.of(request)
        if session is None or session.identity.kind is not Kind.ACCOUNT:
            raise Refused(Reason.FORBIDDEN, "Log in first.")
        self._hub.moderation.check(session.identity)
        return session

    async def identify(self, token: bytes) -> Identity | None:
        session = await self._find(token)
        return session.identity if session else None

    async def _find(self, token: bytes) -> Session | None:
        if b"." not in token:
            return await self._hub.store.read(_stored, token, wall_time(self._hub.reactor))
        name = token.partition(b".")[0].decode("latin-1")
        genuine = hmac.compare_digest(token, await self._sign(name))
        if not genuine or await self._hub.accounts.find(name):
            return None
        return Session(token, Identity.of(Kind.GUEST, name))

    async def begin_guest(self, request: Request) -> Identity:
        while True:
            (number,) = await self._hub.store.write(singletons.reserve, "guests", 1)
            token = await self._sign(f"Guest{_FIRST_GUEST + number}")
            if identity := await self.identify(token):
                self._set_cookie(request, token)
                return identity

    async def begin(self, request: Request, account: Account) -> None:
        token = secrets.token_urlsafe().encode()
        now = wall_time(self._hub.reactor)
        await self._hub.store.write(sessions.begin, token, account, now, self._life)
        self._hub.moderation.note_address(account.identity, request.connection.address)
        self._set_cookie(request, token)

    async def end(self, session: Session) -> None:
        await self._hub.store.write(sessions.end, session.token)

    async def _sign(self, name: str) -> bytes:
        if self._key is None:
            candidate = secrets.token_bytes()
            self._key = await self._hub.store.write(singletons.secret, "guests", candidate)
        signature = hmac.new(self._key, name.encode(), "sha256").hexdigest()
        return f"{name}.{signature}".encode()

    def _set_cookie(self, request: Request, token: bytes) -> None:
        request.addCookie(
            _COOKIE,
            token,
            path="/",
            max_age=str(self._life),
            # The origin has been checked, and it tells of TLS even through an unnamed proxy.
            secure=request.header("Origin").startswith("https:"),
            httpOnly=True,
            sameSite="Lax",
        )
