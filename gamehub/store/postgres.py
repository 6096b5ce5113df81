"""PostgreSQL through psycopg 3: a database that any number of hubs may share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, text

from gamehub.foundation.errors import SetupError
from gamehub.store.database import Database, Transaction

# For libpq, where the URL does not say otherwise. A server that has vanished is noticed in
# seconds, where the kernel would take a quarter of an hour.
_PARAMETERS = {
    "fallback_application_name": "gamehub",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_DEADLOCK, _SERIALIZATION_FAILURE, _LIMIT_EXCEEDED = "40P01", "40001", "54000"
_RESTRUCTURING = int.from_bytes(b"gamehub")

# Advisory locks belong to a whole database, so the hubs table's own number is half of each key:
# hubs in another schema then have other locks.
_TRY_LOCK = text("SELECT pg_try_advisory_lock(to_regclass('hubs')::oid::int, CAST(:key AS int))")
_LOCKED = text("""
    SELECT objid::int FROM pg_locks
    WHERE locktype = 'advisory' AND granted AND objsubid = 2 AND classid = to_regclass('hubs')
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
""")


def try_lock(session: Connection, key: int) -> bool:
    """Take a lock for as long as ``session`` lasts, unless another session has it."""
    return bool(session.scalar(_TRY_LOCK, {"key": key}))


def locked(connection: Connection) -> set[int]:
    """Return the keys of `try_lock` that any session holds."""
    return set(connection.scalars(_LOCKED))


class PostgreSQL(Database):
    def __init__(self, url: URL) -> None:
        self._url = url.set(drivername="postgresql+psycopg", query={**_PARAMETERS, **url.query})
        self._name = URL.create("postgresql", None, None, url.host, url.port, url.database)
        self.home = Path(f"{Path(url.database or 'gamehub').name}.db").absolute()
        # The ping spares a request the connection that a restart of the server has closed.
        self._readers = self._engine(pool_pre_ping=True, isolation_level="REPEATABLE READ")
        self._writers = self._engine(pool_pre_ping=True, isolation_level="READ COMMITTED")
        self._sessions = self._engine(poolclass=NullPool, isolation_level="AUTOCOMMIT")
        event.listen(self._writers, "connect", _configure_writer)

    def __str__(self) -> str:
        return str(self._name)

    def _engine(self, **options: Any) -> Engine:
        try:
            return create_engine(self._url, hide_parameters=True, **options)
        except ImportError:
            raise SetupError(
                "PostgreSQL needs the extra gamehub[postgres]: "
                "run pip install '.[postgres]' in gamehub's source folder"
            ) from None

    def reading(self) -> Transaction:
        return self._readers.connect()

    def writing(self) -> Transaction:
        return self._writers.begin()

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        with self.writing() as connection:
            connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_RESTRUCTURING})")
            yield connection

    def session(self) -> Connection:
        """Open a connection outside any transaction or pool, for `try_lock`."""
        return self._sessions.connect()

    def claim(self, connection: Connection) -> None:
        if locked(connection):
            raise self.in_use()

    def adopt(self) -> None:
        with self.reading() as connection:
            if (connection.dialect.server_version_info or ()) < (14,):
                raise SetupError(f"the database {self} needs PostgreSQL 14 or later")
            if connection.scalar(text("SHOW server_encoding")) not in ("UTF8", "SQL_ASCII"):
                raise SetupError(f"the database {self} must be created with the encoding UTF8")

    def is_conflict(self, error: Exception) -> bool:
        return _state(error) in (_DEADLOCK, _SERIALIZATION_FAILURE)

    def is_outage(self, error: Exception) -> bool:
        # psycopg files a value that is too long for an index with the lost connections.
        return super().is_outage(error) and _state(error) != _LIMIT_EXCEEDED

    def disconnect(self) -> None:
        self._readers.dispose()
        self._writers.dispose()


def _state(error: Exception) -> str | None:
    return getattr(getattr(error, "orig", None), "sqlstate", None)


def _configure_writer(connection: Any, _record: object) -> None:
    # A hub that freezes in mid-commit must not keep its rows locked against the others.
    connection.execute("SET idle_in_transaction_session_timeout = '5s'")
    if connection.execute("SHOW synchronous_commit").fetchone() == ("off",):
        connection.execute("SET synchronous_commit = on")
    connection.commit()
