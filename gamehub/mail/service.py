"""The ``[mail]`` component: it sends what the store says is owed, one mail at a time."""

from contextlib import suppress
from email.headerregistry import Address
from email.utils import parseaddr
from math import inf
from secrets import token_urlsafe
from typing import Any

from twisted.application.service import Service
from twisted.internet.defer import CancelledError, Deferred, succeed
from twisted.logger import Logger

from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import printable
from gamehub.foundation.timing import wall_time
from gamehub.hub.service import Hub
from gamehub.mail import letters, stopping
from gamehub.mail.routes import MailRoutes
from gamehub.mail.settings import Settings
from gamehub.mail.smtp import MailServer, Undelivered
from gamehub.store import mail, outbox
from gamehub.store.mail import Recipient
from gamehub.store.notices import Notice
from gamehub.store.outbox import Owed
from gamehub.store.service import StoreFailed
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

__all__ = ["Settings", "make_service"]

_log = Logger()
_ROLE = "mail"
_LONGEST_PAUSE = 60
# A mail that is broken off may have arrived, and would then be sent twice.
_PATIENCE_AT_STOP = 3


class Mail(Service):
    """Of the hubs on a database, one has the role of sending."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        name, address = parseaddr(settings.sender)
        try:
            self._sender = Address(printable(name), addr_spec=mail.checked(address))
        except Refused:
            raise SetupError("mail.sender is an address, such as games@example.org") from None
        self.server = MailServer(hub.reactor, settings)
        self._hub = hub
        self._sending: Deferred[None] | None = None
        self._newly_elected = False
        self._failures = 0
        self._paused_until = 0.0
        self._trouble: str | None = None
        hub.sends_mail = True

    def startService(self) -> None:
        super().startService()
        self._hub.store.campaign(_ROLE, self._elected)
        self._hub.moderation.followers.append(self._poll)

    def stopService(self) -> Deferred[Any]:
        super().stopService()
        self._hub.moderation.followers.remove(self._poll)
        if self._sending is None:
            return succeed(None)
        return self._sending.addTimeout(_PATIENCE_AT_STOP, self._hub.reactor)

    def web_routes(self, sessions: Sessions) -> list[Routes]:
        return [MailRoutes(self._hub, sessions)]

    def _elected(self, elected: bool) -> None:
        self._newly_elected = elected

    @property
    def _may_send(self) -> bool:
        rested = self._hub.reactor.seconds() >= self._paused_until
        return bool(self.running and rested and self._hub.store.holds(_ROLE))

    async def _poll(self, notices: list[Notice]) -> None:
        if self._sending is None and self._may_send:
            self._sending = sending = Deferred.fromCoroutine(self._send_all())
            sending.addBoth(lambda _: setattr(self, "_sending", None))

    async def _send_all(self) -> None:
        store = self._hub.store
        with _log.failuresHandled("while sending mail"), suppress(Refused, CancelledError):
            if self._newly_elected:
                await store.write(outbox.retry_all)
                self._newly_elected = False
            while owed := await store.read(outbox.next_due, self._now):
                if not self._may_send:
                    break
                if owed.paused_until > self._now:
                    await store.write(outbox.put_off, owed, owed.paused_until, owed.attempts)
                elif owed.to and (message := await self._compose(owed, owed.to)):
                    await self._send(owed, owed.to, message)
                else:
                    await store.write(outbox.drop, owed)

    @property
    def _now(self) -> float:
        return wall_time(self._hub.reactor)

    async def _compose(self, owed: Owed, to: Recipient) -> bytes | None:
        store, site = self._hub.store, self._hub.site_url() or ""
        if owed.topic.is_news:
            letter = await store.read(letters.news, self._hub, owed, to)
        else:
            await store.write(
                outbox.add_link, to, owed.topic, token := token_urlsafe(24), self._now
            )
            letter = letters.with_link(site, to, owed.topic, token)
        if letter is None:
            return None
        stop = await store.write(stopping.token, to, owed.topic)
        return letters.encode(letter, self._sender, to, site, stop, self._now)

    async def _send(self, owed: Owed, to: Recipient, message: bytes) -> None:
        store = self._hub.store
        try:
            await self.server.send(self._sender.addr_spec, to.address, message)
        except Undelivered as error:
            await self._note_failure(owed, to, error)
            return
        if self._trouble:
            _log.info("mail works again")
        self._failures, self._trouble = 0, None

        def note() -> Deferred[None]:
            return store.write(outbox.note_sent, owed, to, self._now)

        try:
            await note()
        except StoreFailed:
            await store.retry(note, inf)

    async def _note_failure(self, owed: Owed, to: Recipient, error: Undelivered) -> None:
        if str(error) != self._trouble:
            _log.warn("mail failed, and will be retried: {why}", why=str(error))
        self._trouble = str(error)
        if not error.of_this_message:
            self._failures += 1
            pause = min(2 ** min(self._failures - 1, 10), _LONGEST_PAUSE)
            self._paused_until = self._hub.reactor.seconds() + pause
        if (attempts := owed.attempts + 1) >= outbox.MOST_ATTEMPTS:
            _log.warn("gave up a mail to the account {name}", name=to.identity.name)
            await self._hub.store.write(outbox.drop, owed)
        else:
            due = self._now + min(2**owed.attempts, outbox.HOUR)
            await self._hub.store.write(outbox.put_off, owed, due, attempts)


def make_service(hub: Hub, settings: Settings) -> Service:
    if settings.server:
        return Mail(hub, settings)
    if settings.sender or settings.password:
        raise SetupError("mail.server is needed to send mail")
    return Service()
