"""The routes by which a page becomes a guest, registers, logs in and out, or changes a password."""

from http import HTTPStatus

import msgspec

from gamehub.errors import Reason, Refused
from gamehub.hub.accounts import check_account_name
from gamehub.hub.admission import origin
from gamehub.hub.rates import Attempts
from gamehub.hub.service import Hub
from gamehub.names import Identity, Kind, is_guest_name, printable
from gamehub.store.records import Account
from gamehub.web.answers import HttpError, make_router, send_json
from gamehub.web.live.messages import person
from gamehub.web.live.visitors import Visitors
from gamehub.web.request import Request
from gamehub.web.sessions import Sessions
from gamehub.web.settings import Settings


class _Credentials(msgspec.Struct):
    name: str
    password: str


class _PasswordChange(msgspec.Struct):
    old: str
    new: str


class Logins:
    router = make_router()

    def __init__(
        self, hub: Hub, settings: Settings, sessions: Sessions, visitors: Visitors
    ) -> None:
        self._hub = hub
        self._settings = settings
        self._sessions = sessions
        self._visitors = visitors
        self._logins = Attempts(settings.logins_per_minute, 60)
        self._registrations = Attempts(settings.registrations_per_hour, 3600)

    @router.route("/session/start", methods=["POST"])
    async def start(self, request: Request) -> bytes:
        request.check_origin()
        if session := await self._sessions.of(request):
            return send_json(request, person(session.identity))
        return send_json(request, person(await self._sessions.begin_guest(request)))

    @router.route("/session/register", methods=["POST"])
    async def register(self, request: Request) -> bytes:
        form = request.form(_Credentials)
        if not self._settings.registration:
            raise HttpError(HTTPStatus.FORBIDDEN, "Registration is closed; ask the operator.")
        check_account_name(form.name)
        if is_guest_name(form.name):
            raise Refused(Reason.BAD_NAME, "Names like that are kept for guests.")
        if await self._hub.accounts.find(form.name):
            raise Refused(Reason.NAME_TAKEN, f"The name {form.name} is taken.")
        self._count(self._registrations, request, "Too many new accounts; try again later.")
        return await self._enter(
            request, await self._hub.accounts.register(form.name, form.password)
        )

    @router.route("/session/login", methods=["POST"])
    async def log_in(self, request: Request) -> bytes:
        form = request.form(_Credentials)
        account = await self._authenticate(request, printable(form.name), form.password)
        return await self._enter(request, account)

    @router.route("/session/password", methods=["POST"])
    async def change_password(self, request: Request) -> bytes:
        form = request.form(_PasswordChange)
        session = await self._sessions.of(request)
        if session is None or session.identity.kind is not Kind.ACCOUNT:
            raise HttpError(HTTPStatus.FORBIDDEN, "Log in first.")
        await self._authenticate(request, session.identity.name, form.old)
        account = await self._hub.accounts.set_password(session.identity.name, form.new)
        await self._sessions.begin(request, account)
        self._disconnect(account.identity)
        return send_json(request, person(account.identity))

    @router.route("/session/logout", methods=["POST"])
    async def log_out(self, request: Request) -> bytes:
        request.check_origin()
        await self._end_session(request)
        return send_json(request, person(await self._sessions.begin_guest(request)))

    async def _authenticate(self, request: Request, name: str, password: str) -> Account:
        self._count(self._logins, request, "Too many logins; wait a minute.")
        return await self._hub.accounts.authenticate(name, password, request.connection.address)

    def _count(self, attempts: Attempts, request: Request, message: str) -> None:
        if not attempts.take(origin(request.connection.address), self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, message)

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
        for tab in self._visitors.tabs(identity):
            if token in (None, tab.session.token):
                tab.close()
