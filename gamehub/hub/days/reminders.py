"""Where somebody is awaited, in sentences for those who are not looking at the site.

Each function is a query.
"""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import Connection

from gamehub.foundation.names import Identity, printable
from gamehub.store import day_tables, history, tournaments, turns, uptime
from gamehub.store.records import Match

if TYPE_CHECKING:
    from gamehub.hub.service import Hub


class Reminder(NamedTuple):
    id: int
    headline: str
    detail: str
    url: str

    @property
    def text(self) -> str:
        return f"{self.headline}{self.detail}."


def turns_of(connection: Connection, hub: "Hub", me: Identity) -> list[Reminder]:
    """The most urgent comes first."""
    now, found = uptime.read(connection, hub.days.date), []
    awaiting = [(match, turn) for match, turn in turns.of(connection, me) if turn.mover == me.owner]
    leagues = tournaments.titles(connection, (match for match, _ in awaiting))
    for match, turn in awaiting:
        until = datetime.fromtimestamp(now.date_of(turn.deadline), UTC)
        headline = f"Your turn in {_describe(hub, match, me, leagues.get(match.id))}"
        found.append(_reminder(hub, match.id, headline, f", until {until:%a %d %b %H:%M} UTC"))
    return found


def challenges_to(connection: Connection, hub: "Hub", me: Identity) -> list[Reminder]:
    return [
        _reminder(
            hub,
            table.id,
            f"{table.host.name} challenges you to {_title(hub, table.game)}",
            f": {table.clock.describe()}, {'rated' if table.rated else 'casual'}",
        )
        for table in day_tables.of(connection, me, hub.days.date)
        if table.guest == me
    ]


def results(
    connection: Connection, hub: "Hub", me: Identity, ids: Collection[int]
) -> list[Reminder]:
    ended, found = history.some(connection, ids).values(), []
    leagues = tournaments.titles(connection, ended)
    for match in ended:
        what = _describe(hub, match, me, leagues.get(match.id))
        seat, detail = match.players.index(me), ""
        if match.result is None:
            headline = f"Your match of {what} has ended with no result"
        elif match.aborted:
            headline, detail = f"Your match of {what} was aborted", ", and changes no rating"
        else:
            outcome = match.result.outcome
            verb = "lost" if outcome.ranks[seat] else "won" if outcome.winner == seat else "drew"
            headline, detail = f"You {verb} at {what}", _ENDINGS.get(outcome.reason, "")
            if (rating := match.ratings[seat]) is not None:
                detail += f"; your rating is now {rating}"
        found.append(_reminder(hub, match.id, headline, detail))
    return found


_ENDINGS = {"timeout": ", on time", "resigned": ", by resignation"}


def _reminder(hub: "Hub", id: int, headline: str, detail: str) -> Reminder:
    return Reminder(id, printable(headline), detail, f"{hub.site_url() or ''}/matches/{id}")


def _describe(hub: "Hub", match: Match, me: Identity, league: str | None) -> str:
    others = ", ".join(each.name for each in dict.fromkeys(match.players) if each != me)
    described = _title(hub, match.game) + (others and f" against {others}")
    return f"{described} ({league})" if league else described


def _title(hub: "Hub", game: str) -> str:
    return hub.games[game].title if game in hub.games else game
