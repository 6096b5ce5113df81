"""What it means that a seat's player is not there. No other module decides any of this.

A client that can come straight back keeps its player in the lobby for its ``grace``. After that,
or at once for any other client, the player has left, and its match's `Absence` applies. When the
hub itself breaks off, the match is held if all its clients can come back to it.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from math import ceil

from twisted.internet.interfaces import IDelayedCall, IReactorTime

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.players import Ability, Player
from gamehub.hub.replay import Replay
from gamehub.hub.results import is_behind
from gamehub.hub.spec import MatchSpec
from gamehub.store.records import Hold, Status


class Absence(Enum):
    LOSE = auto()
    """A player who leaves gives its seat up."""
    HOLD = auto()
    """The match is held for a player who leaves. Nobody else is waiting but bots."""
    ADJOURN = auto()
    """The match is held for any player who leaves, and a move has no limit but the clock's."""
    AWAIT = auto()
    """Nobody is needed until their deadline, which is stored. This is a match by the day."""

    @classmethod
    def in_match(cls, spec: MatchSpec, players: Sequence[Player]) -> "Absence":
        if spec.terms.clock and spec.terms.clock.by_day:
            return cls.AWAIT
        if spec.purpose is not None:
            return cls.LOSE
        if spec.game.adjournable:
            return cls.ADJOURN
        people = {each for each in players if not each.is_bot}
        alone = len(people) == 1 and Ability.ADJOURN in people.pop().abilities
        return cls.HOLD if alone and all(map(can_return, players)) else cls.LOSE


def can_return(player: Player) -> bool:
    """Tell whether a player's protocol can take up a match that has been held."""
    return Ability.RETURN in player.abilities


def can_continue(held: Replay, players: Sequence[Player]) -> bool:
    """Tell whether these players, by seat, can go on with a held match."""
    owners = [player.identity for player in players]
    return (
        held.match.status is Status.HELD and held.owners == owners and all(map(can_return, players))
    )


def held_by(seat: int, turn: int, spent: float, now: float, patience: float) -> Hold:
    """Return the hold that ``seat`` causes when the mover has thought for ``spent`` seconds.

    Nobody is blamed for going who has waited for the move longer than ``patience``.
    """
    if seat == turn:
        return Hold(now - spent, seat, round(spent * 1000))
    return Hold(now, None if spent >= patience else seat, round(spent * 1000))


def awaited(held: Replay) -> int | None:
    """Return the seat that loses a held match by staying away.

    If nobody is to blame for the hold, that is the one who is behind, or else the one to move.
    Whoever arranged a match for a purpose has forfeits of its own.
    """
    match, state, owners = held.match, held.state, held.owners
    if match.status is not Status.HELD or match.hold is None or match.purpose is not None:
        return None
    if match.hold.awaited is not None:
        return match.hold.awaited
    people = [seat for seat, who in enumerate(owners) if who and not who.is_bot]
    if len({owners[seat] for seat in people}) < 2:
        return None
    behind = [seat for seat in people if is_behind(state, seat)]
    return behind[0] if len(behind) == 1 else state.turn if state.turn in people else people[0]


def too_soon(wait: float) -> Refused:
    """Refuse a claim that can be made in ``wait`` seconds."""
    unit, seconds = ("day", 86400) if wait > 172800 else ("hour", 3600)
    if wait <= 7200:
        unit, seconds = "minute", 60
    count = ceil(wait / seconds)
    when = f"{count} {unit}{'' if count == 1 else 's'}"
    return Refused(Reason.NOT_YOUR_TURN, f"You can claim that match in {when}.")


class KeptSeats:
    """The players who have no connection just now, and keep their places for their ``grace``."""

    def __init__(self, clock: IReactorTime, expel: Callable[[Player, Refused], None]) -> None:
        self._clock = clock
        self._expel = expel
        self._timers: dict[Player, IDelayedCall] = {}

    def keep(self, player: Player) -> None:
        if player.present:
            self.release(player)
            self._timers[player] = self._clock.callLater(player.grace or 0, self._lapse, player)

    def release(self, player: Player) -> None:
        """The player is back, or has left."""
        if (timer := self._timers.pop(player, None)) and timer.active():
            timer.cancel()

    def seconds_left(self, player: Player) -> float | None:
        timer = self._timers.get(player)
        return timer.getTime() - self._clock.seconds() if timer else None

    def _lapse(self, player: Player) -> None:
        self._expel(player, Refused(Reason.TOO_SLOW, "You have been away for too long."))
