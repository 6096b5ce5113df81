"""Moves that are no match's: those of a lesson, and those that might have been played."""

from typing import Annotated, Any

import msgspec

from gamehub.foundation.errors import Reason, Refused
from gamehub.web.live import views
from gamehub.web.live.commands.base import Answer, Command, Count
from gamehub.web.live.lessons import lesson_of
from gamehub.web.live.tab import Tab

_Variation = Annotated[tuple[Any, ...], msgspec.Meta(max_length=200)]


class Explore(Command):
    """Try other ``moves`` after so many ``steps`` of the finished match that the tab shows."""

    costly = True

    steps: Count
    moves: _Variation = ()
    query: Any = None

    async def run(self, tab: Tab) -> Answer:
        asked = tab.match_id or 0, self.steps, self.moves, self.query
        async with tab.browsing_turn():
            return dict(await tab.live.hub.store.read(tab.live.replays.variation, *asked))


class Learn(Command):
    """Show an exercise; or judge a ``move`` in it, ``reveal`` one, or answer its board's query."""

    costly = True

    game: str
    exercise: Count
    move: Any = None
    query: Any = None
    reveal: bool = False

    async def run(self, tab: Tab) -> Answer:
        game = tab.lobby(self.game).game
        lesson = lesson_of(game)
        if self.exercise >= len(lesson):
            raise Refused(Reason.MALFORMED, "There is no such exercise.")
        exercise = lesson[self.exercise]
        state, options = exercise.state, game.options(exercise.options)
        answer = {"seat": state.turn, "choices": None, "advice": None, "solved": None}
        if self.move is None:
            return answer | {
                "position": views.position(game, options, state, None),
                "choices": views.choices(game, state, state.turn, self.query),
                "advice": game.encode_move(exercise.solution()) if self.reveal else None,
            }
        move = game.decode_move(self.move)
        after = state.play(move)
        solved = bool(exercise.goal(state, after))
        return answer | {
            "position": views.position(game, options, after, (state.turn, move, state)),
            "solved": solved,
            "text": exercise.solved if solved else exercise.missed,
        }
