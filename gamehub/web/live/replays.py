"""The positions of a stored match, worked out away from the reactor."""

from collections import OrderedDict

from sqlalchemy import Connection
from twisted.internet.defer import DeferredLock

from gamehub.hub import replay
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IGame, IState
from gamehub.store import history
from gamehub.store.records import Match, Step
from gamehub.web.live import views
from gamehub.web.live.matchfeeds import standing

PAGE = 16
_KEPT = 4


class Replays:
    def __init__(self, hub: Hub) -> None:
        self.lock = DeferredLock()
        """One replay is worked out at a time, so that logins always find a reader's thread."""
        self._hub = hub
        self._recent: OrderedDict[tuple[int, int], list[IState]] = OrderedDict()

    async def page(self, match_id: int, number: int) -> list[JSON] | None:
        """Return `PAGE` positions, of which the very first is the start; None for no match."""
        async with self.lock:
            return await self._hub.store.read(self._page, match_id, number)

    def _page(self, connection: Connection, match_id: int, number: int) -> list[JSON] | None:
        found = history.load(connection, match_id)
        if found is None or found[0].game not in self._hub.games:
            return None
        match, steps = found
        game = self._hub.games[match.game]
        states = self._states(game, match, steps)

        def frame(index: int) -> JSON:
            last = None
            if index and (step := steps[index - 1]).departure is None:
                last = (step.seat, game.decode_move(step.move), states[index - 1])
            position = views.position(game, match.options, states[index], last)
            return standing(states[index]) | {"position": position}

        return [frame(index) for index in range(len(states))[number * PAGE : (number + 1) * PAGE]]

    def _states(self, game: IGame, match: Match, steps: list[Step]) -> list[IState]:
        key = (match.id, len(steps))
        states = self._recent.pop(key, None) or list(replay.states(game, match.options, steps))
        self._recent[key] = states
        if len(self._recent) > _KEPT:
            self._recent.popitem(last=False)
        return states
