"""Ratings: openskill's Plackett-Luce model, shown on a scale like Elo's."""

from collections.abc import Sequence
from typing import Any

from openskill.models import PlackettLuce
from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    Row,
    Select,
    false,
    literal,
    select,
    true,
    tuple_,
)

from gamehub.foundation.names import Identity, Kind, bot_key, fold
from gamehub.store.dialects import for_rows, upsert_in, upsert_many
from gamehub.store.records import SURE_AFTER, Match, Standing
from gamehub.store.schema import accounts, ratings

_MODEL = PlackettLuce()
_COLUMNS = ratings.columns.keys()

_Key = tuple[str, str]
"""An owner and a game."""
Rated = tuple[tuple[int, ...], tuple[int, ...]]
"""The seats' new ratings, and their changes."""


def shown(mu: float) -> int:
    """Turn the model's estimate of skill into a rating. A newcomer has 1500."""
    return max(0, round(1500 + 40 * (mu - _MODEL.mu)))


def apply(connection: Connection, finished: Sequence[Match]) -> list[Rated]:
    """Rate matches, one after the other."""
    rows = _lock(
        connection, {(p.owner, match.game): p for match in finished for p in match.players}
    )
    rated = []
    for match in finished:
        assert match.result is not None
        seated = [rows[player.owner, match.game] for player in match.players]
        rated.append(_rate(seated, match.result.outcome.ranks))
    upsert_many(connection, ratings, [list(row.values()) for row in rows.values()])
    return rated


def _rate(rows: Sequence[dict[str, Any]], ranks: Sequence[int]) -> Rated:
    before = [shown(row["mu"]) for row in rows]
    teams = [[_MODEL.rating(row["mu"], row["sigma"])] for row in rows]
    rated = _MODEL.rate(teams, ranks=[float(rank) for rank in ranks])
    for row, (skill,), rank in zip(rows, rated, ranks, strict=True):
        row.update(mu=skill.mu, sigma=skill.sigma)
        row["losses" if rank else "wins" if ranks.count(0) == 1 else "draws"] += 1
        row["sure"] = row["wins"] + row["draws"] + row["losses"] >= SURE_AFTER
    after = tuple(shown(row["mu"]) for row in rows)
    return after, tuple(new - old for new, old in zip(after, before, strict=True))


def _lock(connection: Connection, players: dict[_Key, Identity]) -> dict[_Key, dict[str, Any]]:
    """Read the players' rows, which no other hub can then change until the commit."""
    rows = _select_for_update(connection, list(players)).all()
    if missing := sorted(players.keys() - {(row.owner, row.game) for row in rows}):
        named = [(key, players[key]) for key in missing]
        _add(connection, [(*key, p.name, _fold(p), p.account_id) for key, p in named])
        rows = [*rows, *_select_for_update(connection, missing)]
    return {(row.owner, row.game): dict(zip(_COLUMNS, row, strict=True)) for row in rows}


def _fold(player: Identity) -> str:
    """The record of ann.bot is not to be taken for that of an account called annbot."""
    return bot_key(player.name) if player.kind is Kind.HOSTED else fold(player.name)


@for_rows(*ratings.c["owner", "game"])
def _select_for_update(given: Select[Any], dialect: str) -> Executable:
    key = ratings.c.owner, ratings.c.game
    return select(ratings).where(tuple_(*key).in_(given)).order_by(*key).with_for_update()


@for_rows(*ratings.c["owner", "game", "name", "fold"], accounts.c.id)
def _add(given: Select[Any], dialect: str) -> Executable:
    new = given.subquery().c
    # An account may have taken the name, or been removed, since the player logged in.
    holder = select(accounts.c.id).where(accounts.c.fold == new.fold).scalar_subquery()
    start = map(literal, (_MODEL.mu, _MODEL.sigma, 0, 0, 0))
    values = *new["owner", "game", "name", "fold"], *start, holder.is_not_distinct_from(new.id)
    rows = select(*values, false()).where(true())
    return upsert_in(dialect, ratings, overwrite=False).from_select(_COLUMNS, rows)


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
    query = select(ratings).where(ratings.c.fold.in_([fold(name), bot_key(name) or fold(name)]))
    found = [_standing(row) for row in connection.execute(query) if row.listed]
    found = [each for each in found if each.player.kind is Kind.HOSTED] or found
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
