"""GameServ on one link: it follows who is who, and keeps each user's jobs in order."""

from typing import Protocol

from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.errors import Reason
from gamehub.games.thud.protocol.channel import ChannelLink
from gamehub.games.thud.protocol.gameserv.chat import ChannelChat
from gamehub.games.thud.protocol.gameserv.dispatcher import Dispatcher, Request
from gamehub.games.thud.protocol.gameserv.sequence import Job
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.protocol.messages import NotLoggedIn, render
from gamehub.games.thud.protocol.settings import LinkSettings
from gamehub.hub.service import Hub
from gamehub.irc.line import is_reserved
from gamehub.names import fold


class Owner(Protocol):
    def link_joined(self) -> None: ...

    def link_lost(self, link: "GameServ", reason: Failure) -> None: ...


class GameServ(ChannelLink):
    def __init__(
        self, hub: Hub, settings: LinkSettings, dispatcher: Dispatcher, owner: Owner
    ) -> None:
        super().__init__(hub.reactor, settings)
        self.users: dict[str, User] = {}
        """By nick: those who are logged in, or whose commands are under way."""
        self._hub = hub
        self._dispatcher = dispatcher
        self._chat = ChannelChat(hub.lobbies["thud"], dispatcher.logins, self)
        self._owner = owner
        self._busy: set[User] = set()
        self._closing = False

    def heard(self, nick: str, host: str, text: str) -> None:
        # Two gameservs would answer each other's answers for ever.
        if self._closing or fold(nick).startswith("gameserv") or self.is_me(nick):
            return
        user = self.users.get(nick) or self.users.setdefault(nick, User(self, nick))
        # One user cannot be paused on a link that all share, so the backlog has an end.
        if len(user.jobs) < self._hub.limits.command_burst:
            call = Request(self, nick, host, nick in self.members, text)
            self._in_turn(user, lambda: self._dispatcher.answer(user, call))
            return
        self._hub.refusals[Reason.RATE_LIMITED] += 1
        if not user.warned:
            user.warned = True
            user.note("You are sending commands too fast, and some have been ignored.")

    def overheard(self, nick: str, channel: str, text: str) -> None:
        if self.is_ours(channel):
            self._chat.to_lobby(self.users.get(nick), text)

    async def caught_up(self, nick: str) -> bool:
        """Wait until a user has been answered. Return whether its last command was a legal move."""
        if (user := self.users.get(nick)) is None:
            return False
        await user.jobs.finished()
        moved, user.moved = user.moved, False
        return moved

    async def sign_off(self) -> None:
        """Take no more commands, and wait until the server has all that users are owed."""
        self._closing = True
        for user in [*self.users.values(), *self._busy]:
            await user.jobs.finished()
            await user.answered()
        if self.signed_on:
            await self.flush()

    def channel_joined(self) -> None:
        for nick in self.members:
            if not is_reserved(nick):
                self.tell(nick, render(NotLoggedIn()), spare=True)
        self._chat.open()
        self._owner.link_joined()

    def channel_lost(self) -> None:
        self._chat.close()
        for nick in list(self.users):
            self.member_left(nick)

    def member_left(self, nick: str) -> None:
        if user := self.users.get(nick):
            self._log_out(user)

    def userQuit(self, user: str, quitMessage: str) -> None:
        if gone := self.users.pop(user, None):
            gone.nick = None
            self._log_out(gone)
        super().userQuit(user, quitMessage)

    def userRenamed(self, oldname: str, newname: str) -> None:
        # A user who shares no channel with GameServ can quit unseen.
        self.userQuit(newname, "")
        super().userRenamed(oldname, newname)
        if user := self.users.pop(oldname, None):
            user.nick = newname
            self.users[newname] = user
            if fold(oldname) != fold(newname):
                self._log_out(user)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        super().connectionLost(reason)
        for nick in list(self.users):
            self.userQuit(nick, "")
        self._owner.link_lost(self, reason)

    def _log_out(self, user: User) -> None:
        self._in_turn(user, lambda: self._dispatcher.logins.log_out(user))

    def _in_turn(self, user: User, job: Job) -> None:
        async def run() -> None:
            try:
                if (working := job()) is not None:
                    await working
            finally:
                if len(user.jobs) == 1:
                    self._become_idle(user)

        self._busy.add(user)
        user.jobs.add(run)

    def _become_idle(self, user: User) -> None:
        self._busy.discard(user)
        user.warned = False
        if user.player is None and user.nick is not None:
            del self.users[user.nick]
