"""A tournament as it is stored: its terms, its entrants and its pairings. Standings never are."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from msgspec import Struct

from gamehub.foundation.names import Identity, Kind
from gamehub.store.records import Purpose, Status


class Format(StrEnum):
    ROUND_ROBIN = "round-robin"
    SWISS = "swiss"
    KNOCKOUT = "knockout"
    LADDER = "ladder"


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


class Verdict(StrEnum):
    """How a pairing got its points, where no match gave them."""

    FORFEIT = "forfeit"
    RULED = "ruled"
    BYE = "bye"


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
    def is_house_bot(self) -> bool:
        return self.identity.kind is Kind.BOT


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
    note: str = ""
    """Why it ended early."""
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
    def active(self) -> list[int]:
        return [index for index, entrant in enumerate(self.entrants) if not entrant.withdrawn]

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
