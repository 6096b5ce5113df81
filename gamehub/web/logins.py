"""The routes by which a page becomes a guest, registers, logs in and out, or changes a password."""

import msgspec

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, printable
from gamehub.hub.admission import origin
from gamehub.hub.rates import Attempts
from gamehub.hub.service import Hub
from gamehub.store.records import Account
from gamehub.web.answers import make_router, send_json
from gamehub.web.live.messages import person
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions
from gamehub.web.settings import Settings

_SHORTEST_PASSWORD = 8


class _Credentials(msgspec.Struct):
    name: str
    password: str


class _PasswordChange(msgspec.Struct):
    old: str
    new: str


def check_new_password(password: str) -> None:
    if len(password) < _SHORTEST_PASSWORD:
        message = f"A new password has at least {_SHORTEST_PASSWORD} characters."
        raise Refused(Reason.BAD_PASSWORD, message)


class Logins(Routes):
    router = make_router()
    prefixes = ("/session",)

    def __init__(
        self, hub: Hub, settings: Settings, sessions: Sessions, visitors: Visitors
    ) -> None:
        self._hub = hub
        self._sessions = sessions
        self._visitors = visitors
        self._logins = Attempts(settings.logins_per_minute, 60)

    @router.route("/session/start", methods=["POST"])
    async def start(self, request: Request) -> bytes:
        request.check_origin()
        if session := await self._sessions.of(request):
            self._hub.moderation.check(session.identity)
            return send_json(request, person(session.identity))
        return send_json(request, person(await self._sessions.begin_guest(request)))

    @router.route("/session/register", methods=["POST"])
    async def register(self, request: Request) -> bytes:
        form = request.form(_Credentials)
        check_new_password(form.password)
        address = request.connection.address
        return await self._enter(
            request, await self._hub.accounts.sign_up(form.name, form.password, address)
        )

    @router.route("/session/login", methods=["POST"])
    async def log_in(self, request: Request) -> bytes:
        form = request.form(_Credentials)
        self._count_login(request)
        name, address = printable(form.name), request.connection.address
        account = await self._hub.accounts.authenticate(name, form.password, address)
        return await self._enter(request, account)

    @router.route("/session/password", methods=["POST"])
    async def change_password(self, request: Request) -> bytes:
        form = request.form(_PasswordChange)
        me = await self._sessions.account(request)
        check_new_password(form.new)
        self._count_login(request)
        await self._hub.accounts.check_password(me, form.old, request.connection.address)
        account = await self._hub.accounts.set_password(me.name, form.new)
        await self._sessions.begin(request, account)
        self._disconnect(account.identity)
        return send_json(request, person(account.identity))

    @router.route("/session/logout", methods=["POST"])
    async def log_out(self, request: Request) -> bytes:
        request.check_origin()
        await self._end_session(request)
        return send_json(request, person(await self._sessions.begin_guest(request)))

    def _count_login(self, request: Request) -> None:
        if not self._logins.take(origin(request.connection.address), self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "Too many logins; wait a minute.")

    async def _enter(self, request: Request, account: Account) -> bytes:
        await self._sessions.begin(request, account)
        await self._end_session(request)
        return send_json(request, person(account.identity))

    async def _end_session(self, request: Request) -> None:
        if session := await self._sessions.of(request):
            await self._sessions.end(session)
            self._disconnect(session.identity, session.token)

    def _disconnect(self, identity: Identity, token: bytes | None = None) -> None:
        """Close an identity's sockets, or one session's. Each page comes back as who it now is."""
        for screen in self._visitors.screens(identity):
            if token in (None, screen.session.token):
                screen.connection.close()
