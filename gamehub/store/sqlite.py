"""SQLite: one file, for one hub and the commands that are run beside it."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from sqlalchemy import URL, Connection, create_engine, event

from gamehub.foundation.errors import SetupError
from gamehub.store.database import Database, Transaction

# Reading every page of a larger file would hold up the start.
_LARGEST_CHECKED = 64 * 1024 * 1024


class SQLite(Database):
    def __init__(self, path: Path) -> None:
        self.home = path.resolve()
        url = URL.create("sqlite", database=str(self.home))
        self._engine = create_engine(url, hide_parameters=True, connect_args={"timeout": 5})
        event.listen(self._engine, "do_connect", self._create_file)
        event.listen(self._engine, "connect", _configure)
        self._lock: IO[str] | None = None

    def __str__(self) -> str:
        return str(self.home)

    def exists(self) -> bool:
        return self.home.exists()

    def _create_file(self, *_: object) -> None:
        # It will hold password hashes and keys, and SQLite would let everybody read it.
        with suppress(FileExistsError):
            self.home.touch(0o600, exist_ok=False)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._engine.begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def restructuring(self) -> Transaction:
        return self.writing()

    def claim(self, connection: Connection) -> None:
        """Also keep other hubs out, until `close` or the process's end."""
        if self._lock is not None:
            return
        # Read-only, so that it does not matter which user made the file.
        path = Path(f"{self}.lock")
        with suppress(FileExistsError):
            path.touch(exist_ok=False)
        lock = path.open()
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.close()
            raise self.in_use() from None
        self._lock = lock

    def adopt(self) -> None:
        with self._engine.connect() as connection:
            if self.home.stat().st_size <= _LARGEST_CHECKED:
                verdict = connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()
                if verdict != "ok":
                    raise SetupError(f"the database {self} is corrupt; restore it from a backup")
            connection.exec_driver_sql("PRAGMA journal_mode=WAL")

    def copy_to(self, path: Path) -> None:
        """Write the database as it is at one moment into an empty file."""
        with self._engine.connect() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (str(path),))

    def disconnect(self) -> None:
        self._engine.dispose()

    def close(self) -> None:
        super().close()
        if self._lock is not None:
            self._lock.close()
            self._lock = None


def _configure(connection: Any, _record: object) -> None:
    # The driver would begin transactions late, and never for reads: we say BEGIN ourselves.
    connection.isolation_level = None
    connection.execute("PRAGMA synchronous=FULL")
