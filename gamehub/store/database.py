"""Opening a database: its connections, its one-hub lock and its format."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, create_engine, event, make_url
from sqlalchemy.exc import (
    ArgumentError,
    DataError,
    DBAPIError,
    IntegrityError,
    ProgrammingError,
    SQLAlchemyError,
)

from gamehub.errors import SetupError, first_line

_MIGRATIONS = Path(__file__).with_name("migrations")


def explain(error: BaseException) -> str:
    """Say what went wrong in the database's words, without the statement or its values."""
    return first_line(getattr(error, "orig", None) or error)


class Database:
    """A database, to be used from any thread. Every method here blocks."""

    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self._engine = create_engine(self.url, hide_parameters=True, connect_args={"timeout": 5})
        event.listen(self._engine, "connect", _configure_sqlite)
        self._lock: IO[str] | None = None

    def __str__(self) -> str:
        return str(self.url.database)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that sees one moment and delays no writer."""
        with self._engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that is on the disk when the block ends without an exception."""
        with self._engine.begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn a failure of the database into one line for the operator."""
        try:
            yield
        except (SQLAlchemyError, OSError) as error:
            raise SetupError(f"cannot use the database {self}: {explain(error)}") from None

    @staticmethod
    def is_outage(error: Exception) -> bool:
        """Tell a failure of the database from the failure of one query."""
        return isinstance(error, DBAPIError) and not isinstance(
            error, IntegrityError | DataError | ProgrammingError
        )

    def claim(self) -> None:
        """Become the only hub on this database, until `close` or the process's end."""
        with self.explaining():
            lock = Path(f"{self}.lock").open("a")  # noqa: SIM115
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.close()
            raise SetupError(f"another hub is using the database {self}") from None
        self._lock = lock

    def migrate(self) -> None:
        """Create the tables, or bring them up to this version's format."""
        config = Config()
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        with self.explaining(), self.writing() as connection:
            current = MigrationContext.configure(connection).get_current_revision()
            if current is not None and current not in known:
                raise SetupError(f"the database {self} is from a newer version of gamehub")
            if current != known[0]:
                config.attributes["connection"] = connection
                command.upgrade(config, "head")

    def disconnect(self) -> None:
        """Close the idle connections; new ones are made when needed."""
        self._engine.dispose()

    def close(self) -> None:
        self.disconnect()
        if self._lock is not None:
            self._lock.close()


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise SetupError("storage.url is not a URL such as sqlite:///gamehub.db") from None
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise SetupError("storage.url must name a file, as in sqlite:///gamehub.db")
    return url.set(database=str(Path(str(url.database)).resolve()))


def _configure_sqlite(connection: Any, _record: object) -> None:
    # The driver would begin transactions late, and never for reads: we say BEGIN ourselves.
    connection.isolation_level = None
    connection.execute("PRAGMA journal_mode=WAL")
    connection.execute("PRAGMA synchronous=FULL")
