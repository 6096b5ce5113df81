"""The formats that a database has had, one for each of Alembic's migrations."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect

from gamehub.foundation.errors import SetupError
from gamehub.store.database import Database

MIGRATIONS = Path(__file__).with_name("migrations")


def known() -> list[str]:
    """Return every format that this version can read, its own first."""
    return [script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()]


def identify(database: Database, connection: Connection) -> str | None:
    """Return the format, or None if there are no tables; or else raise `SetupError`."""
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    found = MigrationContext.configure(connection).get_current_heads()
    if len(found) != 1 or not {"matches", "steps"} <= set(tables):
        raise SetupError(f"the database {database} has tables that are not gamehub's")
    if found[0] not in known():
        raise SetupError(
            f"the database {database} is from a newer version of gamehub (format {found[0]}); "
            "upgrade gamehub, or restore the backup that the newer version made"
        )
    return found[0]


def migrate(connection: Connection, to: str) -> None:
    """Run the migrations up to a format, within the caller's transaction."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, to)
