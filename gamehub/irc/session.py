"""One client of the IRC server: the commands that change something."""

from collections.abc import Iterable

from twisted.words.protocols import irc

from gamehub.foundation.errors import Refused
from gamehub.foundation.lookalikes import alike
from gamehub.foundation.names import HOUSE_BOTS, holds_token, scrub
from gamehub.irc import line as ircline
from gamehub.irc.network import SERVER_NAME, Channel, Network, PseudoClient, Topic, User

MOST_CHANNELS = 10
MOST_TARGETS = 10
LONGEST_AWAY = 200

_LONGEST_WORD = 50
_BEFORE_WELCOME = {"AUTHENTICATE", "CAP", "NICK", "PASS", "PING", "PONG", "QUIT", "USER"}
_FEWEST_PARAMETERS = {"USER": 4} | dict.fromkeys(
    ("AUTHENTICATE", "CAP", "ISON", "JOIN", "MODE", "PART", "PASS", "TOPIC", "USERHOST"), 1
)


def targets(params: list[str]) -> list[str]:
    """Return the nicks, channels or masks in a command's first parameter."""
    return list(dict.fromkeys(filter(None, params[0].split(","))))[:MOST_TARGETS] if params else []


class Session(User, irc.IRC):
    """A subclass supplies the transport: it calls `obey`, and defines `send` and `close`."""

    hostname = SERVER_NAME

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network
        self.address: str | None = None

    def close(self) -> None:
        raise NotImplementedError

    def welcome(self) -> None:
        raise NotImplementedError

    def send_names(self, channel: Channel) -> None:
        raise NotImplementedError

    def charge(self, text: str) -> None:
        """Count text that others will read, or raise `Refused`."""

    def whisper(self, recipient: PseudoClient, text: str) -> None:
        """Pass a private message on to another protocol, or raise `Refused`."""

    def sendLine(self, line: str) -> None:
        self.send(ircline.encode(line))

    def accepts(self, line: ircline.Line) -> bool:
        """Tell whether a command is complete and may be sent now, and else say why not."""
        if not self.nick and line.command not in _BEFORE_WELCOME:
            if line.command != "NOTICE":
                self.reply(irc.ERR_NOTREGISTERED, self.missing_for_welcome())
            return False
        fewest = _FEWEST_PARAMETERS.get(line.command, 0)
        if fewest and (len(line.params) < fewest or not (line.params[0] or line.command == "PASS")):
            self.reply(irc.ERR_NEEDMOREPARAMS, line.command, "Not enough parameters")
            return False
        return True

    def missing_for_welcome(self) -> str:
        return "Send NICK first"

    def obey(self, line: ircline.Line) -> None:
        # Whatever source the line claims, it is from this user.
        self.handleCommand(line.command, "", line.params)

    def reply(self, code: str, *params: str, source: str = SERVER_NAME) -> None:
        """Send a numeric. All but the last of ``params`` are made into single words."""
        *middle, last = map(scrub, params)
        words = (each.lstrip(": ").partition(" ")[0] for each in middle)
        fitted = [ircline.cut(word, _LONGEST_WORD) or "*" for word in words]
        self.sendLine(" ".join([f":{source}", code, self.nick or "*", *fitted, f":{last}"]))

    def irc_unknown(self, prefix: str, command: str, params: list[str]) -> None:
        if command != "ERROR" and not command.isdigit():
            # The command has been put in upper case, which does not hide a token.
            self.reply(irc.ERR_UNKNOWNCOMMAND, command, "Unknown command")

    def irc_USER(self, prefix: str, params: list[str]) -> None:
        # NICK alone has registered most clients by now, so the first USER is never too late.
        if self.username:
            self.reply(irc.ERR_ALREADYREGISTRED, "You may not register again")
        else:
            letters = (each for each in scrub(params[0]) if each.isascii() and each.isalnum())
            self.username = "".join(letters)[:10] or "user"
            self.realname = ircline.cut(scrub(params[3]), _LONGEST_WORD)

    def irc_NICK(self, prefix: str, params: list[str]) -> None:
        if self.check_nick(nick := params[0] if params else ""):
            self.take_nick(nick)

    def check_nick(self, nick: str) -> bool:
        """Tell whether anybody like this user may have ``nick``, and else say why not."""
        if not nick:
            self.reply(irc.ERR_NONICKNAMEGIVEN, "No nick given")
        elif not ircline.is_nick(nick):
            self.reply(irc.ERR_ERRONEUSNICKNAME, nick, f"A nick is {ircline.NICK_RULE}")
        elif ircline.is_reserved(nick) and not self.trusted:
            self.reply(irc.ERR_ERRONEUSNICKNAME, nick, "Nicks that contain 'serv' are reserved")
        elif any(alike(nick, bot) for bot in HOUSE_BOTS):
            self.reply(irc.ERR_NICKNAMEINUSE, nick, "Nickname is already in use")
        else:
            return True
        return False

    def take_nick(self, nick: str) -> None:
        holder, first = self.network.user(nick), not self.nick
        if holder not in (None, self) and not (isinstance(holder, PseudoClient) and holder.yields):
            self.reply(irc.ERR_NICKNAMEINUSE, nick, "Nickname is already in use")
        elif nick != self.nick:
            self.network.rename(self, nick)
            if first:
                self.welcome()

    def irc_PING(self, prefix: str, params: list[str]) -> None:
        if params and params[0]:
            self.sendLine(f":{SERVER_NAME} PONG {SERVER_NAME} :{params[0]}")
        else:
            self.reply(irc.ERR_NOORIGIN, "No origin specified")

    def irc_PONG(self, prefix: str, params: list[str]) -> None:
        """The server sends no PING: TCP keep-alive finds dead peers."""

    def irc_QUIT(self, prefix: str, params: list[str]) -> None:
        self.depart("Quit", f"Quit: {params[0]}" if params else None)
        self.sendLine("ERROR :Closing link")
        self.close()

    def depart(self, why: str, own_words: str | None = None) -> None:
        if self.nick:
            self._take_leave(self.network.neighbours(self), "QUIT", why, own_words)
            self.network.remove(self)

    def _take_leave(self, hearers: Iterable[User], head: str, why: str, own: str | None) -> None:
        """Parting words are chat: whoever may not get them is only told of the going."""
        everybody, told = list(hearers), set()
        if own is not None and self._refusal_of(own) is None:
            told = {each for each in everybody if not each.blocks(self.nick)}
            self.announce(told, f"{head} :{scrub(own)}")
        self.announce([each for each in everybody if each not in told], f"{head} :{why}")

    def _refusal_of(self, text: str) -> str | None:
        try:
            self.charge(text)
        except Refused as refusal:
            return sentence(refusal)
        return None

    def irc_AWAY(self, prefix: str, params: list[str]) -> None:
        if text := ircline.cut(scrub(" ".join(params)), LONGEST_AWAY):
            self.away = "Away" if self._refusal_of(text) else text
            self.reply(irc.RPL_NOWAWAY, "You have been marked as being away")
        else:
            self.away = ""
            self.reply(irc.RPL_UNAWAY, "You are no longer marked as being away")

    def send_away(self, user: User) -> None:
        if user.away:
            self.reply(irc.RPL_AWAY, user.nick, "Away" if self.blocks(user.nick) else user.away)

    def irc_JOIN(self, prefix: str, params: list[str]) -> None:
        if params[0] == "0":
            for channel in list(self.joined):
                self._leave(channel, None)
            return
        for name in params[0].split(",")[: MOST_CHANNELS + 1]:
            if not ircline.is_channel(name) or holds_token(name):
                self.reply(irc.ERR_NOSUCHCHANNEL, name, "No such channel")
            elif self.network.channel(name) in self.joined:
                continue
            elif len(self.joined) >= MOST_CHANNELS:
                self.reply(irc.ERR_TOOMANYCHANNELS, name, "You have joined too many channels")
            else:
                channel = self.network.join(self, name)
                self.announce(channel.members, f"JOIN {channel.name}")
                self._send_topic(channel)
                self.send_names(channel)
                self.reply(irc.RPL_ENDOFNAMES, channel.name, "End of NAMES")

    def irc_PART(self, prefix: str, params: list[str]) -> None:
        for name in targets(params):
            if (channel := self.find_channel(name)) and self._check_member(channel):
                self._leave(channel, params[1] if len(params) > 1 else None)

    def _leave(self, channel: Channel, own_words: str | None) -> None:
        self._take_leave(channel.members, f"PART {channel.name}", self.nick, own_words)
        self.network.part(self, channel)

    def find_channel(self, name: str) -> Channel | None:
        if (channel := self.network.channel(name)) is None:
            self.reply(irc.ERR_NOSUCHCHANNEL, name, "No such channel")
        return channel

    def _check_member(self, channel: Channel) -> bool:
        if channel not in self.joined:
            self.reply(irc.ERR_NOTONCHANNEL, channel.name, "You are not on that channel")
        return channel in self.joined

    def irc_TOPIC(self, prefix: str, params: list[str]) -> None:
        if (channel := self.find_channel(params[0])) is None:
            return
        if len(params) == 1:
            if not self._send_topic(channel):
                self.reply(irc.RPL_NOTOPIC, channel.name, "No topic is set")
        elif not self._check_member(channel):
            return
        elif self.trusted:
            channel.topic = Topic(params[1], self.nick, self.network.date()) if params[1] else None
            self.announce(channel.members, f"TOPIC {channel.name} :{params[1]}")
        else:
            self.reply(irc.ERR_CHANOPRIVSNEEDED, channel.name, "Channels here have no operators")

    def _send_topic(self, channel: Channel) -> bool:
        if (topic := channel.topic) is not None:
            self.reply(irc.RPL_TOPIC, channel.name, topic.text)
            self.reply("333", channel.name, topic.setter, str(int(topic.date)))
        return topic is not None

    def irc_PRIVMSG(self, prefix: str, params: list[str]) -> None:
        if not targets(params):
            self.reply(irc.ERR_NORECIPIENT, "No recipient given")
        for target in targets(params):
            if error := self._relay("PRIVMSG", target, params[1:]):
                self.reply(*error)
            elif user := self.network.user(target):
                self.send_away(user)

    def irc_NOTICE(self, prefix: str, params: list[str]) -> None:
        # Nothing may answer a NOTICE, not even an error.
        for target in targets(params):
            self._relay("NOTICE", target, params[1:])

    def _relay(self, verb: str, target: str, words: list[str]) -> tuple[str, ...] | None:
        """Deliver a message, or return the numeric that says why not."""
        # Somebody who types into a raw socket forgets the colon.
        text = " ".join(words)
        user, channel = self.network.user(target), self.network.channel(target)
        if not text:
            return irc.ERR_NOTEXTTOSEND, "No text to send"
        if channel and channel not in self.joined:
            return irc.ERR_CANNOTSENDTOCHAN, target, "Join the channel first"
        try:
            if channel:
                self.chat(channel.members.keys() - {self}, f"{verb} {channel.name}", text)
            elif user is None:
                return irc.ERR_NOSUCHNICK, target, "No such nick or channel"
            elif isinstance(user, PseudoClient):
                self.whisper(user, text)
            elif user.trusted or self.trusted:
                # These are commands and their answers, which may carry a token or a match's data.
                source = self.mask(self.address if user.trusted else None)
                user.send(ircline.encode(f":{source} {verb} {user.nick} :{text}"))
            else:
                self.chat([user], f"{verb} {user.nick}", text)
        except Refused as refusal:
            return irc.ERR_CANNOTSENDTOCHAN, target, sentence(refusal)
        return None

    def chat(self, hearers: Iterable[User], head: str, text: str, speaker: str = "") -> None:
        self.charge(text)
        data = ircline.encode(f":{self.mask()} {head} :{scrub(text)}")
        for hearer in hearers:
            if not hearer.blocks(speaker or self.nick):
                hearer.send_optional(data)


def sentence(refusal: Refused) -> str:
    """Return a refusal as the text of a numeric. A moderator's reason may be in any script."""
    return ircline.in_utf8(str(refusal).removesuffix("."))
