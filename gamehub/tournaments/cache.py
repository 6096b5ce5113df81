"""Tournaments for those who only look, at little cost to those who play."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from gamehub.hub.service import Hub
from gamehub.store import tournaments
from gamehub.store.tournament_records import Tournament
from gamehub.tournaments.director import Director
from gamehub.web.bodies import Body

_MOST_KEPT = 16
_LIFE = 0.1
"""The seconds for which a copy serves, for each thousand of its pairings and entrants."""
_SETTLED_LIFE = 60
"""Once a tournament and its matches are over, only a new revision changes it."""


class _Entry(NamedTuple):
    tournament: Tournament
    until: float
    drawings: dict[object, Body]


class Cache:
    """A large tournament's results may be seconds old. An organiser's changes never are."""

    def __init__(self, hub: Hub, directors: Mapping[int, Director]) -> None:
        self._hub = hub
        self._directors = directors
        self._kept: dict[int, _Entry] = {}

    async def roll(self, address: str | None, id: int) -> Tournament | None:
        """Return the terms and the entrants, not to be changed."""
        store, director = self._hub.store, self._directors.get(id)
        if director and await store.read(tournaments.revision, id) == director.tournament.revision:
            return director.tournament
        return await self._hub.browsing.read(address, tournaments.load, id, with_pairings=False)

    async def render(
        self, address: str | None, id: int, kind: object, draw: Callable[[Tournament], bytes]
    ) -> Body | None:
        """Return what ``draw`` makes of a tournament, in a thread; or what it made as ``kind``."""
        async with self._hub.browsing.turn(address):
            if (revision := await self._hub.store.read(tournaments.revision, id)) is None:
                return None
            copy = await self._copy(id, revision)
            if kind not in copy.drawings:
                body = await self._hub.builders.run(
                    lambda: Body(draw(copy.tournament)).precompressed()
                )
                _make_room(copy.drawings)
                copy.drawings[kind] = body
            return copy.drawings[kind]

    async def _copy(self, id: int, revision: int) -> _Entry:
        now = self._hub.reactor.seconds()
        self._kept = {each: copy for each, copy in self._kept.items() if now < copy.until}
        if (copy := self._kept.get(id)) and copy.tournament.revision >= revision:
            return copy
        director = self._directors.get(id)
        if director and director.in_charge and director.tournament.revision >= revision:
            found = director.snapshot()
        else:
            found = await self._hub.store.read(tournaments.existing, id)
        life = (len(found.pairings) + len(found.entrants)) // 1000 * _LIFE
        if found.stage.over and not found.running:
            life = _SETTLED_LIFE
        _make_room(self._kept)
        self._kept[id] = copy = _Entry(found, self._hub.reactor.seconds() + life, {})
        return copy


def _make_room(kept: dict[Any, Any]) -> None:
    if len(kept) >= _MOST_KEPT:
        del kept[next(iter(kept))]
