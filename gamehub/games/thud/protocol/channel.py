"""A link that stays on one channel, and knows who else is there."""

from typing import ClassVar

from twisted.internet.interfaces import IReactorTime
from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.games.thud.protocol.link import Link
from gamehub.games.thud.protocol.settings import LinkSettings
from gamehub.irc import line as ircline

_REJOIN_DELAY = 1.0
_RANKS = "~&@%+!"
_RFC1459 = str.maketrans("[]\\~", "{}|^")


def _loosely(name: str) -> str:
    return ircline.lower(name).translate(_RFC1459)


class ChannelLink(Link):
    """Override `heard`, `channel_joined`, `channel_lost`, `member_joined` and `member_left`.

    A subclass that overrides `userQuit` or `userRenamed` must call them here too.
    """

    handled: ClassVar[dict[str, int]] = Link.handled | {
        "JOIN": 0,
        "KICK": 2,
        "PART": 1,
        "RPL_ENDOFNAMES": 2,
        "RPL_NAMREPLY": 3,
    }

    def __init__(self, clock: IReactorTime, settings: LinkSettings) -> None:
        super().__init__(clock, settings)
        self.on_channel = False
        self.members: set[str] = set()
        """The others on the channel, each spelled as the server does."""

    def channel_joined(self) -> None:
        """The link is on the channel, and `members` is complete."""

    def channel_lost(self) -> None:
        """It has been kicked off, or the link has gone."""

    def member_joined(self, nick: str) -> None:
        pass

    def member_left(self, nick: str) -> None:
        """A member has parted, been kicked or quit."""

    def signedOn(self) -> None:
        self._join()

    def retry(self) -> None:
        super().retry()
        if not self.on_channel:
            self._join()

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        if self.on_channel and not self.given_up:
            # Whatever the server last refused, the link outlived it.
            self.trouble = None
        self._lose_channel()
        super().connectionLost(reason)

    def irc_RPL_NAMREPLY(self, prefix: str, params: list[str]) -> None:
        if self.is_ours(params[-2]):
            nicks = (each.lstrip(_RANKS).partition("!")[0] for each in params[-1].split(" "))
            self.members.update(nick for nick in nicks if nick and not self.is_me(nick))

    def irc_RPL_ENDOFNAMES(self, prefix: str, params: list[str]) -> None:
        if self.is_ours(params[1]) and not self.on_channel:
            self.on_channel, self.trouble = True, None
            self.channel_joined()

    def irc_JOIN(self, prefix: str, params: list[str]) -> None:
        nick = prefix.partition("!")[0]
        # Thud's specification shows a JOIN that names no channel.
        if nick and not self.is_me(nick) and (not params or self.is_ours(params[0])):
            self.members.add(nick)
            self.member_joined(nick)

    def irc_PART(self, prefix: str, params: list[str]) -> None:
        if self.is_ours(params[0]):
            self._remove(prefix.partition("!")[0])

    def irc_KICK(self, prefix: str, params: list[str]) -> None:
        if self.is_ours(params[0]):
            # The nick may be spelled as the kicker typed it.
            nick, known = params[1], [self.nickname, *self.members]
            alike = (each for each in known if _loosely(each) == _loosely(nick))
            self._remove(nick if nick in known else next(alike, nick))

    def userQuit(self, user: str, quitMessage: str) -> None:
        self._remove(user)

    def userRenamed(self, oldname: str, newname: str) -> None:
        if oldname in self.members:
            self.members.remove(oldname)
            self.members.add(newname)

    def _join(self) -> None:
        self.join(self.settings.channel, self.settings.channel_key)

    def is_ours(self, channel: str) -> bool:
        return _loosely(channel) == _loosely(self.settings.channel)

    def _remove(self, nick: str) -> None:
        if self.is_me(nick):
            self.trouble = f"it was put off {self.settings.channel}"
            self._lose_channel()
            self.check_soon(_REJOIN_DELAY)
        elif nick in self.members:
            self.members.remove(nick)
            self.member_left(nick)

    def _lose_channel(self) -> None:
        self.members.clear()
        if self.on_channel:
            self.on_channel = False
            self.channel_lost()
