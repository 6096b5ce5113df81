"""Keeping one client's lists current without ever sending it more than it can read."""

from collections.abc import Callable
from enum import Enum, auto

from gamehub.edge.player import PlayerConnection
from gamehub.games.blokus.protocol import messages as m


class Listed(Enum):
    PLAYER = auto()
    GAME = auto()


Key = tuple[Listed, bytes]

_REMOVALS = {Listed.PLAYER: m.PlayerUnlisted, Listed.GAME: m.GameUnlisted}


def removal(key: Key) -> bytes:
    return m.encode(_REMOVALS[key[0]](key[1]))


class Updates:
    """Passes each change on at once if it can, and else only the net change, later.

    It cannot while the client is behind with its reading, or waits for ``BEGIN`` at a full table.
    """

    def __init__(
        self, connection: PlayerConnection, current: Callable[[Key], bytes | None]
    ) -> None:
        self._connection = connection
        self._current = current
        self._stale: dict[Key, bytes | None] = {}
        """For each entry that the client has wrong, the line that it has, or None for no entry."""

    def knows(self, key: Key) -> bool:
        return (self._stale[key] if key in self._stale else self._current(key)) is not None

    def change(self, key: Key, before: bytes | None, line: bytes) -> None:
        connection = self._connection
        if not self._stale and not connection.me.busy and connection.send_optional(line):
            return
        if self._stale.setdefault(key, before) == self._current(key):
            del self._stale[key]
        connection.when_drained(self.catch_up)

    def catch_up(self) -> None:
        player = self._connection.player
        if not self._stale or player is None or player.busy:
            return
        stale, self._stale = self._stale, {}
        # A game names only players that are listed, so they come before it and go after it.
        comings, games, goings = [], [], []
        for key, had in stale.items():
            line = self._current(key)
            if key[0] is Listed.GAME:
                games.append(line or removal(key))
            elif line is None:
                goings.append(removal(key))
            elif had is None:
                comings.append(line)
        self._connection.send(b"".join((*comings, *games, *goings)))

    def stop(self) -> None:
        self._stale.clear()
