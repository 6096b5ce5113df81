"""The positions of a stored match, worked out away from the reactor."""

from collections import OrderedDict
from collections.abc import Sequence

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub import replay
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON, IGame, IllegalMove, IState
from gamehub.store import history
from gamehub.store.records import Match, Step
from gamehub.web.live import views

PAGE = 16
_KEPT = 4


class Replays:
    """Its methods are queries for `Browsing.read`, which runs one at a time."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._recent: OrderedDict[int, tuple[list[Step], list[IState]]] = OrderedDict()

    def variation(
        self, connection: Connection, match_id: int, after: int, moves: Sequence[JSON], query: JSON
    ) -> JSON:
        """Return the position to which other ``moves`` would have led ``after`` so many steps."""
        found = history.load(connection, match_id)
        if found is None or found[0].result is None or found[0].game not in self._hub.games:
            raise Refused(Reason.NOT_PLAYING, "Only a finished match can be analysed.")
        match, steps = found
        if after > len(steps):
            raise Refused(Reason.MALFORMED, "The match has no such position.")
        game = self._hub.games[match.game]
        state, last = self._states(game, match, steps)[after], None
        for move in map(game.decode_move, moves):
            if state.outcome is not None:
                raise IllegalMove("over", "The match would be over by then.")
            last = state.turn, move, state
            state = state.play(move)
        return views.standing(state) | {
            "position": views.position(game, match.options, state, last),
            "choices": None if state.outcome else views.choices(game, state, state.turn, query),
        }

    def page(self, connection: Connection, match_id: int, number: int) -> list[JSON] | None:
        """Return `PAGE` positions, of which the very first is the start; None for no match."""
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
            return views.standing(states[index]) | {"position": position}

        return [frame(index) for index in range(len(states))[number * PAGE : (number + 1) * PAGE]]

    def _states(self, game: IGame, match: Match, steps: list[Step]) -> list[IState]:
        known, states = self._recent.pop(match.id, (None, []))
        # After a take-back, as many steps as before may be other steps.
        if known != steps:
            states = list(replay.states(game, match.options, steps))
        self._recent[match.id] = steps, states
        if len(self._recent) > _KEPT:
            self._recent.popitem(last=False)
        return states
