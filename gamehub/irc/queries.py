"""What ordinary IRC clients ask by themselves. There are no modes, topics or operators."""

from twisted.words.protocols import irc

from gamehub.irc.network import Channel
from gamehub.irc.session import HIDDEN_HOST, SERVER_NAME, Session


class QueryingSession(Session):
    def irc_ISON(self, prefix: str, params: list[str]) -> None:
        users = map(self.network.user, " ".join(params).split(" "))
        self.reply(irc.RPL_ISON, " ".join(user.nick for user in users if user))

    def irc_USERHOST(self, prefix: str, params: list[str]) -> None:
        users = filter(None, map(self.network.user, params[:5]))
        self.reply(irc.RPL_USERHOST, " ".join(user.mask().replace("!", "=+") for user in users))

    def irc_LIST(self, prefix: str, params: list[str]) -> None:
        for channel in self.network.channels.values():
            self.reply(irc.RPL_LIST, channel.name, str(len(channel.members)), "")
        self.reply(irc.RPL_LISTEND, "End of LIST")

    def irc_WHO(self, prefix: str, params: list[str]) -> None:
        name = params[0] if params else "*"
        channel, user = self.network.channel(name), self.network.user(name)
        for each in channel.members if channel else [user] if user else []:
            where = channel.name if channel else "*"
            who = each.username or "user", HIDDEN_HOST, SERVER_NAME, each.nick
            self.reply(irc.RPL_WHOREPLY, where, *who, "H", f"0 {each.nick}")
        self.reply(irc.RPL_ENDOFWHO, name, "End of WHO")

    def irc_WHOIS(self, prefix: str, params: list[str]) -> None:
        if user := self.network.user(params[-1]):
            who = user.nick, user.username or "user", HIDDEN_HOST
            self.reply(irc.RPL_WHOISUSER, *who, "*", user.nick)
        else:
            self.reply(irc.ERR_NOSUCHNICK, params[-1], "No such nick")
        self.reply(irc.RPL_ENDOFWHOIS, params[-1], "End of WHOIS")

    def irc_MODE(self, prefix: str, params: list[str]) -> None:
        if user := self.network.user(params[0]):
            if user is self:
                self.reply(irc.RPL_UMODEIS, "+i")
            else:
                self.reply(irc.ERR_USERSDONTMATCH, "You cannot see or change another's modes")
        elif params[1:] in (["b"], ["+b"]):
            self.reply(irc.RPL_ENDOFBANLIST, params[0], "End of the ban list")
        elif channel := self._unchanged_channel(params):
            self.reply(irc.RPL_CHANNELMODEIS, channel.name, "+nt")

    def irc_TOPIC(self, prefix: str, params: list[str]) -> None:
        if channel := self._unchanged_channel(params):
            self.reply(irc.RPL_NOTOPIC, channel.name, "No topic is set")

    def irc_AWAY(self, prefix: str, params: list[str]) -> None:
        """Clients send this when their user is idle. Nobody is told."""

    def _unchanged_channel(self, params: list[str]) -> Channel | None:
        """Return the channel that is asked about, or else refuse."""
        channel = self.network.channel(params[0])
        if channel is None:
            self.reply(irc.ERR_NOSUCHCHANNEL, params[0], "No such channel")
        elif len(params) > 1:
            self.reply(irc.ERR_CHANOPRIVSNEEDED, channel.name, "Channels here have no operators")
            return None
        return channel
