"""What ordinary IRC clients ask, and are told unasked. There are no operators to set modes."""

import fnmatch
import re
from collections.abc import Callable
from itertools import islice

from twisted.words.protocols import irc

from gamehub import __version__
from gamehub.irc import line as ircline
from gamehub.irc.network import HIDDEN_HOST, SERVER_NAME, Channel, PseudoClient, User
from gamehub.irc.session import LONGEST_AWAY, MOST_CHANNELS, MOST_TARGETS, Session, targets

_VERSION = f"gamehub-{__version__}"
_TARGET_LIMITS = ",".join(f"{verb}:{MOST_TARGETS}" for verb in ("NAMES", "NOTICE", "PRIVMSG"))
_FEATURES = (
    f"AWAYLEN={LONGEST_AWAY} CASEMAPPING=ascii CHANLIMIT=#&:{MOST_CHANNELS} CHANMODES=b,,,nt "
    f"CHANNELLEN=50 CHANTYPES=#& ELIST=M NETWORK=gamehub NICKLEN={ircline.LONGEST_NICK} "
    f"TARGMAX={_TARGET_LIMITS}"
)
# As many of the longest as fit after the longest prefix.
_NAMES_IN_A_LINE, _CHANNELS_IN_A_LINE = 17, 8
# Else others could make an answer so long that its asker is dropped for not reading it.
_MOST_ROWS = 1000


def _matcher(mask: str) -> Callable[[str], object]:
    """In a mask only ``*`` and ``?`` are special."""
    pattern = fnmatch.translate(mask.replace("[", "[[]"))
    return re.compile(pattern, re.IGNORECASE | re.ASCII).match


class QueryingSession(Session):
    def welcome(self) -> None:
        self.reply(irc.RPL_WELCOME, f"Welcome to gamehub, {self.nick}")
        self.reply(irc.RPL_YOURHOST, f"Your host is {SERVER_NAME}, running gamehub {__version__}")
        self.reply(irc.RPL_CREATED, "This server is for playing games")
        self.reply(irc.RPL_MYINFO, SERVER_NAME, _VERSION, "i", "nt")
        self._send_features()
        self.irc_LUSERS("", [])
        self.irc_MOTD("", [])

    def _send_features(self) -> None:
        self.reply(irc.RPL_ISUPPORT, *_FEATURES.split(), "are supported by this server")

    def irc_VERSION(self, prefix: str, params: list[str]) -> None:
        if self._is_for_this_server(params):
            self.reply(irc.RPL_VERSION, _VERSION, SERVER_NAME, "A server for playing games")
            self._send_features()

    def irc_LUSERS(self, prefix: str, params: list[str]) -> None:
        users, services = len(self.network.users), len(self.network.services)
        summary = f"There are {users - services} users and {services} services on 1 servers"
        self.reply(irc.RPL_LUSERCLIENT, summary)
        self.reply(irc.RPL_LUSERCHANNELS, str(len(self.network.channels)), "channels formed")
        self.reply(irc.RPL_LUSERME, f"I have {users} clients and 0 servers")

    def irc_MOTD(self, prefix: str, params: list[str]) -> None:
        if not self._is_for_this_server(params):
            return
        self.reply(irc.RPL_MOTDSTART, f"- {SERVER_NAME} message of the day -")
        for service in self.network.services:
            for channel in service.joined:
                advice = f"- To play, /join {channel.name} and /msg {service.nick} HELP"
                self.reply(irc.RPL_MOTD, advice)
        self.reply(irc.RPL_ENDOFMOTD, "End of the message of the day")

    def _is_for_this_server(self, params: list[str]) -> bool:
        if not params or _matcher(params[0])(SERVER_NAME) or self.network.user(params[0]):
            return True
        self.reply(irc.ERR_NOSUCHSERVER, params[0], "No such server")
        return False

    def irc_ISON(self, prefix: str, params: list[str]) -> None:
        users = map(self.network.user, " ".join(params).split(" "))
        self.reply(irc.RPL_ISON, " ".join(user.nick for user in users if user))

    def irc_USERHOST(self, prefix: str, params: list[str]) -> None:
        users = filter(None, map(self.network.user, " ".join(params).split(" ")[:5]))
        masks = (user.mask().replace("!", "=-" if user.away else "=+") for user in users)
        self.reply(irc.RPL_USERHOST, " ".join(masks))

    def _channels(self, mask: str) -> list[Channel]:
        if channel := self.network.channel(mask):
            return [channel]
        matches = _matcher(mask)
        return [each for each in self.network.channels.values() if matches(each.name)]

    def irc_LIST(self, prefix: str, params: list[str]) -> None:
        found = (each for mask in targets(params) or ["*"] for each in self._channels(mask))
        for channel in islice(dict.fromkeys(found), _MOST_ROWS):
            topic = channel.topic.text if channel.topic else ""
            self.reply(irc.RPL_LIST, channel.name, str(len(channel.members)), topic)
        self.reply(irc.RPL_LISTEND, "End of LIST")

    def irc_NAMES(self, prefix: str, params: list[str]) -> None:
        shown = 0
        for mask in targets(params) or ["*"]:
            for channel in self._channels(mask):
                if shown < _MOST_ROWS:
                    self.send_names(channel)
                    shown += len(channel.members)
            self.reply(irc.RPL_ENDOFNAMES, mask, "End of NAMES")

    def send_names(self, channel: Channel) -> None:
        # A game's own clients expect this line from the user's own mask. A client that sent
        # USER is an ordinary one, and expects the server's name.
        source = SERVER_NAME if self.username else self.mask()
        nicks = [member.nick for member in channel.members]
        for start in range(0, len(nicks), _NAMES_IN_A_LINE):
            some = " ".join(nicks[start : start + _NAMES_IN_A_LINE])
            self.reply(irc.RPL_NAMREPLY, "=", channel.name, some, source=source)

    def irc_WHO(self, prefix: str, params: list[str]) -> None:
        # The flag o asks for operators alone.
        masks = [] if params[1:2] == ["o"] else targets(params) or ["*"]
        rows = {user: where for mask in masks for user, where in self._who(mask)}
        for user, where in islice(rows.items(), _MOST_ROWS):
            who = user.username or "user", HIDDEN_HOST, SERVER_NAME, user.nick
            flag = "G" if user.away else "H"
            self.reply(irc.RPL_WHOREPLY, where, *who, flag, f"0 {_realname(user)}")
        self.reply(irc.RPL_ENDOFWHO, params[0] if params else "*", "End of WHO")

    def _who(self, mask: str) -> list[tuple[User, str]]:
        if mask.startswith(("#", "&")):
            return [(user, each.name) for each in self._channels(mask) for user in each.members]
        if mask != "0" and (user := self.network.user(mask)):
            return [(user, "*")]
        matches = _matcher("*" if mask == "0" else mask)
        return [
            (user, "*")
            for user in self.network.users.values()
            if matches(user.mask() if "@" in mask or "!" in mask else user.nick)
        ]

    def irc_WHOIS(self, prefix: str, params: list[str]) -> None:
        if not (nicks := targets(params[-1:])):
            self.reply(irc.ERR_NONICKNAMEGIVEN, "No nick given")
        elif self._is_for_this_server(params[:-1]):
            for nick in nicks:
                if user := self.network.user(nick):
                    self._describe(user)
                else:
                    self.reply(irc.ERR_NOSUCHNICK, nick, "No such nick")
                self.reply(irc.RPL_ENDOFWHOIS, nick, "End of WHOIS")

    def _describe(self, user: User) -> None:
        who = user.nick, user.username or "user", HIDDEN_HOST
        self.reply(irc.RPL_WHOISUSER, *who, "*", _realname(user))
        names = [channel.name for channel in user.joined]
        for start in range(0, len(names), _CHANNELS_IN_A_LINE):
            some = " ".join(names[start : start + _CHANNELS_IN_A_LINE])
            self.reply(irc.RPL_WHOISCHANNELS, user.nick, some)
        where = "Not on IRC, but in the lobby" if isinstance(user, PseudoClient) else "gamehub"
        self.reply(irc.RPL_WHOISSERVER, user.nick, SERVER_NAME, where)
        self.send_away(user)

    def irc_MODE(self, prefix: str, params: list[str]) -> None:
        name, changes = params[0], "".join(params[1:2])
        if name.startswith(("#", "&")):
            if channel := self.find_channel(name):
                self._channel_mode(channel, changes, params[2:])
        elif (user := self.network.user(name)) is None:
            self.reply(irc.ERR_NOSUCHNICK, name, "No such nick")
        elif user is not self:
            self.reply(irc.ERR_USERSDONTMATCH, "You cannot see or change another's modes")
        elif set(changes) <= set("+-io"):
            self.reply(irc.RPL_UMODEIS, "+i")
        else:
            self.reply(irc.ERR_UMODEUNKNOWNFLAG, "Unknown MODE flag")

    def _channel_mode(self, channel: Channel, changes: str, arguments: list[str]) -> None:
        if not changes:
            self.reply(irc.RPL_CHANNELMODEIS, channel.name, "+nt")
        elif changes in ("b", "+b") and not arguments:
            self.reply(irc.RPL_ENDOFBANLIST, channel.name, "End of the ban list")
        elif unknown := [each for each in changes if each not in "+-beIiklmnopstv"]:
            self.reply(irc.ERR_UNKNOWNMODE, unknown[0], "is an unknown mode")
        else:
            self.reply(irc.ERR_CHANOPRIVSNEEDED, channel.name, "Channels here have no operators")


def _realname(user: User) -> str:
    return user.realname or user.nick
