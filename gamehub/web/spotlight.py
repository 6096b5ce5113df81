"""What the front page and the lobbies ask for again and again: who is on, and how good they are."""

from heapq import nlargest
from itertools import islice
from weakref import WeakKeyDictionary

from sqlalchemy import Connection

from gamehub.foundation.names import Kind, printable
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IState
from gamehub.store import history, ratings
from gamehub.store.records import Match
from gamehub.web.live import messages, views
from gamehub.web.live.lobbyfeeds import listed_players
from gamehub.web.live.visitors import Visitors

_NEWCOMER = {"rating": 1500, "provisional": True}
_FRONT_LIFE = 3.0
_CANDIDATES = 100
_IDLE = 120
_MOST_BROWSING = 20


class Spotlight:
    def __init__(self, hub: Hub, visitors: Visitors) -> None:
        self._hub = hub
        self._visitors = visitors
        self._best: int | None = None
        self._chosen_at = -_FRONT_LIFE
        self._positions: WeakKeyDictionary[Room, tuple[IState, JSON]] = WeakKeyDictionary()

    async def front(self) -> JSON:
        """Return the best running match, and the visitors who are in no lobby."""
        now = self._hub.reactor.seconds()
        if now - self._chosen_at >= _FRONT_LIFE:
            self._chosen_at = now
            self._best = await self._hub.store.read(_best, self._candidates())
        browsing = [each.identity for each in self._visitors if each.screens and not each.players]
        people = [messages.person(each) for each in islice(reversed(browsing), _MOST_BROWSING)]
        return {
            "best": self._best if self._best and self._hub.rooms.get(self._best) else None,
            "browsing": {"people": people, "total": len(browsing)},
        }

    def _candidates(self) -> list[Match]:
        rooms = (room for game in self._hub.games for room in self._hub.rooms.of(game))
        moving = (room.match for room in rooms if room.clock and room.clock.elapsed < _IDLE)
        return nlargest(_CANDIDATES, moving, key=lambda match: match.id)

    def position(self, room: Room) -> JSON:
        state, position = self._positions.get(room, (None, None))
        if state is not room.state:
            position = views.position(room.game, room.match.options, room.state, room.last)
            self._positions[room] = room.state, position
        names = [printable(each.name) for each in room.match.players]
        return {"game": room.game.name, "names": names, "position": position}

    async def lobby_ratings(self, game: str) -> JSON:
        """Return the ratings of those whom a lobby's page lists, by their ids."""
        bots, others = listed_players(self._hub.lobbies[game])
        players = bots + others
        found = await self._hub.store.read(ratings.of, game, [each.identity for each in players])
        return {
            str(player.id): messages.rating(standing)
            for player, standing in zip(players, found, strict=True)
            if standing
        }


def _ratings(connection: Connection, match: Match) -> list[JSON]:
    found = ratings.of(connection, match.game, match.players)
    return [
        None if player.kind is Kind.GUEST else messages.rating(standing) or _NEWCOMER
        for player, standing in zip(match.players, found, strict=True)
    ]


def match_ratings(connection: Connection, match_id: int) -> list[JSON]:
    """Return each seat's rating as it is now. A guest has none."""
    found = history.load(connection, match_id)
    return _ratings(connection, found[0]) if found else []


def _best(connection: Connection, matches: list[Match]) -> int | None:
    """A match among people comes before one against the computer; then its weakest seat counts."""

    def merit(match: Match) -> tuple[bool, int, int]:
        weakest = min(each["rating"] if each else 0 for each in _ratings(connection, match))
        return all(not each.is_bot for each in match.players), weakest, -match.id

    return max(matches, key=merit).id if matches else None
