"""Who is on the server, and in which channels."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from gamehub.irc import line as ircline
from gamehub.names import fold

if TYPE_CHECKING:
    from gamehub.irc.session import Session


@dataclass(eq=False)
class Channel:
    name: str
    members: dict[Session, None] = field(default_factory=dict)
    """In the order in which they joined."""


class Network:
    """Two nicks are the same if their lower-cased letters and digits are."""

    def __init__(self) -> None:
        self.users: dict[str, Session] = {}
        self.channels: dict[str, Channel] = {}
        self.services: set[Session] = set()

    def user(self, nick: str) -> Session | None:
        return self.users.get(fold(nick)) if ircline.is_nick(nick) else None

    def channel(self, name: str) -> Channel | None:
        return self.channels.get(ircline.lower(name))

    def rename(self, user: Session, nick: str) -> None:
        self.users.pop(fold(user.nick), None)
        self.users[fold(nick)] = user
        user.nick = nick
        if user.trusted:
            self.services.add(user)

    def join(self, user: Session, name: str) -> Channel:
        channel = self.channels.setdefault(ircline.lower(name), Channel(name))
        channel.members[user] = None
        user.joined.append(channel)
        return channel

    def part(self, user: Session, channel: Channel) -> None:
        user.joined.remove(channel)
        del channel.members[user]
        if not channel.members:
            del self.channels[ircline.lower(channel.name)]

    def remove(self, user: Session) -> None:
        for channel in list(user.joined):
            self.part(user, channel)
        self.services.discard(user)
        del self.users[fold(user.nick)]
        user.nick = ""

    def neighbours(self, user: Session) -> set[Session]:
        """Return those who hear of a user's new nick or its going.

        Services always do, so that what they owe a user never reaches the nick's next holder.
        """
        return self.services.union(*(channel.members for channel in user.joined)) - {user}
