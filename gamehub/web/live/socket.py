"""A page's socket: its greeting, and the answer to each of its commands."""

from typing import Any

from gamehub import __version__
from gamehub.edge.connection import Connection
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable
from gamehub.interfaces import IllegalMove, Malformed
from gamehub.web.live import commands, messages
from gamehub.web.live.directory import directory
from gamehub.web.live.tab import Live, Tab
from gamehub.web.request import decode
from gamehub.web.sessions import Session

# A session may run out, or be ended on another hub, and the socket would not hear of it.
_SESSION_TRUSTED_FOR = 10.0


class PageSocket:
    def __init__(self, live: Live, connection: Connection, session: Session) -> None:
        self.tab = Tab(live, connection, session)
        self._live = live
        self._connection = connection
        self._session = session
        self._session_checked = live.hub.reactor.seconds()

    async def opened(self) -> None:
        hub, settings, session = self._live.hub, self._live.settings, self._session
        hello = messages.frame(
            "hello",
            version=__version__,
            me=messages.person(session.identity) | {"moderator": session.moderator},
            games=directory(hub),
            registration=settings.registration,
            required=hub.config.accounts.required,
            tournaments=any(lobby.tables.matchmaker for lobby in hub.lobbies),
            grace=settings.grace,
            mail=hub.sends_mail,
            contact=settings.contact,
        )
        self._connection.send(hello)
        await self.tab.visitor.attach(self.tab.screen)

    async def handle(self, message: bytes) -> None:
        """Carry out one command, or raise `Refused`."""
        command: Any = decode(message, commands.ANY)
        if command.costly:
            await self._connection.sleep(self.tab.visitor.ration())
        # A move is on its player's clock, and must not wait for the store to be read.
        if not (isinstance(command, commands.Move) or await self._session_holds()):
            self._connection.close()
            return
        try:
            result = await command.run(self.tab)
        except Malformed as error:
            raise Refused(Reason.MALFORMED, str(error)) from None
        except IllegalMove as error:
            raise Refused(Reason.ILLEGAL_MOVE, str(error)) from None
        finally:
            if not isinstance(command, commands.Ping):
                self.tab.visitor.review()
        answer = {"id": None, "answer": result} if isinstance(result, dict) else {"id": result}
        self._connection.send(messages.frame("done", **answer))

    def refuse(self, refusal: Refused) -> None:
        text, banned = printable(str(refusal)), refusal.reason is Reason.BANNED
        if banned or refusal.reason is Reason.LOGGED_OUT:
            self._connection.send(messages.frame("expelled", text=text, banned=banned))
        else:
            self._connection.send(messages.frame("refused", text=text))

    def closed(self) -> None:
        self.tab.look_away()
        self.tab.visitor.detach(self.tab.screen)

    async def _session_holds(self) -> bool:
        now = self._live.hub.reactor.seconds()
        if now - self._session_checked > _SESSION_TRUSTED_FOR:
            if await self._live.sessions.identify(self._session.token) is None:
                return False
            self._session_checked = now
        return True
