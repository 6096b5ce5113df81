"""A player's link to an IRC server: finding a gameserv on the channel, and logging in to it."""

import re
from typing import ClassVar, Protocol

from msgspec.structs import replace
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.edge.client import LOGIN_TIME, ClientError, describe_loss
from gamehub.foundation.names import fold, printable
from gamehub.foundation.timing import Timer
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.channel import ChannelLink
from gamehub.games.thud.protocol.settings import LinkSettings
from gamehub.irc import line as ircline

_SILENCE = 1
"""Seconds to wait for a line that ordinary servers send, but that Thud's own need not."""

_ANSWER_TIME = 15

# The specification writes a nickmask with no colon and perhaps a rank, and PING with a colon.
_MASK = re.compile(rb"\A:?[@+]?(?=[^ :!@;=]+![^ ]+ )")
_PING = re.compile(rb"\A((?::[^ ]+ )?PING): *", re.IGNORECASE)


def is_gameserv(nick: str) -> bool:
    return nick.lower().startswith("gameserv")


class Owner(Protocol):
    def logged_in(self, name: str) -> None: ...

    def logged_out(self) -> None: ...

    def receive(self, reply: m.Reply) -> None: ...

    def note(self, text: str) -> None: ...

    def stop(self, error: BaseException) -> None: ...


class PlayerLink(ChannelLink):
    """If it cannot log in it closes, and `closed` fires with the reason."""

    handled: ClassVar[dict[str, int]] = ChannelLink.handled | {
        "ERR_ERRONEUSNICKNAME": 0,
        "ERR_NICKNAMEINUSE": 0,
        "ERR_YOUREBANNEDCREEP": 1,
    }

    def __init__(
        self,
        clock: IReactorTime,
        owner: Owner,
        nick: str,
        channel: str,
        passwords: dict[str, str],
        guest: bool,
        token: str | None = None,
    ) -> None:
        """``passwords`` are by folded name. A ``guest`` asks for a name in place of ``nick``.

        With a ``token``, GameServ says which nick to take.
        """
        # A player only ever answers, so needs no pacing; and no server need answer its PING.
        super().__init__(clock, LinkSettings(channel=channel, send_rate=0, link_timeout=0))
        self.nickname = self.wanted = nick
        self.closed: Deferred[str] = Deferred()
        self._owner = owner
        self._passwords = passwords
        self._guest = guest
        self._token = token
        self._claimed = False
        self._last_message = ""
        self._gameserv: str | None = None
        self._logged_in = False
        self._next_step = Timer(clock, owner.stop)

    def command(self, command: m.Command) -> None:
        if self._gameserv is not None:
            self.tell(self._gameserv, m.render(command))

    def quit(self, message: str = "") -> None:
        self._next_step.cancel()
        super().quit(message)

    # Getting on the channel

    def connectionMade(self) -> None:
        super().connectionMade()
        self._next_step.set(_SILENCE, self._join_again)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        super().connectionLost(reason)
        self._log_out()
        self._next_step.cancel()
        self.closed.callback(self.trouble or describe_loss(reason))

    def lineReceived(self, data: bytes) -> None:
        try:
            super().lineReceived(_PING.sub(rb"\1 :", _MASK.sub(b":", data)))
        except Exception as error:
            self._owner.stop(error)

    def is_me(self, nick: str) -> bool:
        # A quiet server may not confirm a change of nick.
        return super().is_me(nick) or ircline.lower(nick) == ircline.lower(self.wanted)

    def irc_ERR_NICKNAMEINUSE(self, prefix: str, params: list[str]) -> None:
        # Only now, as other servers take PASS for a password of their own and refuse it.
        if not (self.signed_on or self._claimed) and (secret := self._secret()):
            self._claimed = True
            self.sendLine(f"PASS :{ircline.in_utf8(secret)}")
            self.setNick(self.wanted)
        else:
            self.give_up(f"the name {self.wanted} is taken")

    def _secret(self) -> str | None:
        return self._token or self._passwords.get(fold(self.wanted))

    def irc_ERR_YOUREBANNEDCREEP(self, prefix: str, params: list[str]) -> None:
        self._owner.stop(ClientError(printable(ircline.decode(params[-1]))))

    def irc_ERR_ERRONEUSNICKNAME(self, prefix: str, params: list[str]) -> None:
        self.give_up(f"the server does not allow the name {self.wanted}")

    def irc_RPL_NAMREPLY(self, prefix: str, params: list[str]) -> None:
        super().irc_RPL_NAMREPLY(prefix, params)
        self.signed_on = True
        if not self.on_channel:
            self._next_step.set(_SILENCE, self.irc_RPL_ENDOFNAMES, prefix, ["", params[-2]])

    def irc_PART(self, prefix: str, params: list[str]) -> None:
        named = ircline.is_channel(params[0])
        super().irc_PART(prefix, params if named else [self.settings.channel])

    def _join_again(self) -> None:
        self.join(self.settings.channel)
        self._next_step.set(LOGIN_TIME, self._time_out)

    def _time_out(self) -> None:
        self.give_up(self.trouble or f"the server does not let us into {self.settings.channel}")

    def channel_joined(self) -> None:
        self._log_in()

    def channel_lost(self) -> None:
        self._log_out()
        self._next_step.set(_SILENCE, self._join_again)

    # Logging in

    def member_joined(self, nick: str) -> None:
        if self.on_channel and is_gameserv(nick) and not self._logged_in:
            self._log_in()

    def member_left(self, nick: str) -> None:
        if nick == self._gameserv:
            self._log_in()

    def userRenamed(self, oldname: str, newname: str) -> None:
        super().userRenamed(oldname, newname)
        if oldname == self._gameserv and is_gameserv(newname):
            self._gameserv = newname
        else:
            self.member_left(oldname)
            self.member_joined(newname)

    def _log_in(self) -> None:
        self._log_out()
        self._gameserv = max(
            filter(is_gameserv, self.members),
            key=lambda nick: (nick.lower() == "gameserv", nick.lower()),
            default=None,
        )
        if self._gameserv is None:
            self._next_step.cancel()
            self._owner.note(f"Waiting for GameServ to come to {self.settings.channel}.")
            return
        self._next_step.set(_ANSWER_TIME, self._log_in)
        password = self._secret() or "guest"
        self.command(m.GuestMe() if self._guest else m.Identify(m.Text(password)))

    def _log_out(self) -> None:
        if self._logged_in:
            self._logged_in = False
            self._owner.logged_out()

    def heard(self, nick: str, host: str, text: str) -> None:
        if not is_gameserv(nick):
            self._owner.note(f"<{nick}> {ircline.decode(text)}")
        elif nick in self.members or nick == self._gameserv:
            try:
                self._obey(m.parse_reply(text))
            except m.Unreadable as error:
                # The specification's reference, unlike its dialogues, gives this no side.
                if error.shape is m.ContinueFrom and {"id", "opponent"} <= set(error.fields):
                    number, opponent = error.fields["id"], error.fields["opponent"]
                    self._obey(m.ContinueFrom(number, opponent, "D", text.split()[-1]))

    def _obey(self, reply: m.Reply) -> None:
        if isinstance(reply, m.Message):
            self._last_message = reply.text
        match reply:
            case m.HaveName(name):
                self._guest = False
                self.setNick(name)
                self._log_in()
            case m.GoodName(name) if not self._logged_in:
                self._logged_in, self.trouble = True, None
                self._next_step.cancel()
                self._owner.logged_in(name)
            case m.BadName() if self._logged_in:
                self._owner.stop(
                    ClientError(printable(self._last_message) or "GameServ has logged you out")
                )
            case m.BadName() if self._token:
                self.give_up("GameServ does not accept that token")
            case m.BadName() if fold(self.wanted) in self._passwords:
                self.give_up(f"GameServ does not accept that password for {self.wanted}")
            case m.BadName():
                self.give_up(
                    f"GameServ wants a password for {self.wanted}; "
                    "log in to an account, or use a name such as Bot1001, or none"
                )
            case m.NotLoggedIn():
                self._log_in()
            case m.NotOnChannel(channel) if ircline.is_channel(channel) and channel.isascii():
                self._log_out()
                self.settings = replace(self.settings, channel=channel)
                self.join(channel)
                self._next_step.set(_SILENCE, self._log_in)
            case _ if self._logged_in:
                self._owner.receive(reply)
