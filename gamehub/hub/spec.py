"""What a match is to be, before it starts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timecontrol import NONE, TimeControl
from gamehub.hub.replay import Opening, Replay
from gamehub.interfaces import IGame, Options
from gamehub.store.records import Match, Purpose


@dataclass(frozen=True, slots=True)
class Terms:
    """What a table's opener chooses besides the game's options."""

    clock: TimeControl | None = None
    """None stands for the hub's clock, which a table fills in."""
    rated: bool = True
    """Even so, a match with a guest in it is casual."""


USUAL = Terms()


@dataclass(frozen=True, slots=True)
class MatchSpec:
    """Every way into a match makes one of these, and gives it to `Rooms` with the players."""

    game: IGame
    options: Options
    terms: Terms
    purpose: Purpose | None = None
    """What the match is arranged for, if its players did not arrange it themselves."""
    opening: Opening | None = None
    continues: Replay | None = None
    """The held match that goes on, under its own id."""
    record: Callable[[Connection, int], object] | None = None
    """A query that is given the match's id, in the transaction that starts the match."""

    def new_match(self, id: int, players: Sequence[Identity], resumable: bool, now: float) -> Match:
        distinct = len({each.name for each in players}) == len(players) > 1
        return Match(
            id=id,
            game=self.game.name,
            options=self.options,
            players=tuple(players),
            resumable=resumable,
            rated=self.terms.rated and distinct and all(e.kind is not Kind.GUEST for e in players),
            started=now,
            clock=self.terms.clock or NONE,
            purpose=self.purpose,
            opening=len(self.opening.steps) if self.opening else 0,
        )
