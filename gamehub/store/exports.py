"""Finding all the matches of a player or a group."""

from sqlalchemy import Connection, select

from gamehub.store import groups
from gamehub.store.history import LARGEST_ID
from gamehub.store.schema import matches, seats


def match_ids(
    connection: Connection,
    *,
    name: str | None,
    group: str | None,
    game: str | None,
    before: int,
    limit: int,
) -> list[int]:
    """Return, the highest first, the ids of matches in which one seat fits all that is given."""
    query = select(seats.c.match_id).distinct().where(seats.c.match_id < min(before, LARGEST_ID))
    if name is not None:
        query = query.where(seats.c.name == name)
    if group is not None:
        query = query.where(seats.c.owner.in_(groups.owners(group)))
    if game is not None:
        query = query.join(matches, matches.c.id == seats.c.match_id).where(matches.c.game == game)
    return list(connection.scalars(query.order_by(seats.c.match_id.desc()).limit(limit)))
