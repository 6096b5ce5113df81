"""The people at one ATOM-4 table, and what they are told about each other."""

from collections.abc import Collection
from typing import Protocol

from gamehub.games.atom4.protocol import messages as m
from gamehub.hub.players import Player

CROWD = 256
"""With more people than this, watchers come and go unannounced: the cost grows as the square."""


class Viewer(Protocol):
    about: str
    typed_token: str | None

    def send(self, data: bytes) -> None: ...
    def send_optional(self, data: bytes) -> bool: ...


class Presence:
    """The viewers are ATOM-4 clients. A seat may also belong to a browser or a house bot.

    The protocol requires no word of watchers or of new nicks, so a slow reader is spared those.
    """

    def __init__(self) -> None:
        self.viewers: dict[Player, Viewer] = {}
        self.seats: list[Player] = []
        self._names: dict[Player, bytes] = {}
        """Everybody who is here, with the latest ``NAME`` line."""

    def __contains__(self, player: Player) -> bool:
        return player in self._names

    @property
    def people(self) -> list[Player]:
        return list(self._names)

    def number(self, player: Player) -> int:
        return self.seats.index(player) + 1 if player in self.seats else m.WATCHER

    def send(self, data: bytes, but: Collection[Player] = ()) -> None:
        if data:
            for player, viewer in tuple(self.viewers.items()):
                if player not in but:
                    viewer.send(data)

    def offer(self, data: bytes, but: Collection[Player] = ()) -> None:
        """Send what a viewer can do without."""
        if data:
            for player, viewer in tuple(self.viewers.items()):
                if player not in but:
                    viewer.send_optional(data)

    def who(self, asker: Player) -> bytes:
        return b"".join((self._names | {asker: self._own_name(asker)}).values())

    def welcome(self, player: Player, viewer: Viewer) -> None:
        """Admit a client that has just connected, and so has no nick yet worth announcing."""
        self._arrive({player: viewer}, named=False)
        viewer.send(self._names[player])

    def take(self, players: Collection[Player], source: "Presence") -> None:
        """Bring viewers over from another table."""
        movers = {player: source.viewers.pop(player) for player in players}
        source.remove(movers)
        # To a client, GONE with a player's number means that its own match has lost a player.
        left_behind = b"".join(_gone(each, m.WATCHER) for each in source._notable())  # noqa: SLF001
        for viewer in movers.values():
            viewer.send(left_behind)
        self._arrive(movers, named=True)

    def remove(self, players: Collection[Player]) -> None:
        """Announce that these have gone. A seat stays its holder's until `reseat`."""
        gone = [each for each in players if each in self and self._is_notable(each)]
        for player in players:
            self.viewers.pop(player, None)
            self._names.pop(player, None)
        self.send(b"".join(_gone(each, self.number(each)) for each in gone if each in self.seats))
        self.offer(b"".join(_gone(each, m.WATCHER) for each in gone if each not in self.seats))

    def reseat(self, players: list[Player]) -> None:
        """Give the seats to ``players``. Whoever is no viewer is here only while seated."""
        before, self.seats = self.seats, players
        self.remove([each for each in before if each not in players and each not in self.viewers])
        for player in players:
            if player not in self and player not in before:
                self._names[player] = b""
                self.send(m.encode(m.Connected(str(player.id))))
        for player in (*before, *players):
            if (player in before) != (player in players):
                self.announce(player)

    def announce(self, player: Player, *, optional: bool = False) -> None:
        """Tell everybody a player's nick, description and number."""
        if player in self:
            viewer = self.viewers.get(player)
            line = self._names[player] = self._name(player, viewer)
            if self._is_notable(player):
                (self.offer if optional else self.send)(line, but=[player])
            if viewer:
                viewer.send(self._own_name(player))

    def _arrive(self, newcomers: dict[Player, Viewer], *, named: bool) -> None:
        """Introduce the newcomers and those who are here. Newcomers know each other already."""
        roll = b"".join(self._names[each] for each in self._notable())
        self._names |= {each: self._name(each, viewer) for each, viewer in newcomers.items()}
        news = (
            m.encode(m.Connected(str(each.id))) + (self._names[each] if named else b"")
            for each in filter(self._is_notable, newcomers)
        )
        self.offer(b"".join(news))
        self.viewers |= newcomers
        for viewer in newcomers.values():
            viewer.send(roll)

    def _is_notable(self, player: Player) -> bool:
        return len(self._names) <= CROWD or player in self.seats

    def _notable(self) -> list[Player]:
        crowded = len(self._names) > CROWD
        return [each for each in self.seats if each in self] if crowded else self.people

    def _name(self, player: Player, viewer: Viewer | None) -> bytes:
        about = viewer.about if viewer else ""
        return m.encode(m.Name(str(player.id), self.number(player), player.name, about))

    def _own_name(self, player: Player) -> bytes:
        viewer = self.viewers[player]
        nick = viewer.typed_token or player.name
        return m.encode(m.Name(str(player.id), self.number(player), nick, viewer.about))


def _gone(player: Player, number: int) -> bytes:
    return m.encode(m.Gone(str(player.id), number, player.name))
