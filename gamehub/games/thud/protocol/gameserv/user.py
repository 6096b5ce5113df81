"""One IRC user with whom GameServ has dealings."""

from collections import deque
from collections.abc import Awaitable, Callable, Iterable

from gamehub.foundation.errors import Reason, Refused
from gamehub.games.thud.protocol.gameserv.link import ServiceLink
from gamehub.games.thud.protocol.gameserv.sequence import Sequence
from gamehub.games.thud.protocol.messages import Reply, message, render
from gamehub.hub.players import Player

_CONGESTED = 50
_REMEMBERED = 16


class User:
    def __init__(self, link: ServiceLink, nick: str, on_expelled: Callable[["User"], None]) -> None:
        self.nick: str | None = nick
        """Where replies go. None once the user has quit, as the nick may be another's by now."""
        self.player: Player | None = None
        self.jobs = Sequence()
        """Its commands, and its comings and goings, which take effect in the order sent."""
        self.moved = False
        """Set by a legal move, which does not count against the rate of commands."""
        self.warned = False
        """Whether it has been told that it sends too much."""
        self.replaced: deque[int] = deque(maxlen=_REMEMBERED)
        """The ids of its latest challenges that newer ones took the place of."""
        self.link, self.on_expelled = link, on_expelled
        self._replies = Sequence()

    @property
    def me(self) -> Player:
        """Its player, for a command that needs a login. A ban can end that in mid-command."""
        if self.player is None:
            raise Refused(Reason.LOGGED_OUT, "You are no longer logged in.")
        return self.player

    @property
    def congested(self) -> bool:
        """Whether much of what it was told still waits for the send rate."""
        return self.nick is not None and self.link.queue.backlog(self.nick) > _CONGESTED

    def say(self, *replies: Reply) -> None:
        self._replies.add(lambda: self._write(replies))

    def note(self, text: str) -> None:
        self.say(message(text))

    def advise(self, text: str) -> None:
        """Note something that is for a person, and that a program had better not have to parse."""
        client = self.link.client(self.nick)
        # Every ordinary IRC client sends USER. Without it, this is a program or a raw socket.
        if client is None or client.username:
            self.note(text)
        else:
            self.link.sendLine(f"NOTICE {client.nick} :{text}")

    def say_when_ready(self, prepare: Callable[[], Awaitable[Iterable[Reply]]]) -> None:
        """Say what takes time to prepare, and hold back all that is said after it."""

        async def speak() -> None:
            self._write(await prepare())

        self._replies.add(speak)

    async def answered(self) -> None:
        """Wait until all that it was told is with the link, and the link has room for more."""
        await self._replies.finished()
        if self.nick is not None and self.congested:
            await self.link.queue.emptied(self.nick)

    def _write(self, replies: Iterable[Reply]) -> None:
        if self.nick is not None:
            for reply in replies:
                self.link.tell(self.nick, render(reply))
