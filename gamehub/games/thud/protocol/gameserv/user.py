"""One IRC user with whom GameServ has dealings."""

from collections.abc import Awaitable, Callable, Iterable

from gamehub.games.thud.protocol.gameserv.sequence import Sequence
from gamehub.games.thud.protocol.link import Link
from gamehub.games.thud.protocol.messages import Reply, message, render
from gamehub.hub.players import Player

_CONGESTED = 50


class User:
    def __init__(self, link: Link, nick: str) -> None:
        self.nick: str | None = nick
        """Where replies go. None once the user has quit, as the nick may be another's by now."""
        self.player: Player | None = None
        self.jobs = Sequence()
        """Its commands, and its comings and goings, which take effect in the order sent."""
        self.moved = False
        """Set by a legal move, which does not count against the rate of commands."""
        self.warned = False
        """Whether it has been told that it sends too much."""
        self._link = link
        self._replies = Sequence()

    @property
    def me(self) -> Player:
        """Its player, for a command that needs a login."""
        assert self.player is not None
        return self.player

    @property
    def congested(self) -> bool:
        """Whether much of what it was told still waits for the send rate."""
        return self.nick is not None and self._link.queue.backlog(self.nick) > _CONGESTED

    def say(self, *replies: Reply) -> None:
        self._replies.add(lambda: self._write(replies))

    def note(self, text: str) -> None:
        self.say(message(text))

    def pass_on(self, chat: Reply) -> None:
        self._link.pass_on(lambda: self.nick, render(chat))

    def say_when_ready(self, prepare: Callable[[], Awaitable[Iterable[Reply]]]) -> None:
        """Say what takes time to prepare, and hold back all that is said after it."""

        async def speak() -> None:
            self._write(await prepare())

        self._replies.add(speak)

    async def answered(self) -> None:
        """Wait until all that it was told is with the link, and the link has room for more."""
        await self._replies.finished()
        if self.nick is not None and self.congested:
            await self._link.queue.emptied(self.nick)

    def _write(self, replies: Iterable[Reply]) -> None:
        if self.nick is not None:
            for reply in replies:
                self._link.tell(self.nick, render(reply))
