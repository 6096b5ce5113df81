"""GameServ on one link: it follows who is who, and keeps each user's doings in order."""

from typing import Protocol

from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.errors import Reason
from gamehub.hub.service import Hub
from gamehub.names import fold
from gamehub.protocols.ircline import is_reserved
from gamehub.protocols.thud.caller import Caller
from gamehub.protocols.thud.channel import ChannelLink
from gamehub.protocols.thud.chat import ChannelChat
from gamehub.protocols.thud.desk import Call, Desk
from gamehub.protocols.thud.messages import NotLoggedIn, render
from gamehub.protocols.thud.sequence import Job
from gamehub.protocols.thud.settings import LinkSettings


class Overseer(Protocol):
    def link_joined(self) -> None: ...

    def link_lost(self, link: "GameServ", reason: Failure) -> None: ...


class GameServ(ChannelLink):
    def __init__(self, hub: Hub, settings: LinkSettings, desk: Desk, overseer: Overseer) -> None:
        super().__init__(hub.reactor, settings)
        self.callers: dict[str, Caller] = {}
        """By nick: those who are logged in, or whose commands are under way."""
        self._hub = hub
        self._desk = desk
        self._chat = ChannelChat(hub.lobbies["thud"], desk.logins, self)
        self._overseer = overseer
        self._busy: set[Caller] = set()
        self._closing = False

    def heard(self, nick: str, host: str, text: str) -> None:
        # Two gameservs would answer each other's answers for ever.
        if self._closing or fold(nick).startswith("gameserv") or self.is_me(nick):
            return
        caller = self.callers.get(nick) or self.callers.setdefault(nick, Caller(self, nick))
        # One user cannot be paused on a link that all share, so the backlog has an end.
        if len(caller.doings) < self._hub.limits.command_burst:
            call = Call(self, nick, host, nick in self.members, text)
            self._in_turn(caller, lambda: self._desk.answer(caller, call))
            return
        self._hub.refusals[Reason.RATE_LIMITED] += 1
        if not caller.warned:
            caller.warned = True
            caller.note("You are sending commands too fast, and some have been ignored.")

    def overheard(self, nick: str, channel: str, text: str) -> None:
        if self.is_ours(channel):
            self._chat.to_lobby(self.callers.get(nick), text)

    async def caught_up(self, nick: str) -> bool:
        """Wait until a user has been answered. Return whether its last command was a legal move."""
        if (caller := self.callers.get(nick)) is None:
            return False
        await caller.doings.finished()
        moved, caller.moved = caller.moved, False
        return moved

    async def sign_off(self) -> None:
        """Take no more commands, and wait until the server has all that users are owed."""
        self._closing = True
        for caller in [*self.callers.values(), *self._busy]:
            await caller.doings.finished()
            await caller.answered()
        if self.signed_on:
            await self.flush()

    def channel_joined(self) -> None:
        for nick in self.members:
            if not is_reserved(nick):
                self.tell(nick, render(NotLoggedIn()), spare=True)
        self._chat.open()
        self._overseer.link_joined()

    def channel_lost(self) -> None:
        self._chat.close()
        for nick in list(self.callers):
            self.member_left(nick)

    def member_left(self, nick: str) -> None:
        if caller := self.callers.get(nick):
            self._log_out(caller)

    def userQuit(self, user: str, quitMessage: str) -> None:
        if caller := self.callers.pop(user, None):
            caller.nick = None
            self._log_out(caller)
        super().userQuit(user, quitMessage)

    def userRenamed(self, oldname: str, newname: str) -> None:
        # A user who shares no channel with GameServ can quit unseen.
        self.userQuit(newname, "")
        super().userRenamed(oldname, newname)
        if caller := self.callers.pop(oldname, None):
            caller.nick = newname
            self.callers[newname] = caller
            if fold(oldname) != fold(newname):
                self._log_out(caller)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        super().connectionLost(reason)
        for nick in list(self.callers):
            self.userQuit(nick, "")
        self._overseer.link_lost(self, reason)

    def _log_out(self, caller: Caller) -> None:
        self._in_turn(caller, lambda: self._desk.logins.log_out(caller))

    def _in_turn(self, caller: Caller, job: Job) -> None:
        async def run() -> None:
            try:
                if (working := job()) is not None:
                    await working
            finally:
                if len(caller.doings) == 1:
                    self._rest(caller)

        self._busy.add(caller)
        caller.doings.add(run)

    def _rest(self, caller: Caller) -> None:
        self._busy.discard(caller)
        caller.warned = False
        if caller.player is None and caller.nick is not None:
            del self.callers[caller.nick]
