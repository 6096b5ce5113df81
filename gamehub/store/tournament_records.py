"""A tournament as it is stored: its terms, its entrants and its pairings. Standings never are."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import Outcome
from gamehub.store.records import Departure, Incident, Purpose, Status

MOST_EVENTS = 24
"""A pairing keeps so many, the latest."""


class Format(StrEnum):
    ROUND_ROBIN = "round-robin"
    SWISS = "swiss"
    KNOCKOUT = "knockout"
    LADDER = "ladder"
    SERIES = "series"
    """Pairings that the hub has made for some end of its own. It is unrated."""


class Stage(StrEnum):
    OPEN = "open"
    RUNNING = "running"
    PAUSED = "paused"
    FINISHED = "finished"
    CANCELLED = "cancelled"

    @property
    def under_way(self) -> bool:
        return self in (Stage.RUNNING, Stage.PAUSED)

    @property
    def over(self) -> bool:
        return self in (Stage.FINISHED, Stage.CANCELLED)


class Withdrawal(StrEnum):
    ABSENT = "absent"
    """It missed several matches in a row. Asking for a match brings it back."""
    LEFT = "left"
    ORGANISER = "organiser"
    DISQUALIFIED = "disqualified"
    STRUCK = "struck"
    """It was entered by mistake. It has no pairings and is never shown, but keeps its index."""


class Verdict(StrEnum):
    """How a pairing got its points, where no match gave them."""

    FORFEIT = "forfeit"
    RULED = "ruled"
    BYE = "bye"


class Happening(StrEnum):
    READY = "ready"
    STARTED = "started"
    REFUSED = "refused move"
    TIMEOUT = "timeout"
    CUT_OFF = "cut off"
    RESTART = "restart"
    FORFEIT = "forfeit"
    RULING = "ruling"


DEPARTURES = {Departure.LEFT: Happening.CUT_OFF, Departure.TIMEOUT: Happening.TIMEOUT}
WITHDRAWN = "withdrawn"
"""The detail of a forfeit whose loser was not waited for, being out of the tournament."""


class Event(Struct, frozen=True, gc=False, array_like=True):
    """Something that happened to a pairing, or to one of its players."""

    time: float
    kind: Happening
    player: int | None = None
    match: int | None = None
    detail: str = ""


class Entrant(NamedTuple):
    identity: Identity
    withdrawn: Withdrawal | None = None

    @property
    def name(self) -> str:
        return self.identity.name

    @property
    def expected(self) -> bool:
        """Whether its asking for a match is meant for the tournament."""
        return self.withdrawn in (None, Withdrawal.ABSENT)

    @property
    def struck(self) -> bool:
        return self.withdrawn is Withdrawal.STRUCK

    @property
    def is_house_bot(self) -> bool:
        return self.identity.kind is Kind.BOT

    @property
    def is_hosted(self) -> bool:
        return self.identity.kind is Kind.HOSTED

    @property
    def is_bot(self) -> bool:
        return self.identity.is_bot


class Pairing(Struct, frozen=True, gc=False):
    """One match that is to be played, or a bye."""

    number: int
    round: int
    players: tuple[int, ...]
    """By seat, each one's index among the entrants."""
    match: int | None = None
    """The latest attempt at it."""
    match_status: Status | None = None
    verdict: Verdict | None = None
    points: tuple[float, ...] | None = None
    """By seat, once it is decided: the verdict's if there is one, else the match's."""
    ranks: tuple[int, ...] = ()
    """The match's, unless there is a verdict."""
    reason: str = ""
    opening: int = 0
    """Which of the tournament's openings it has, if there are any."""
    events: tuple[Event, ...] = ()

    @property
    def forfeitures(self) -> list[Event]:
        """The events of the forfeit by which it now stands decided, one for each loser."""
        losers = (self.points or ()).count(0) if self.verdict is Verdict.FORFEIT else 0
        return [each for each in self.events[::-1] if each.kind is Happening.FORFEIT][:losers]

    def noting(self, *events: Event) -> "Pairing":
        return replace(self, events=(*self.events, *events)[-MOST_EVENTS:])

    def reopened(self, now: float, ruling: str) -> "Pairing":
        """Return it as yet to be played."""
        fresh = Pairing(self.number, self.round, self.players, opening=self.opening)
        return fresh.noting(*self.events, Event(now, Happening.RULING, detail=ruling))

    def with_incidents(self, incidents: Sequence[Incident], stopped: float | None) -> "Pairing":
        """Add what its match has to tell, unless it has been added before."""
        events = []
        for time, seat, ply, departure, move, reason in incidents:
            if kind := DEPARTURES.get(departure) if departure else Happening.REFUSED:
                detail = "" if departure else f"{move or 'one that cannot be read'}, at ply {ply}"
                detail += reason and f": {reason}"
                events.append(Event(time, kind, self.players[seat], self.match, detail))
        noted = self.verdict or (self.events and self.events[-1].kind is Happening.RESTART)
        if self.match_status in (Status.HELD, Status.INTERRUPTED) and stopped and not noted:
            events.append(Event(stopped, Happening.RESTART, match=self.match))
        return self.noting(*(each for each in events if each not in self.events))


class Ruling(NamedTuple):
    """Something that an organiser did, and why, for everybody to see."""

    time: float
    text: str


class Absence(NamedTuple):
    """An entrant who forfeits a match unless it is ready by a date."""

    player: int
    opponent: int | None
    """Who waits for it; None if nobody has come at all."""
    until: float


class Delay(Struct, frozen=True):
    """The waits are not running, for too few have come."""

    cut_off: int
    """How many were connected when a break came; 0 if there has been none."""
    back: int
    until: float | None
    """The date at which the waits begin in any case, once somebody is back."""


class Roll(Struct, frozen=True):
    """The entrants as the hub that runs the tournament last saw them, house bots aside."""

    came: frozenset[int] = frozenset()
    """Those who have ever been ready."""
    present: frozenset[int] = frozenset()
    """Those whom a break would cut off."""
    ready: frozenset[int] = frozenset()
    """The people among them who are ready, and are to be so again after a restart."""
    delay: Delay | None = None
    lacks_runner: bool = False
    """Whether hosted bots cannot play for want of a runner."""


class Tournament(Struct, kw_only=True):
    id: int = 0
    game: str
    title: str = ""
    format: Format
    stage: Stage = Stage.OPEN
    options: dict[str, Any] = {}
    seats: int = 2
    clock: str = "none"
    games: int = 2
    """The matches that those who are paired play."""
    rounds: int | None = None
    """Of a Swiss. It may be left open until the start."""
    wait: float = 120
    open_entry: bool = False
    duration: float | None = None
    ends: float | None = None
    """The date after which a ladder starts no match."""
    starts: float | None = None
    """The date at which it is to start by itself."""
    seed: int = 0
    """Decides the openings, and in a knockout who moves first."""
    openings: list[list[Any]] = []
    """Each is a list of moves. Every pairing has the same ones, in this order."""
    note: str = ""
    """Why it ended early, or did not start by itself."""
    resumes: int = 0
    """How many times an organiser has had it go on."""
    roll: Roll = Roll()
    listed: bool = True
    revision: int = 0
    """It counts the changes that were not made by the hub that runs the tournament."""
    absences: list[Absence] = []
    """Only to be shown: the hub that runs the tournament keeps the time itself."""
    entrants: list[Entrant] = []
    """From the start on, in the order of their seeds."""
    pairings: dict[int, Pairing] = {}
    """By number, in that order."""
    rulings: list[Ruling] = []

    @property
    def purpose(self) -> Purpose:
        return Purpose("tournament", self.id)

    @property
    def by_day(self) -> bool:
        return TimeControl.parse(self.clock).by_day

    @property
    def active(self) -> list[int]:
        return [index for index, entrant in enumerate(self.entrants) if not entrant.withdrawn]

    @property
    def size(self) -> int:
        return sum(not entrant.struck for entrant in self.entrants)

    @property
    def opening_length(self) -> int:
        return len(self.openings[0]) if self.openings else 0

    @property
    def disqualified(self) -> set[int]:
        out = Withdrawal.DISQUALIFIED
        return {index for index, entrant in enumerate(self.entrants) if entrant.withdrawn is out}

    @property
    def gives_way(self) -> bool:
        """Whether it is under way, and yet its entrants may play in another tournament."""
        return self.format is Format.LADDER and self.stage is Stage.PAUSED

    @property
    def takes_all_comers(self) -> bool:
        """Whether to ask for a match is to join it."""
        return self.format is Format.LADDER and self.open_entry

    @property
    def last_number(self) -> int:
        return next(reversed(self.pairings), 0)

    @property
    def last_round(self) -> int:
        return max([pairing.round for pairing in self.pairings.values()], default=0)

    @property
    def running(self) -> list[Pairing]:
        playing = Status.PLAYING
        return [each for each in self.pairings.values() if each.match_status is playing]


def points_for(ranks: Sequence[int]) -> tuple[float, ...]:
    """First place is worth 1, or a half if it is shared."""
    best = 1 if ranks.count(0) == 1 else 0.5
    return tuple([0 if rank else best for rank in ranks])


def ranks_for(scores: Sequence[float]) -> tuple[int, ...]:
    return Outcome.by_score(scores).ranks
