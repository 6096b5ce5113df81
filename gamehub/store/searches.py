"""For each account and game, the latest search for a match over HTTP, and what it found."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from gamehub.foundation.names import Identity
from gamehub.store import history
from gamehub.store.dialects import upsert
from gamehub.store.records import Status
from gamehub.store.schema import searches


class Search(NamedTuple):
    request: str | None
    """As JSON; None once it has been given up."""
    match_id: int | None
    since: float


def save(connection: Connection, who: Identity, game: str, search: Search) -> None:
    row = {"owner": who.owner, "game": game, **search._asdict()}
    connection.execute(upsert(connection, searches), row)


def give_up(connection: Connection, who: Identity, game: str, search: Search) -> None:
    """End a search, unless another hub has since found it a match or stored a newer one."""
    same_match = searches.c.match_id.is_(None) | (searches.c.match_id == search.match_id)
    mine = searches.c.owner == who.owner, searches.c.game == game, searches.c.since == search.since
    change = searches.update().where(*mine, same_match)
    connection.execute(change.values(request=None, match_id=search.match_id))


def load(connection: Connection, who: Identity, game: str) -> Search | None:
    query = select(searches).where(searches.c.owner == who.owner, searches.c.game == game)
    if (row := connection.execute(query).first()) is None:
        return None
    match_id = row.match_id
    if row.request is not None and match_id is None:
        # The hub may have died between storing a match's start and noting it here.
        held = history.search(connection, game=game, status=Status.HELD, owners=[who.owner])
        match_id = next((match.id for match in held if match.started >= row.since), None)
    return Search(row.request, match_id, row.since)
