"""The one statement that SQLite and PostgreSQL share but SQLAlchemy spells apart."""

from functools import cache

from sqlalchemy import Connection, Insert, Table
from sqlalchemy.dialects import postgresql, sqlite


def upsert(connection: Connection, table: Table, *, overwrite: bool = True) -> Insert:
    """An INSERT that overwrites a row with the same primary key, or else leaves it be."""
    return _upsert(connection.dialect.name, table, overwrite)


@cache
def _upsert(dialect: str, table: Table, overwrite: bool) -> Insert:
    insert = sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    if not overwrite:
        return insert.on_conflict_do_nothing()
    values = {c.name: insert.excluded[c.name] for c in table.columns if not c.primary_key}
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=values)
