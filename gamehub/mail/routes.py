"""What the pages do with mail: give an address, ask for a new password, and follow a link."""

from typing import Annotated
from urllib.parse import quote

from msgspec import Meta, Struct
from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.timecontrol import DAY
from gamehub.foundation.timing import wall_time
from gamehub.hub.admission import origin
from gamehub.hub.rates import Attempts
from gamehub.hub.service import Hub
from gamehub.mail import stopping
from gamehub.store import accounts, mail, outbox
from gamehub.store.mail import Consent, Topic
from gamehub.store.service import StoreFailed
from gamehub.web.answers import make_router, send_json
from gamehub.web.logins import check_new_password
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

_Text = Annotated[str, Meta(max_length=300)]
_FOR_A_PASSWORD = Topic.RESET, Topic.INVITE
# A class may share one network address.
_REQUESTS_AN_HOUR = 60
_ADDRESSES_A_DAY = 5


class _NewAddress(Struct):
    address: _Text
    """An empty one removes the account's."""
    password: _Text


class _Wish(Struct):
    news: bool


class _Forgotten(Struct):
    name: _Text
    """The account's name, or its address."""


class _Link(Struct):
    token: _Text
    password: _Text = ""


class MailRoutes(Routes):
    router = make_router()
    prefixes = ("/data/mail", "/mail/stop")

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._store = hub.store
        self._sessions = sessions
        self._requests = Attempts(_REQUESTS_AN_HOUR, outbox.HOUR)
        self._new_addresses = Attempts(_ADDRESSES_A_DAY, DAY)

    @property
    def _now(self) -> float:
        return wall_time(self._hub.reactor)

    @router.route("/data/mail", methods=["GET"])
    async def own(self, request: Request) -> bytes:
        """Even the account sees only enough to know its address, which may have its real name."""
        me = await self._sessions.account(request)
        if (to := await self._store.read(mail.recipient, me.account_id)) is None:
            return send_json(request, None)
        hint = f"{to.address[0]}…@{to.address.partition('@')[2]}"
        return send_json(request, {"address": hint, "consent": to.consent})

    @router.route("/data/mail/address", methods=["POST"])
    async def set_address(self, request: Request) -> bytes:
        form, me = request.form(_NewAddress), await self._sessions.account(request)
        address = form.address.strip() and mail.checked(form.address)
        # Whoever has the address can take the account, so a browser that was left open is no proof.
        await self._hub.accounts.check_password(me, form.password, request.connection.address)
        if not address:
            await self._store.write(mail.forget, me)
            return send_json(request, {})
        self._count(request)
        if not self._new_addresses.take(me.owner, self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You have given too many addresses; try tomorrow.")
        await self._store.write(mail.set_address, me, address)
        return send_json(request, {})

    @router.route("/data/mail/news", methods=["POST"])
    async def set_news(self, request: Request) -> bytes:
        form, me = request.form(_Wish), await self._sessions.account(request)

        def change(connection: Connection) -> None:
            to = mail.recipient(connection, me.account_id)
            if to is None or to.consent is Consent.UNCONFIRMED:
                raise Refused(Reason.FORBIDDEN, "Confirm your address first.")
            mail.set_consent(connection, me, Consent.NEWS if form.news else Consent.NO_NEWS)

        await self._store.write(change)
        return send_json(request, {})

    @router.route("/data/mail/forgot", methods=["POST"])
    async def forgot(self, request: Request) -> bytes:
        """The answer does not wait for the store, so that not even its time tells anything."""
        name = request.form(_Forgotten).name.strip()
        self._count(request)
        if self._store.fault:
            raise StoreFailed
        self._store.write(_owe_reset, name).addErrback(lambda failure: failure.trap(StoreFailed))
        return send_json(request, {})

    @router.route("/data/mail/confirm", methods=["POST"])
    async def confirm(self, request: Request) -> bytes:
        token = request.form(_Link).token

        def confirm(connection: Connection) -> None:
            to = outbox.use_link(connection, token, [Topic.CONFIRM], self._now)
            mail.set_consent(connection, to.identity, Consent.NEWS)

        await self._store.write(confirm)
        return send_json(request, {})

    @router.route("/data/mail/whose", methods=["POST"])
    async def whose(self, request: Request) -> bytes:
        link = request.form(_Link).token, list(outbox.LINK_LIFE), self._now
        return send_json(
            request, {"name": (await request.browse(outbox.find_link, *link)).identity.name}
        )

    @router.route("/data/mail/password", methods=["POST"])
    async def set_password(self, request: Request) -> bytes:
        form = request.form(_Link)
        check_new_password(form.password)
        # Before the hash, which a stranger must not be able to have the hub work out.
        await request.browse(outbox.find_link, form.token, _FOR_A_PASSWORD, self._now)
        password_hash = await self._hub.accounts.hash(form.password)

        def reset(connection: Connection) -> None:
            to = outbox.use_link(connection, form.token, _FOR_A_PASSWORD, self._now)
            accounts.set_password(connection, to.identity.name, password_hash)
            if to.consent is Consent.INVITED:
                mail.set_consent(connection, to.identity, Consent.NEWS)

        await self._store.write(reset)
        await self._hub.moderation.refresh()
        return send_json(request, {})

    @router.route("/mail/stop", methods=["GET", "POST"])
    async def stop(self, request: Request) -> bytes:
        """A mail program posts this. One that only opens it must change nothing."""
        token = (request.text("token") or "")[:300]
        if request.method != b"POST":
            request.redirect(f"/mail#stop={quote(token)}".encode())
            return b""
        await self._store.write(stopping.stop, token, self._now)
        return send_json(request, {})

    def _count(self, request: Request) -> None:
        if not self._requests.take(origin(request.connection.address), self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "Too many requests for mail; try again later.")


def _owe_reset(connection: Connection, name: str) -> None:
    found = mail.at_address(connection, name)
    if "@" not in name and (account := accounts.find(connection, name)):
        found = list(filter(None, [mail.recipient(connection, account.identity.account_id)]))
    for to in found:
        if to.consent is not Consent.UNCONFIRMED:
            mail.owe(connection, to.identity.account_id, Topic.RESET)
