"""One user of the IRC server: the commands that change something."""

from collections.abc import Iterable

from twisted.words.protocols import irc

from gamehub import __version__
from gamehub.irc import line as ircline
from gamehub.irc.network import Channel, Network
from gamehub.names import HOUSE_BOTS, fold

SERVER_NAME = "irc.gamehub"
HIDDEN_HOST = "hidden"
MOST_CHANNELS = 10
MOST_RECEIVERS = 10

_BEFORE_NICK = {"CAP", "NICK", "PASS", "PING", "PONG", "QUIT", "USER"}
_NEED_A_PARAMETER = {"CAP", "ISON", "JOIN", "MODE", "PART", "PASS", "TOPIC", "USER", "WHOIS"}
_HOUSE = {fold(name) for name in HOUSE_BOTS}
_FEATURES = (
    f"CASEMAPPING=ascii CHANLIMIT=#&:{MOST_CHANNELS} CHANNELLEN=50 CHANTYPES=#& "
    f"NETWORK=gamehub NICKLEN={ircline.LONGEST_NICK}"
)
_NAMES_IN_A_LINE = 17  # As many of the longest as fit after the longest prefix and channel.


def receivers(params: list[str]) -> list[str]:
    """Return the nicks and channels to which a PRIVMSG or a NOTICE goes."""
    return list(dict.fromkeys(params[0].split(",")))[:MOST_RECEIVERS] if params else []


class Session(irc.IRC):
    """A subclass supplies the transport: it calls `obey`, and defines `send` and `close`."""

    hostname = SERVER_NAME

    def __init__(self, network: Network) -> None:
        self.network = network
        self.nick = ""
        self.username = ""
        self.address: str | None = None
        self.joined: list[Channel] = []
        self.trusted = False
        """True for a service, which may have a reserved nick and sees users' addresses."""

    def send(self, data: bytes) -> None:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def may_chat(self) -> bool:
        return True

    def sendLine(self, line: str) -> None:
        self.send(ircline.encode(line))

    def obey(self, line: ircline.Line) -> None:
        if not self.nick and line.command not in _BEFORE_NICK:
            self.reply(irc.ERR_NOTREGISTERED, "Send NICK first")
        elif line.command in _NEED_A_PARAMETER and not line.params:
            self.reply(irc.ERR_NEEDMOREPARAMS, line.command, "Not enough parameters")
        else:
            # Whatever source the line claims, it is from this user.
            self.handleCommand(line.command, "", line.params)

    def reply(self, code: str, *params: str, source: str = SERVER_NAME) -> None:
        """Send a numeric. All but the last of ``params`` are made into single words."""
        words = [each.lstrip(": ").partition(" ")[0][:50] or "*" for each in params[:-1]]
        self.sendMessage(code, self.nick or "*", *words, f":{params[-1]}", prefix=source)

    def mask(self, host: str | None = None) -> str:
        return f"{self.nick}!{self.username or 'user'}@{host or HIDDEN_HOST}"

    def announce(self, hearers: Iterable["Session"], text: str) -> None:
        data = ircline.encode(f":{self.mask()} {text}")
        for hearer in hearers:
            hearer.send(data)

    def depart(self, why: str) -> None:
        if self.nick:
            self.announce(self.network.neighbours(self), f"QUIT :{why}")
            self.network.remove(self)

    def irc_unknown(self, prefix: str, command: str, params: list[str]) -> None:
        if command != "ERROR" and not command.isdigit():
            self.reply(irc.ERR_UNKNOWNCOMMAND, command, "Unknown command")

    def irc_CAP(self, prefix: str, params: list[str]) -> None:
        # There are no capabilities, so the welcome need not wait for CAP END.
        verb = params[0].upper()
        if verb in ("LS", "LIST"):
            self.reply("CAP", verb, "")
        elif verb == "REQ":
            self.reply("CAP", "NAK", params[-1])

    def irc_PASS(self, prefix: str, params: list[str]) -> None:
        """The server has no password."""

    def irc_USER(self, prefix: str, params: list[str]) -> None:
        if self.username:
            self.reply(irc.ERR_ALREADYREGISTRED, "You may not register again")
        else:
            letters = (each for each in params[0] if each.isascii() and each.isalnum())
            self.username = "".join(letters)[:10] or "user"

    def irc_NICK(self, prefix: str, params: list[str]) -> None:
        nick = params[0] if params else ""
        if not nick:
            self.reply(irc.ERR_NONICKNAMEGIVEN, "No nick given")
        elif not ircline.is_nick(nick):
            self.reply(irc.ERR_ERRONEUSNICKNAME, nick, f"A nick is {ircline.NICK_RULE}")
        elif ircline.is_reserved(nick) and not self.trusted:
            self.reply(irc.ERR_ERRONEUSNICKNAME, nick, "Nicks that contain 'serv' are reserved")
        elif self.network.user(nick) not in (None, self) or fold(nick) in _HOUSE:
            self.reply(irc.ERR_NICKNAMEINUSE, nick, "Nickname is already in use")
        elif not self.nick:
            self.network.rename(self, nick)
            self.welcome()
        elif nick != self.nick:
            self.announce([self, *self.network.neighbours(self)], f"NICK :{nick}")
            self.network.rename(self, nick)

    def welcome(self) -> None:
        self.reply(irc.RPL_WELCOME, f"Welcome to gamehub, {self.nick}")
        self.reply(irc.RPL_YOURHOST, f"Your host is {SERVER_NAME}, running gamehub {__version__}")
        self.reply(irc.RPL_CREATED, "This server is for playing games")
        self.reply(irc.RPL_MYINFO, SERVER_NAME, f"gamehub-{__version__}", "i", "nt")
        self.reply(irc.RPL_ISUPPORT, *_FEATURES.split(), "are supported by this server")
        self.irc_MOTD("", [])

    def irc_MOTD(self, prefix: str, params: list[str]) -> None:
        self.reply(irc.RPL_MOTDSTART, f"- {SERVER_NAME} message of the day -")
        for service in self.network.services:
            for channel in service.joined:
                advice = f"- To play, /join {channel.name} and /msg {service.nick} HELP"
                self.reply(irc.RPL_MOTD, advice)
        self.reply(irc.RPL_ENDOFMOTD, "End of the message of the day")

    def irc_PING(self, prefix: str, params: list[str]) -> None:
        key = params[0] if params else SERVER_NAME
        self.sendMessage("PONG", SERVER_NAME, f":{key}", prefix=SERVER_NAME)

    def irc_PONG(self, prefix: str, params: list[str]) -> None:
        """The server sends no PING: TCP keep-alive finds dead peers."""

    def irc_QUIT(self, prefix: str, params: list[str]) -> None:
        self.depart(f"Quit: {params[0]}" if params else "Quit")
        self.sendMessage("ERROR", ":Closing link")
        self.close()

    def irc_JOIN(self, prefix: str, params: list[str]) -> None:
        if params[0] == "0":
            for channel in list(self.joined):
                self._leave(channel, self.nick)
            return
        for name in params[0].split(",")[: MOST_CHANNELS + 1]:
            if not ircline.is_channel(name):
                self.reply(irc.ERR_NOSUCHCHANNEL, name, "No such channel")
            elif self.network.channel(name) in self.joined:
                continue
            elif len(self.joined) >= MOST_CHANNELS:
                self.reply(irc.ERR_TOOMANYCHANNELS, name, "You have joined too many channels")
            else:
                channel = self.network.join(self, name)
                self.announce(channel.members, f"JOIN {channel.name}")
                self.irc_NAMES(prefix, [channel.name])

    def irc_NAMES(self, prefix: str, params: list[str]) -> None:
        name = params[0] if params else "*"
        if channel := self.network.channel(name):
            # GameServ's own clients expect this line from the user's own mask. A client that
            # sent USER is an ordinary one, and expects the server's name.
            source = SERVER_NAME if self.username else self.mask()
            nicks = [member.nick for member in channel.members]
            for start in range(0, len(nicks), _NAMES_IN_A_LINE):
                some = " ".join(nicks[start : start + _NAMES_IN_A_LINE])
                self.reply(irc.RPL_NAMREPLY, "=", channel.name, some, source=source)
        self.reply(irc.RPL_ENDOFNAMES, name, "End of NAMES")

    def irc_PART(self, prefix: str, params: list[str]) -> None:
        for name in params[0].split(",")[:MOST_CHANNELS]:
            channel = self.network.channel(name)
            if channel is None:
                self.reply(irc.ERR_NOSUCHCHANNEL, name, "No such channel")
            elif channel not in self.joined:
                self.reply(irc.ERR_NOTONCHANNEL, name, "You are not on that channel")
            else:
                self._leave(channel, params[1] if len(params) > 1 else self.nick)

    def _leave(self, channel: Channel, why: str) -> None:
        self.announce(channel.members, f"PART {channel.name} :{why}")
        self.network.part(self, channel)

    def irc_PRIVMSG(self, prefix: str, params: list[str]) -> None:
        if not params:
            self.reply(irc.ERR_NORECIPIENT, "No recipient given")
        for target in receivers(params):
            if error := self._relay("PRIVMSG", target, params[1:]):
                self.reply(*error)

    def irc_NOTICE(self, prefix: str, params: list[str]) -> None:
        # Nothing may answer a NOTICE, not even an error.
        for target in receivers(params):
            self._relay("NOTICE", target, params[1:])

    def _relay(self, verb: str, target: str, words: list[str]) -> tuple[str, ...] | None:
        """Deliver a message, or return the numeric that says why not."""
        # Somebody who types into a raw socket forgets the colon.
        text = " ".join(words)
        user, channel = self.network.user(target), self.network.channel(target)
        if not text:
            return irc.ERR_NOTEXTTOSEND, "No text to send"
        if user and user.trusted:
            user.sendLine(f":{self.mask(self.address)} {verb} {user.nick} :{text}")
        elif channel and channel not in self.joined:
            return irc.ERR_CANNOTSENDTOCHAN, target, "Join the channel first"
        elif (user or channel) and not self.may_chat():
            return irc.ERR_CANNOTSENDTOCHAN, target, "You are chatting too fast"
        elif channel:
            self.announce(channel.members.keys() - {self}, f"{verb} {channel.name} :{text}")
        elif user:
            self.announce([user], f"{verb} {user.nick} :{text}")
        else:
            return irc.ERR_NOSUCHNICK, target, "No such nick or channel"
        return None
