"""Finding the hub's database from beside the hub."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from twisted.plugin import getPlugins

from gamehub.config import Config
from gamehub.plugins import IComponent
from gamehub.store.database import Database


@contextmanager
def configured_database(path: str | None) -> Iterator[Database]:
    """Give the database that the configuration names. Its failures become `SetupError`."""
    # The components' sections are not read: their secrets may be for the service's eyes only.
    components = {component.name for component in getPlugins(IComponent)}
    config = Config.load(path, {}, ignore=components)
    with closing(Database(config.storage.url)) as database, database.explaining():
        yield database
