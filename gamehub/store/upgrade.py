"""Making a database ready for this version."""

from pathlib import Path

from sqlalchemy import inspect

from gamehub.foundation.errors import SetupError
from gamehub.store import backups, formats, schema
from gamehub.store.database import Database, explain


def prepare(database: Database) -> Path | None:
    """Create the tables, or bring them up to date and return the backup that was made first."""
    newest = formats.known()[0]
    with database.explaining():
        with database.reading() as connection:
            found = formats.identify(database, connection)
            missing = schema.metadata.tables.keys() - inspect(connection).get_table_names()
        if found == newest and missing:
            raise SetupError(
                f"the database {database} has lost its table {min(missing)}; restore a backup"
            )
        database.adopt()
        return None if found == newest else _migrate(database, newest)


def _migrate(database: Database, newest: str) -> Path | None:
    with database.restructuring() as connection:
        # Another process may have been here since the first look.
        found, backup = formats.identify(database, connection), None
        if found not in (None, newest):
            database.claim(connection)
            backup = database.home.with_name(f"{database.home.stem}-format-{found}.db")
            # A file of that name is from an earlier attempt, or from before a restore.
            backups.back_up(database, backup, replace=True)
        try:
            formats.migrate(connection, newest)
        except Exception as error:
            verb = "upgrade" if backup else "set up"
            why = explain(error)
            raise SetupError(
                f"cannot {verb} the database {database}, which is unchanged: {why}"
            ) from None
    return backup
