"""What the store needs of a database. `sqlite` and `postgres` provide it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import Connection
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError, ProgrammingError, SQLAlchemyError

from gamehub.foundation.errors import SetupError, first_line

Transaction = AbstractContextManager[Connection]


def explain(error: BaseException) -> str:
    """Say what went wrong in the database's words, without the statement or its values."""
    cause = getattr(error, "orig", None) or error
    return getattr(cause, "strerror", None) or first_line(cause)


class Database(ABC):
    """A database, to be used from any thread. Its methods block, and its ``str()`` is no secret."""

    home: Path
    """The file after which backups are named, and beside which an upgrade puts its own."""

    @abstractmethod
    def reading(self) -> Transaction:
        """A transaction that sees one moment and delays no writer."""

    @abstractmethod
    def writing(self) -> Transaction:
        """A transaction that is on the disk when the block ends without an exception."""

    @abstractmethod
    def restructuring(self) -> Transaction:
        """Like `writing`, for making and changing tables: it waits for any other such."""

    @abstractmethod
    def claim(self, connection: Connection) -> None:
        """Raise `SetupError` if another hub is using the database."""

    @abstractmethod
    def adopt(self) -> None:
        """Check and set what a hub relies on, once the database is known to be ours or empty."""

    @abstractmethod
    def disconnect(self) -> None:
        """Close the idle connections; new ones are made when needed."""

    def close(self) -> None:
        self.disconnect()

    def exists(self) -> bool:
        """Tell whether using the database would not create it."""
        return True

    def is_conflict(self, error: Exception) -> bool:
        """Tell whether a transaction failed only for meeting another, and can be run again."""
        return False

    def is_outage(self, error: Exception) -> bool:
        """Tell a failure of the database from the failure of one query."""
        return isinstance(error, DBAPIError) and not isinstance(
            error, IntegrityError | DataError | ProgrammingError
        )

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn a failure of the database into one line for the operator."""
        try:
            yield
        except (SQLAlchemyError, OSError) as error:
            raise SetupError(f"cannot use the database {self}: {explain(error)}") from None

    def in_use(self) -> SetupError:
        return SetupError(f"another hub is using the database {self}")
