"""The public answers that are made as dictionaries. The tests hold the hub to these."""

from typing import Annotated, Any, Literal, TypedDict

from msgspec import Meta

from gamehub.store.records import Departure, Status

Count = Annotated[int, Meta(ge=0)]
Positive = Annotated[int, Meta(ge=1)]
Timestamp = Annotated[str, Meta(extra_json_schema={"format": "date-time"})]


class Error(TypedDict):
    """A sentence for people, whose words may change."""

    error: str


class Seat(TypedDict):
    """The rating is the one after the match, and the change is what the match added to it.

    Only a hosted bot has a version.
    """

    name: str
    verified: bool
    rating: int | None
    change: int | None
    version: int | None


class MatchResult(TypedDict):
    """For each seat, ranks counts the seats that did better."""

    winner: str | None
    ranks: list[int]
    reason: str
    scores: list[int]


class RefusedMove(TypedDict):
    """Move is its JSON, cut short, or empty if it could not be read."""

    time: Timestamp
    seat: int
    ply: int
    move: str
    reason: str


class MatchSummary(TypedDict):
    """Opening counts the first moves that were given. Refused is the last refused move."""

    id: int
    game: str
    options: dict[str, Any]
    clock: str
    status: Status
    rated: bool
    started: Timestamp
    ended: Timestamp | None
    players: list[Seat]
    result: MatchResult | None
    opening: int
    refused: RefusedMove | None
    aborted: bool


class Leaver(TypedDict):
    seat: int
    after: int
    reason: Departure


class WholeMatch(MatchSummary):
    """Moves are in the game's own form, and times in milliseconds."""

    moves: list[Any]
    movers: list[int]
    times: list[int | None]
    departures: list[Leaver]


class Matches(TypedDict):
    matches: list[MatchSummary]


class Rating(TypedDict):
    name: str
    rating: int
    provisional: bool
    matches: int
    verified: bool
    wins: int
    draws: int
    losses: int


class Leaderboard(TypedDict):
    players: list[Rating]


class Group(TypedDict):
    name: str
    members: list[str]


class GameCounts(TypedDict):
    name: str
    title: str
    players: int
    tables: int
    rooms: int


class HubStatus(TypedDict):
    version: str
    connections: int
    games: list[GameCounts]


class Evaluation(TypedDict):
    """Each seat's chances from 0 to 1, the computer's move, and what the real step gave away."""

    chances: list[float]
    best: Any
    loss: float


class Review(TypedDict):
    match: int
    status: Literal["none", "running", "done"]
    analysed: int
    total: int
    positions: list[Evaluation]
    decisive: list[int]
