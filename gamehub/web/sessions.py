"""Who a browser is. An account's cookie names a stored session; a guest's is a signed name."""

import hmac
import secrets
from typing import NamedTuple

from gamehub.hub.service import Hub
from gamehub.names import Identity, Kind
from gamehub.store import sessions, singletons
from gamehub.store.records import Account
from gamehub.timing import wall_time
from gamehub.web.request import Request
from gamehub.web.settings import Settings

_COOKIE = b"gamehub"
# GameServ gives out the numbers below this.
_FIRST_GUEST = 10_000


class Session(NamedTuple):
    token: bytes
    identity: Identity


class Sessions:
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._hub = hub
        self._life = settings.session_days * 24 * 3600
        self._key: bytes | None = None

    async def of(self, request: Request) -> Session | None:
        token = request.getCookie(_COOKIE)
        identity = await self.identify(token) if token else None
        return Session(token, identity) if identity else None

    async def identify(self, token: bytes) -> Identity | None:
        if b"." not in token:
            return await self._hub.store.read(sessions.find, token, wall_time(self._hub.reactor))
        name = token.partition(b".")[0].decode("latin-1")
        genuine = hmac.compare_digest(token, await self._sign(name))
        if not genuine or await self._hub.accounts.find(name):
            return None
        return Identity.of(Kind.GUEST, name)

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
