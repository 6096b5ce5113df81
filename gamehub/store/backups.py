"""Copying a whole database, in whichever format it has. A backup is always a SQLite file."""

import os
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import JSON, Connection, MetaData, select
from sqlalchemy.exc import SQLAlchemyError

from gamehub.foundation.errors import SetupError
from gamehub.store import formats
from gamehub.store.database import Database, explain
from gamehub.store.sqlite import SQLite

_ROWS_AT_ONCE = 5000
# A hub that has only been started has written to none of these.
_PRECIOUS = ("accounts", "bindings", "matches")


def back_up(database: Database, path: Path, *, replace: bool = False) -> None:
    """Write the database as it is at one moment to ``path``, wholly or not at all."""
    _format_of(database)
    try:
        if path.exists() and not replace:
            raise SetupError(f"{path} exists already")
        with TemporaryDirectory(dir=path.parent, prefix=".gamehub-") as folder:
            partial = Path(folder, "partial.db").absolute()
            partial.touch(0o600)
            _write_copy(database, partial)
            _sync(partial)
            partial.replace(path)
        _sync(path.parent)
    except (SQLAlchemyError, OSError) as error:
        raise SetupError(f"cannot back up {database} to {path}: {explain(error)}") from None


def restore(path: Path, database: Database) -> None:
    """Fill a database that holds no account and no match from a file that no hub is using."""
    with closing(SQLite(path)) as source:
        found = _format_of(source)
        if str(source) == str(database):
            raise SetupError(f"{source} is the hub's own database")
        with source.explaining(), source.reading() as reader:
            # Only a hub makes this file, and a backup may lie in a folder that cannot be written.
            if Path(f"{source}.lock").exists():
                source.claim(reader)
            try:
                with database.restructuring() as writer:
                    _clear(database, writer)
                    _copy(reader, writer, found)
            except (SQLAlchemyError, OSError) as error:
                raise SetupError(f"cannot copy {source} to {database}: {explain(error)}") from None


def _format_of(database: Database) -> str:
    with database.explaining():
        if database.exists():
            with database.reading() as connection:
                if found := formats.identify(database, connection):
                    return found
    raise SetupError(f"there is no hub's database at {database}")


def _write_copy(database: Database, path: Path) -> None:
    if isinstance(database, SQLite):
        database.copy_to(path)
        return
    with closing(SQLite(path)) as copy, copy.writing() as writer, database.reading() as reader:
        _copy(reader, writer, str(formats.identify(database, reader)))


def _clear(database: Database, connection: Connection) -> None:
    if formats.identify(database, connection) is None:
        return
    database.claim(connection)
    metadata = _reflect(connection)
    if any(connection.execute(select(metadata.tables[name]).limit(1)).all() for name in _PRECIOUS):
        raise SetupError(f"the database {database} has accounts or matches; name a new one")
    metadata.drop_all(connection)


def _copy(reader: Connection, writer: Connection, format: str) -> None:
    formats.migrate(writer, format)
    originals = _reflect(reader).tables
    for name, table in _reflect(writer).tables.items():
        if name != "alembic_version":
            query = select(originals[name]).execution_options(yield_per=_ROWS_AT_ONCE)
            with reader.execute(query) as result:
                for rows in result.partitions():
                    writer.execute(table.insert(), [row._asdict() for row in rows])


def _reflect(connection: Connection) -> MetaData:
    """Describe the tables as they are: `schema` knows only the newest format."""
    metadata = MetaData()
    metadata.reflect(connection)
    for table in metadata.tables.values():
        for column in table.columns:
            if isinstance(column.type, JSON):
                column.type.none_as_null = True
    return metadata


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
