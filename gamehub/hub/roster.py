"""Who is in one game's lobby."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from gamehub.foundation.lookalikes import alike, skeleton
from gamehub.foundation.names import Identity, fold
from gamehub.hub.players import Player

_T = TypeVar("_T")


class Roster:
    def __init__(self) -> None:
        self._by_id: dict[int, Player] = {}
        self._by_fold: dict[str, list[Player]] = {}
        self._by_skeleton: dict[str, list[Player]] = {}
        self._listings: dict[object, Any] = {}

    def __iter__(self) -> Iterator[Player]:
        """Yield the players in the order in which they came."""
        return iter(self._by_id.values())

    def __len__(self) -> int:
        return len(self._by_id)

    def get(self, player_id: int) -> Player | None:
        return self._by_id.get(player_id)

    def named(self, name: str) -> Player | None:
        """Return the player who has exactly that name: if there are two, the one who proved it."""
        found = (player for player in self.alike(name) if player.name == name)
        return max(found, key=lambda player: player.identity.verified, default=None)

    def alike(self, name: str) -> list[Player]:
        """Return the players whose names have the same letters and digits as ``name``."""
        return list(self._by_fold.get(fold(name), ()))

    def of(self, identity: Identity) -> list[Player]:
        """Return an identity's players. It may be here by more than one protocol."""
        return [each for each in self.alike(identity.name) if each.identity == identity]

    def resembling(self, name: str) -> list[Player]:
        """Return those who are `alike`, and those whose names only look it."""
        drawn = (
            each for each in self._by_skeleton.get(skeleton(name), ()) if alike(each.name, name)
        )
        return list(dict.fromkeys([*self.alike(name), *drawn]))

    def listing(self, make: Callable[[list[Player]], _T]) -> _T:
        """Return what ``make`` makes of everybody but the bots and the displaced.

        It is kept until somebody comes or goes: a client may ask hundreds of times a second.
        """
        if make not in self._listings:
            self._listings[make] = make(
                [each for each in self if each.capacity and not each.is_bot]
            )
        made: _T = self._listings[make]
        return made

    def add(self, player: Player) -> None:
        self._listings.clear()
        self._by_id[player.id] = player
        self._by_fold.setdefault(fold(player.name), []).append(player)
        self._by_skeleton.setdefault(skeleton(player.name), []).append(player)

    def remove(self, player: Player) -> None:
        self._listings.clear()
        del self._by_id[player.id]
        for index, key in (
            (self._by_fold, fold(player.name)),
            (self._by_skeleton, skeleton(player.name)),
        ):
            index[key].remove(player)
            if not index[key]:
                del index[key]
