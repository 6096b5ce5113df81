"""A client's link to an IRC server: signing on, staying on, and pacing what it sends."""

import base64
from collections import deque
from collections.abc import Callable
from typing import Any, ClassVar

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IDelayedCall, IReactorTime
from twisted.internet.protocol import connectionDone
from twisted.logger import Logger
from twisted.python.failure import Failure
from twisted.words.protocols import irc

from gamehub.edge.sockets import tune
from gamehub.foundation.names import printable, scrub
from gamehub.foundation.timing import Timer
from gamehub.games.thud.protocol.sendqueue import SendQueue
from gamehub.games.thud.protocol.settings import LinkSettings
from gamehub.irc import line as ircline

_log = Logger()

# Lanes of the send queue that are no user's. With these apart, nothing holds a JOIN back.
_OWN_LANE, _QUESTIONS, _CHAT = "", "?", "<"
_LONGEST_CHAT_LANE = 20
_CHECK_INTERVAL = 10.0
_ANSWER_TIME = 5.0
_SASL_SLICE = 400
_SASL_FAILURES = {"902", "904", "905", "906"}
_COLLISIONS = {irc.ERR_NICKNAMEINUSE, irc.ERR_NICKCOLLISION, irc.ERR_UNAVAILRESOURCE}
# After any other error, such as 439 (please wait), the welcome may still come.
_FATAL = {
    irc.ERR_ERRONEUSNICKNAME,
    irc.ERR_NOPERMFORHOST,
    irc.ERR_PASSWDMISMATCH,
    irc.ERR_YOUREBANNEDCREEP,
    *_COLLISIONS,
    *_SASL_FAILURES,
}


class Link(irc.IRCClient):
    """Signs on, and keeps trying for its nick until it has it.

    IRCClient's own reading and writing are replaced: they fail on Latin-1, answer CTCP, and
    undo a quoting by which a user could smuggle in a line ending.
    """

    heartbeatInterval: Any = None
    transport: Any

    handled: ClassVar[dict[str, int]] = {
        "AUTHENTICATE": 1,
        "CAP": 3,
        "ERROR": 1,
        "NICK": 1,
        "PING": 0,
        "PRIVMSG": 2,
        "QUIT": 0,
        "RPL_ISON": 1,
        "RPL_WELCOME": 1,
        "903": 0,
    }
    """The commands that reach their ``irc_`` methods, with the fewest parameters of each."""

    def __init__(self, clock: IReactorTime, settings: LinkSettings) -> None:
        self.clock = clock
        self.settings = settings
        self.nickname = self.wanted = settings.nick
        self.signed_on = False
        self.trouble: str | None = None
        """The last thing that went wrong, for the operator."""
        self.queue = SendQueue(clock, settings.send_rate)
        self._authenticated = not settings.sasl_user
        self._collisions = 0
        self._last_heard = clock.seconds()
        self._pinged = self.given_up = False
        self._timer = Timer(clock)
        self._questions: deque[tuple[Deferred[bool], IDelayedCall]] = deque()
        self._unanswered: set[Deferred[bool]] = set()

    def heard(self, nick: str, host: str, text: str) -> None:
        """A user has sent a private message that is not CTCP. Override this."""

    def overheard(self, nick: str, channel: str, text: str) -> None:
        """The same, for a message to a channel."""

    def tell(self, nick: str, text: str, *, spare: bool = False) -> None:
        """Queue a private message, which follows its recipient to a new nick.

        For ``spare``, see `SendQueue.put_spare`.
        """

        def send(nick: str) -> None:
            self._write(f"PRIVMSG {nick} :{text}")

        (self.queue.put_spare if spare else self.queue.put)(nick, send)

    def pass_on(self, address: Callable[[], str | None], text: str) -> None:
        """Queue chat. All of it shares one short lane, so that it cannot crowd out the moves."""

        def send(_: str) -> None:
            if target := address():
                self._write(f"PRIVMSG {target} :{text}")

        if self.queue.backlog(_CHAT) < _LONGEST_CHAT_LANE:
            self.queue.put(_CHAT, send)

    def sendLine(self, line: str) -> None:
        self.queue.put(_OWN_LANE, lambda _: self._write(line))

    def setNick(self, nickname: str) -> None:
        """Ask for a nick. `nickChanged` is called when it has been given."""
        self.wanted = nickname
        self.sendLine(f"NICK {nickname}")

    async def is_online(self, nick: str) -> bool:
        """Ask whether somebody has ``nick``. A server that does not say counts as no."""
        answer: Deferred[bool] = Deferred()

        def ask(_: str) -> None:
            self._questions.append((answer, self.clock.callLater(_ANSWER_TIME, self._answer)))
            self._write(f"ISON {nick}")

        if not self.queue.put(_QUESTIONS, ask):
            return False
        self._unanswered.add(answer)
        try:
            return await answer
        finally:
            self._unanswered.discard(answer)

    async def flush(self) -> None:
        """Wait until the server has acted on all that is queued."""
        await self.queue.emptied()
        # Some servers throw away what they have read but not yet obeyed when a link closes.
        await self.is_online(self.nickname)

    def quit(self, message: str = "") -> None:
        self.queue.stopProducing()
        self.transport.unregisterProducer()
        self._write(f"QUIT :{message}")
        self.transport.loseConnection()
        self._timer.set(_ANSWER_TIME, self.transport.abortConnection)

    def give_up(self, why: str) -> None:
        if not self.given_up:
            self.given_up, self.trouble = True, why
            self.transport.abortConnection()

    def connectionMade(self) -> None:
        tune(self.transport)
        self.transport.registerProducer(self.queue, True)
        self.check_soon(_CHECK_INTERVAL)
        super().connectionMade()

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        super().connectionLost(reason)
        self.signed_on = False
        self._timer.cancel()
        self.queue.stopProducing()
        while self._questions:
            self._answer()
        for answer in list(self._unanswered):
            answer.callback(False)

    def register(self, nickname: str, hostname: str = "0", servername: str = "*") -> None:
        if self.settings.password:
            self._send_first(f"PASS :{ircline.in_utf8(self.settings.password)}")
        if not self._authenticated:
            self._send_first("CAP REQ :sasl")
        self._send_first(f"NICK {nickname}")
        self._send_first(f"USER gamehub {hostname} {servername} :gamehub")

    def lineReceived(self, data: bytes) -> None:
        if self.given_up or (line := ircline.parse(data)) is None:
            return
        if self.signed_on:
            self._last_heard, self._pinged = self.clock.seconds(), False
        source, command, params = line
        name = irc.numeric_to_symbolic.get(command, command)
        if name in self.handled:
            if len(params) >= self.handled[name]:
                self.handleCommand(name, source, params)
        elif command[0] in "45" or command in _SASL_FAILURES:
            self._refused(command, params)

    def irc_PING(self, prefix: str, params: list[str]) -> None:
        self._send_first(f"PONG :{params[0]}" if params else "PONG")

    def irc_ERROR(self, prefix: str, params: list[str]) -> None:
        self.give_up(f"the server said: {printable(params[-1])}")

    def irc_CAP(self, prefix: str, params: list[str]) -> None:
        if params[1].upper() == "ACK" and not self._authenticated:
            self._send_first("AUTHENTICATE PLAIN")
        elif params[1].upper() == "NAK":
            self.give_up("the server does not offer SASL")

    def irc_AUTHENTICATE(self, prefix: str, params: list[str]) -> None:
        if not self._authenticated:
            user, password = self.settings.sasl_user, self.settings.sasl_password
            text = base64.b64encode(f"\0{user}\0{password}".encode()).decode()
            # A slice that is not full ends the credentials, even if it has to be empty.
            for start in range(0, len(text) + 1, _SASL_SLICE):
                self._send_first(f"AUTHENTICATE {text[start : start + _SASL_SLICE] or '+'}")

    def irc_903(self, prefix: str, params: list[str]) -> None:
        self._authenticated = True
        self._send_first("CAP END")

    def irc_RPL_WELCOME(self, prefix: str, params: list[str]) -> None:
        if not self._authenticated:
            self.give_up("the server does not offer SASL")
            return
        settings = self.settings
        self.nickname, self.signed_on = params[0], True
        self._last_heard = self.clock.seconds()
        if settings.oper_name:
            self.sendLine(f"OPER {settings.oper_name} :{ircline.in_utf8(settings.oper_password)}")
        if settings.modes:
            self.sendLine(f"MODE {self.nickname} {settings.modes}")
        self.signedOn()

    def irc_RPL_ISON(self, prefix: str, params: list[str]) -> None:
        self._answer(any(nick.strip() for nick in params[1:]))

    def irc_PRIVMSG(self, prefix: str, params: list[str]) -> None:
        nick, _, rest = prefix.partition("!")
        target, text = params[:2]
        if not rest or text.startswith(irc.X_DELIM):
            return
        if self.is_me(target):
            self.heard(nick, rest.rpartition("@")[2], text)
        else:
            self.overheard(nick, target, text)

    def irc_NICK(self, prefix: str, params: list[str]) -> None:
        old, new = prefix.partition("!")[0], params[0]
        if self.is_me(old):
            self.nickChanged(new)
        elif old and new and old != new:
            self.userRenamed(old, new)
            self.queue.rename(old, new)
            self._nick_freed(old)

    def irc_QUIT(self, prefix: str, params: list[str]) -> None:
        if nick := prefix.partition("!")[0]:
            self.userQuit(nick, params[0] if params else "")
            self.queue.drop(nick)
            self._nick_freed(nick)

    def is_me(self, nick: str) -> bool:
        return ircline.lower(nick) == ircline.lower(self.nickname)

    def check_soon(self, seconds: float) -> None:
        if timeout := self.settings.link_timeout:
            self._timer.set(min(seconds, timeout / 4), self._check)

    def retry(self) -> None:
        """Ask again for whatever the server has not granted."""
        if not self.is_me(self.wanted):
            self.setNick(self.wanted)

    def _check(self) -> None:
        silence, timeout = self.clock.seconds() - self._last_heard, self.settings.link_timeout
        if silence >= timeout:
            what = "answer" if self.signed_on else "welcome"
            self.give_up(f"no {what} from the server in {timeout:g} s")
            return
        self.check_soon(_CHECK_INTERVAL)
        if self.signed_on and silence >= timeout / 2 and not self._pinged:
            self._pinged = True
            self._send_first("PING :gamehub")
        if self.signed_on and not self.queue.backlog(_OWN_LANE):
            self.retry()

    def _nick_freed(self, nick: str) -> None:
        if ircline.lower(nick) == ircline.lower(self.wanted):
            self.setNick(self.wanted)

    def _refused(self, code: str, params: list[str]) -> None:
        why = f"the server said: {code} {scrub(printable(' '.join(params[1:])))}"
        if code in (irc.ERR_NOSUCHNICK, irc.ERR_NOMOTD, irc.ERR_NOTREGISTERED):
            return
        if code == irc.ERR_UNKNOWNCOMMAND and "ISON" in params:
            self._answer()
        elif self.signed_on:
            if why != self.trouble:
                _log.warn("{nick}: {why}", nick=self.nickname, why=why)
            self.trouble = why
        elif code in _COLLISIONS and self._collisions < 10:
            # Eight letters and one more fit the shortest limit that servers have.
            self._send_first(f"NICK {self.wanted[:8]}{self._collisions or '_'}")
            self._collisions += 1
        elif code in _FATAL:
            self.give_up(why)

    def _answer(self, online: bool = False) -> None:
        if self._questions:
            answer, timer = self._questions.popleft()
            if timer.active():
                timer.cancel()
            if not answer.called:
                answer.callback(online)

    def _send_first(self, line: str) -> None:
        self.queue.charge()
        self._write(line)

    def _write(self, line: str) -> None:
        self.transport.write(ircline.encode(line))
