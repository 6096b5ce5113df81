"""Ratings: openskill's Plackett-Luce model, shown on a scale like Elo's."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from openskill.models import PlackettLuce
from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    Insert,
    Row,
    Text,
    bindparam,
    select,
    true,
)

from gamehub.names import Identity, fold
from gamehub.store.dialects import upsert
from gamehub.store.records import SURE_AFTER, Standing
from gamehub.store.schema import accounts, ratings

_MODEL = PlackettLuce()
_NEWCOMER = {"mu": _MODEL.mu, "sigma": _MODEL.sigma, "wins": 0, "draws": 0, "losses": 0}


def shown(mu: float) -> int:
    """Turn the model's estimate of skill into a rating. A newcomer has 1500."""
    return max(0, round(1500 + 40 * (mu - _MODEL.mu)))


def apply(
    connection: Connection, game: str, players: Sequence[Identity], ranks: Sequence[int]
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Rate a finished match. Return the seats' new ratings, and their changes."""
    rows = _lock(connection, game, players)
    before = [shown(row["mu"]) for row in rows]
    teams = [[_MODEL.rating(row["mu"], row["sigma"])] for row in rows]
    rated = _MODEL.rate(teams, ranks=[float(rank) for rank in ranks])
    for row, (skill,), rank in zip(rows, rated, ranks, strict=True):
        row.update(mu=skill.mu, sigma=skill.sigma)
        row["losses" if rank else "wins" if ranks.count(0) == 1 else "draws"] += 1
        row["sure"] = row["wins"] + row["draws"] + row["losses"] >= SURE_AFTER
    connection.execute(upsert(connection, ratings), rows)
    after = tuple(shown(row["mu"]) for row in rows)
    return after, tuple(new - old for new, old in zip(after, before, strict=True))


def _lock(connection: Connection, game: str, players: Sequence[Identity]) -> list[dict[str, Any]]:
    """Read the players' rows, which no other hub can then change until the commit."""
    query = _select_for_update(len(players))
    keys = {"game": game} | {f"owner{n}": player.owner for n, player in enumerate(players)}
    rows = connection.execute(query, keys).all()
    if len(rows) < len(players):
        insert = _list_if_current(upsert(connection, ratings, overwrite=False))
        connection.execute(insert, [_newcomer(game, player) for player in players])
        rows = connection.execute(query, keys).all()
    by_owner = {row.owner: row._asdict() for row in rows}
    return [by_owner[player.owner] for player in players]


def _newcomer(game: str, player: Identity) -> dict[str, Any]:
    key = fold(player.name)
    row = {"game": game, "owner": player.owner, "name": player.name, "fold": key, **_NEWCOMER}
    return row | {"key": key, "account": player.account_id}


@cache
def _list_if_current(insert: Insert) -> Insert:
    """An account may have taken the name, or been removed, since the player logged in."""
    holder = select(accounts.c.id).where(accounts.c.fold == bindparam("key")).scalar_subquery()
    return insert.values(listed=holder.is_not_distinct_from(bindparam("account")))


@cache
def _select_for_update(players: int) -> Executable:
    # With one parameter for a list of any length, the statement would be rewritten at each use.
    owners = [bindparam(f"owner{n}", type_=Text) for n in range(players)]
    return (
        select(ratings)
        .where(ratings.c.game == bindparam("game"), ratings.c.owner.in_(owners))
        .order_by(ratings.c.owner)
        .with_for_update()
    )


def set_listed(connection: Connection, listed: bool, *conditions: ColumnElement[bool]) -> None:
    """Put records on the leaderboards, or take them off, as a name changes hands."""
    connection.execute(ratings.update().where(*conditions).values(listed=listed))


def leaderboard(
    connection: Connection,
    game: str,
    limit: int | None = None,
    offset: int = 0,
    where: Sequence[ColumnElement[bool]] = (),
) -> list[Standing]:
    """Return those who have finished a rated match of ``game``: the sure first, then the best."""
    query = (
        select(ratings)
        .where(ratings.c.game == game, ratings.c.listed == true(), *where)
        .order_by(ratings.c.sure.desc(), ratings.c.mu.desc(), ratings.c.owner.desc())
    )
    return [_standing(row) for row in connection.execute(query.limit(limit).offset(offset))]


def standings(connection: Connection, name: str, game: str | None = None) -> list[Standing]:
    """Return the records of whoever has ``name`` now: one for each game, or for ``game``."""
    query = select(ratings).where(ratings.c.fold == fold(name))
    found = (_standing(row) for row in connection.execute(query) if row.listed)
    return [
        standing
        for standing in sorted(found, key=lambda standing: standing.game)
        if game in (None, standing.game) and standing.player.answers_to(name)
    ]


def of(connection: Connection, game: str, players: Sequence[Identity]) -> list[Standing | None]:
    """Return each player's record in ``game``, if it has one."""
    owners = [player.owner for player in players]
    query = select(ratings).where(ratings.c.game == game, ratings.c.owner.in_(owners))
    found = {row.owner: _standing(row) for row in connection.execute(query)}
    return [found.get(owner) for owner in owners]


def _standing(row: Row[Any]) -> Standing:
    player = Identity(row.name, row.owner)
    return Standing(row.game, player, shown(row.mu), row.wins, row.draws, row.losses)
