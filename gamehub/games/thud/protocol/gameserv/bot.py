"""GameServ on one link: it follows who is who, and keeps each user's jobs in order."""

from functools import partial
from typing import Protocol

from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.foundation.errors import Reason
from gamehub.foundation.names import fold
from gamehub.games.thud.protocol.gameserv import chat
from gamehub.games.thud.protocol.gameserv.dispatcher import Dispatcher, Request
from gamehub.games.thud.protocol.gameserv.link import ServiceLink
from gamehub.games.thud.protocol.gameserv.presence import Presence
from gamehub.games.thud.protocol.gameserv.sequence import Job
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.protocol.messages import NotLoggedIn, render
from gamehub.games.thud.protocol.settings import LinkSettings
from gamehub.hub.absence import Absence
from gamehub.hub.players import Player
from gamehub.hub.service import Hub
from gamehub.irc.line import is_reserved
from gamehub.irc.local import LocalSession

_TOPIC = "To play Thud, /msg {} HELP"


class Owner(Protocol):
    def link_joined(self) -> None: ...

    def link_lost(self, link: "GameServ", reason: Failure) -> None: ...

    def rival_seen(self) -> None: ...


class GameServ(ServiceLink):
    def __init__(
        self, hub: Hub, settings: LinkSettings, dispatcher: Dispatcher, owner: Owner
    ) -> None:
        super().__init__(hub.reactor, settings)
        self.users: dict[str, User] = {}
        """By nick: those who are logged in, or whose commands are under way."""
        self.advised = set()
        self._hub = hub
        self._lobby = hub.lobbies["thud"]
        self._dispatcher = dispatcher
        self._presence = Presence(self._lobby, dispatcher.logins, self)
        self._owner = owner
        self._busy: set[User] = set()
        self._closing = False

    def heard(self, nick: str, host: str, text: str) -> None:
        # Two gameservs would answer each other's answers for ever.
        if self._closing or fold(nick).startswith("gameserv") or self.is_me(nick):
            return
        user = self.users[nick] = self.users.get(nick) or User(self, nick, self._drop_if_idle)
        # One user cannot be paused on a link that all share, so the backlog has an end.
        if len(user.jobs) < self._hub.limits.command_burst:
            call = Request(nick, host, nick in self.members, text)
            self._in_turn(user, lambda: self._dispatcher.answer(user, call))
            return
        self._hub.refusals[Reason.RATE_LIMITED] += 1
        if not user.warned:
            user.warned = True
            user.note("You are sending commands too fast, and some have been ignored.")

    def overheard(self, nick: str, channel: str, text: str) -> None:
        if self.is_ours(channel):
            chat.to_lobby(self._lobby, self.player(nick), text)

    # What the embedded server asks

    def attach(self, server: LocalSession) -> None:
        self.server = server

    def player(self, nick: str) -> Player | None:
        return user.player if (user := self.users.get(nick)) else None

    def displace(self, player: Player) -> None:
        self._lobby.displace(player)

    def whisper(self, sender: str, recipient: str, text: str) -> None:
        chat.whisper(self._lobby, self.player(sender), recipient, text)

    async def caught_up(self, nick: str) -> bool:
        """Wait until a user has been answered. Return whether its last command was a legal move."""
        if (user := self.users.get(nick)) is None:
            return False
        await user.jobs.finished()
        moved, user.moved = user.moved, False
        return moved

    # Coming and going

    async def sign_off(self) -> None:
        """Take no more commands, and wait until the server has all that users are owed."""
        self._closing = True
        for user in [*self.users.values(), *self._busy]:
            await user.jobs.finished()
            await user.answered()
        if self.signed_on:
            await self.flush()

    @property
    def has_rival(self) -> bool:
        """Whether somebody on the channel has a nick that another hub's GameServ would take."""
        return any(map(self._is_like_ours, self.members))

    def _is_like_ours(self, nick: str) -> bool:
        return fold(nick).startswith(fold(self.settings.nick[:8]))

    def channel_joined(self) -> None:
        if self.server is not None:
            self.sendLine(f"TOPIC {self.settings.channel} :{_TOPIC.format(self.nickname)}")
        self._call_members()
        self._presence.open()
        self._owner.link_joined()
        if self.has_rival:
            self._owner.rival_seen()

    def nickChanged(self, nick: str) -> None:
        super().nickChanged(nick)
        # Whoever answered to the old nick was not heard.
        self._call_members()

    def _call_members(self) -> None:
        for nick in self.members:
            if not is_reserved(nick) and self.player(nick) is None:
                self.tell(nick, render(NotLoggedIn()), spare=True)

    def channel_lost(self) -> None:
        self._presence.close()
        for nick, user in list(self.users.items()):
            self._in_turn(user, partial(_spare_from_losing, user))
            self.member_left(nick)
        self.advised.clear()

    def member_joined(self, nick: str) -> None:
        if self._is_like_ours(nick):
            self._owner.rival_seen()

    def member_left(self, nick: str) -> None:
        self.advised.discard(nick)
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
        if oldname in self.advised:
            self.advised ^= {oldname, newname}
        if newname in self.members:
            self.member_joined(newname)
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
        self._drop_if_idle(user)

    def _drop_if_idle(self, user: User) -> None:
        if user.player is None and user.nick is not None and user not in self._busy:
            del self.users[user.nick]


async def _spare_from_losing(user: User) -> None:
    """Stop the matches that a user would lose by leaving, for it is GameServ that has gone."""
    for room in user.player.rooms if user.player else ():
        if room.absence is Absence.LOSE:
            await room.unload()
