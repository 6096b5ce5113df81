"""Who is on the server, and in which channels."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from gamehub.foundation.names import Login, fold
from gamehub.irc import line as ircline

SERVER_NAME = "irc.gamehub"
HIDDEN_HOST = "hidden"


class Topic(NamedTuple):
    text: str
    setter: str
    date: float


@dataclass(eq=False)
class Channel:
    name: str
    members: dict[User, None] = field(default_factory=dict)
    """In the order in which they joined."""
    topic: Topic | None = None


class User:
    """The holder of a nick."""

    def __init__(self) -> None:
        self.nick = ""
        self.username = ""
        self.realname = ""
        self.away = ""
        self.joined: list[Channel] = []
        self.trusted = False
        """True for a service, which may have a reserved nick and sees users' addresses."""

    def send(self, data: bytes) -> None:
        raise NotImplementedError

    def send_optional(self, data: bytes) -> bool:
        """Send what a slow reader had better do without."""
        self.send(data)
        return True

    def blocks(self, name: str) -> bool:
        return False

    @property
    def login(self) -> Login | None:
        """The account that it has proved to the server."""
        return None

    def adopt(self, login: Login) -> None:
        """Take it that it has proved that account."""

    def mask(self, host: str | None = None) -> str:
        return f"{self.nick}!{self.username or 'user'}@{host or HIDDEN_HOST}"

    def announce(self, hearers: Iterable[User], text: str) -> None:
        data = ircline.encode(f":{self.mask()} {text}")
        for hearer in hearers:
            (hearer.send if self.trusted or hearer is self else hearer.send_optional)(data)


class PseudoClient(User):
    """Shows, on a service's channel, a player who has come by another protocol."""

    def __init__(self, nick: str, owner: User, channel: str, yields: bool) -> None:
        super().__init__()
        self.nick, self.username = nick, "player"
        self.owner = owner
        self.channel = channel
        self.yields = yields
        """Whether a client may take the nick, as an account's owner must be able to."""

    def send(self, data: bytes) -> None:
        pass


class Network:
    """Two nicks are the same if their lower-cased letters and digits are."""

    def __init__(self, date: Callable[[], float]) -> None:
        self.date = date
        self.users: dict[str, User] = {}
        self.channels: dict[str, Channel] = {}
        self.services: set[User] = set()
        self._pseudo_clients: dict[str, PseudoClient] = {}
        """Also those that are hidden while a client has their nick."""

    def user(self, nick: str) -> User | None:
        return self.users.get(fold(nick)) if ircline.is_nick(nick) else None

    def channel(self, name: str) -> Channel | None:
        return self.channels.get(ircline.lower(name))

    def rename(self, user: User, nick: str) -> None:
        """Give ``user`` a nick that is free or a pseudo-client's, and announce a change."""
        old = fold(user.nick)
        self._hide(fold(nick))
        if user.nick:
            user.announce([user, *self.neighbours(user)], f"NICK :{nick}")
            del self.users[old]
        self.users[fold(nick)] = user
        user.nick = nick
        if user.trusted:
            self.services.add(user)
        self._show(old)

    def join(self, user: User, name: str) -> Channel:
        channel = self.channels.setdefault(ircline.lower(name), Channel(name))
        channel.members[user] = None
        user.joined.append(channel)
        return channel

    def part(self, user: User, channel: Channel) -> None:
        user.joined.remove(channel)
        del channel.members[user]
        if not channel.members:
            del self.channels[ircline.lower(channel.name)]

    def remove(self, user: User) -> None:
        for channel in list(user.joined):
            self.part(user, channel)
        self.services.discard(user)
        key, user.nick = fold(user.nick), ""
        del self.users[key]
        self._show(key)

    def neighbours(self, user: User) -> set[User]:
        """Return those who hear of a user's new nick or its going.

        Services always do, so that what they owe a user never reaches the nick's next holder.
        """
        return self.services.union(*(channel.members for channel in user.joined)) - {user}

    def add_pseudo_client(self, pseudo_client: PseudoClient) -> None:
        self._pseudo_clients.setdefault(fold(pseudo_client.nick), pseudo_client)
        self._show(fold(pseudo_client.nick))

    def remove_pseudo_client(self, nick: str) -> None:
        self._hide(fold(nick))
        self._pseudo_clients.pop(fold(nick), None)

    def _show(self, key: str) -> None:
        if key not in self.users and (pseudo_client := self._pseudo_clients.get(key)):
            self.users[key] = pseudo_client
            channel = self.join(pseudo_client, pseudo_client.channel)
            pseudo_client.announce(
                channel.members.keys() - {pseudo_client.owner}, f"JOIN {channel.name}"
            )

    def _hide(self, key: str) -> None:
        if isinstance(pseudo_client := self.users.get(key), PseudoClient):
            (channel,) = pseudo_client.joined
            hearers = channel.members.keys() - {pseudo_client.owner}
            pseudo_client.announce(hearers, f"PART {channel.name} :{pseudo_client.nick}")
            self.part(pseudo_client, channel)
            del self.users[key]
