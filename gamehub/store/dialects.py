"""The statements that SQLite and PostgreSQL share but spell apart.

Many rows go to the database, or come from it, as JSON arrays. One by one, psycopg would spend
its time on each, and sqlite3 would take Python's global lock from the reactor for each.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

import msgspec
from sqlalchemy import (
    Column,
    Connection,
    CursorResult,
    Executable,
    Insert,
    Select,
    Table,
    Text,
    bindparam,
    cast,
    func,
    literal_column,
    select,
    true,
)
from sqlalchemy.dialects import postgresql, sqlite

Rows = Sequence[Sequence[object]]
"""Of numbers, booleans, text and nulls. A JSON column's value is given as its text."""
_Maker = Callable[[Select[Any], str], Executable]
_Statement = Callable[[Connection, Rows], CursorResult[Any]]


def upsert(connection: Connection, table: Table, *, overwrite: bool = True) -> Insert:
    """An INSERT that overwrites a row with the same primary key, or else leaves it be."""
    return upsert_in(connection.dialect.name, table, overwrite)


def upsert_many(connection: Connection, table: Table, rows: Rows) -> None:
    """Insert or overwrite whole rows, no two with the same key, as cheaply as can be."""
    _run(connection, _upsert_rows(connection.dialect.name, table), rows)


def read_many(connection: Connection, query: Select[Any]) -> Iterator[tuple[Any, ...]]:
    """Return a query's `Rows`, in no particular order, as cheaply as can be."""
    gather = func.json_group_array if connection.dialect.name == "sqlite" else func.json_agg
    arrays = (cast(gather(column), Text) for column in query.selected_columns)
    texts = connection.execute(query.with_only_columns(*arrays)).one()
    return zip(*(msgspec.json.decode(text or "[]") for text in texts), strict=True)


def for_rows(*columns: Column[Any]) -> Callable[[_Maker], _Statement]:
    """Decorate a function that makes a statement of a SELECT of ``columns``, for a dialect.

    What comes of it is called with a connection and the `Rows` that the SELECT is to give.
    """

    def decorate(make: _Maker) -> _Statement:
        statement = cache(lambda dialect: make(_given(dialect, columns), dialect))
        return lambda connection, rows: _run(connection, statement(connection.dialect.name), rows)

    return decorate


def _run(connection: Connection, statement: Executable, rows: Rows) -> CursorResult[Any]:
    return connection.execute(statement, {"rows": msgspec.json.encode(rows).decode()})


def _given(dialect: str, columns: Sequence[Column[Any]]) -> Select[Any]:
    text = bindparam("rows", type_=Text)
    fields: list[Any]
    if dialect == "sqlite":
        row = func.json_each(text).table_valued("value").c.value
        fields = [func.json_extract(row, literal_column(f"'$[{n}]'")) for n in range(len(columns))]
    else:
        array = cast(text, postgresql.JSONB)
        row = func.jsonb_array_elements(array).table_valued("value").c.value
        fields = [
            cast(row.op("->>")(literal_column(str(n))), column.type)
            for n, column in enumerate(columns)
        ]
    named = (field.label(column.name) for field, column in zip(fields, columns, strict=True))
    # Without a WHERE, SQLite would read ON CONFLICT as the start of a join's condition.
    return select(*named).where(true())


@cache
def upsert_in(dialect: str, table: Table, overwrite: bool = True) -> Insert:
    insert = sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    if not overwrite:
        return insert.on_conflict_do_nothing()
    values = {c.name: insert.excluded[c.name] for c in table.columns if not c.primary_key}
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=values)


@cache
def _upsert_rows(dialect: str, table: Table) -> Insert:
    given = _given(dialect, list(table.columns))
    return upsert_in(dialect, table).from_select(table.columns.keys(), given)
