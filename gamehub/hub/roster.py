"""Who is in one game's lobby."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from gamehub.hub.players import Player
from gamehub.names import fold

_T = TypeVar("_T")


class Roster:
    def __init__(self) -> None:
        self._by_id: dict[int, Player] = {}
        self._by_fold: dict[str, list[Player]] = {}
        self._listings: dict[object, Any] = {}

    def __iter__(self) -> Iterator[Player]:
        """Yield the players in the order in which they came."""
        return iter(self._by_id.values())

    def __len__(self) -> int:
        return len(self._by_id)

    def get(self, player_id: int) -> Player | None:
        return self._by_id.get(player_id)

    def named(self, name: str) -> Player | None:
        """Return the player who has exactly that name."""
        return next((player for player in self.alike(name) if player.name == name), None)

    def alike(self, name: str) -> list[Player]:
        """Return the players whose names have the same letters and digits as ``name``."""
        return list(self._by_fold.get(fold(name), ()))

    def listing(self, make: Callable[[list[Player]], _T]) -> _T:
        """Return what ``make`` makes of everybody but the house bots.

        It is kept until somebody comes or goes: a client may ask hundreds of times a second.
        """
        if make not in self._listings:
            self._listings[make] = make([player for player in self if not player.is_house_bot])
        made: _T = self._listings[make]
        return made

    def add(self, player: Player) -> None:
        self._listings.clear()
        self._by_id[player.id] = player
        self._by_fold.setdefault(fold(player.name), []).append(player)

    def remove(self, player: Player) -> None:
        self._listings.clear()
        del self._by_id[player.id]
        key = fold(player.name)
        self._by_fold[key].remove(player)
        if not self._by_fold[key]:
            del self._by_fold[key]
