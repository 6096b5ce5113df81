"""What a runner and its hub say to each other, as the JSON of ``/api/runner/``."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from gamehub.interfaces import JSON

WAIT = 5
"""The seconds for which the hub keeps a request for which it has no news."""
PLACES_WITH_PEOPLE = 3
"""For each of a runner's jobs, how many matches it also takes that mostly wait for somebody."""

Failure = Literal["left", "timeout", "resigned"]


class Poll(Struct):
    """A request for work, which also tells the hub that the runner lives."""

    instance: Annotated[str, Meta(max_length=64)]
    """Tells apart the processes that share a token."""
    jobs: Annotated[int, Meta(ge=1, le=1000)]
    games: list[str]
    holding: list[str]
    """The keys of the jobs that it is working on. The hub takes back any other."""


class Seat(Struct):
    number: int
    file: str
    digest: str


class Job(Struct):
    """The hosted seats of one match; or, as a ``test``, a version to build and to try."""

    key: str
    game: str
    options: dict[str, JSON]
    clock: str
    names: list[str]
    seats: list[Seat]
    memory: int
    test: bool = False


class Offer(Struct):
    jobs: list[Job]
    drop: list[str]
    """The keys of the jobs that are no longer this runner's."""


class Turn(Struct):
    """What a bot did at ``ply``: its move, or else its ``failure``."""

    ply: int
    seat: int
    spent: Annotated[float, Meta(ge=0)] = 0
    move: JSON = None
    failure: Failure | None = None


class Report(Struct, omit_defaults=True):
    known: Annotated[int, Meta(ge=0)] = 0
    """How many of the match's steps the runner has."""
    turn: Turn | None = None
    logs: dict[int, str] = {}
    done: bool = False
    passed: bool = False
    """Whether the version passed, if the job was a test."""


class News(Struct, omit_defaults=True):
    steps: list[tuple[int, JSON, bool]] = []
    """Those after the known ones: each a seat, its move, and whether it departed instead."""
    seconds: float | None = None
    """The CPU time for the next move, if a hosted seat is to make it."""
    barred: list[JSON] = []
    over: bool = False
    ranks: list[int] | None = None
