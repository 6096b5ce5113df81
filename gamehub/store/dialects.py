"""The one statement that SQLite and PostgreSQL share but SQLAlchemy spells apart."""

from collections.abc import Sequence
from functools import cache

import msgspec
from sqlalchemy import Connection, Insert, Table, bindparam, func, literal_column, select, true
from sqlalchemy.dialects import postgresql, sqlite


def upsert(connection: Connection, table: Table, *, overwrite: bool = True) -> Insert:
    """An INSERT that overwrites a row with the same primary key, or else leaves it be."""
    return _upsert(connection.dialect.name, table, overwrite)


def upsert_many(connection: Connection, table: Table, rows: Sequence[Sequence[object]]) -> None:
    """Insert or overwrite whole rows of integers, text and nulls, as cheaply as can be."""
    if connection.dialect.name == "sqlite":
        # Given row by row, sqlite3 would take Python's global lock from the reactor for each.
        connection.execute(_upsert_json(table), {"rows": msgspec.json.encode(rows).decode()})
    else:
        names = table.columns.keys()
        named = [dict(zip(names, row, strict=True)) for row in rows]
        connection.execute(upsert(connection, table), named)


@cache
def _upsert(dialect: str, table: Table, overwrite: bool) -> Insert:
    insert = sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    if not overwrite:
        return insert.on_conflict_do_nothing()
    values = {c.name: insert.excluded[c.name] for c in table.columns if not c.primary_key}
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=values)


@cache
def _upsert_json(table: Table) -> Insert:
    names = table.columns.keys()
    row = func.json_each(bindparam("rows")).table_valued("value").c.value
    fields = (func.json_extract(row, literal_column(f"'$[{n}]'")) for n in range(len(names)))
    # Without a WHERE, SQLite would read ON CONFLICT as the start of a join's condition.
    return _upsert("sqlite", table, True).from_select(names, select(*fields).where(true()))
