"""Reading, from beside the hub, as much of its configuration as a command needs."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from gamehub.config import Config, Section, read_toml
from gamehub.plugins import component_names
from gamehub.store.backends import make_database
from gamehub.store.database import Database


def load(path: str | None, **sections: type[Section]) -> Config:
    """Read the hub's own sections and the given ones.

    The others are passed over: their secrets may be for the service's eyes only.
    """
    return Config.load(path, sections, ignore=component_names() - sections.keys())


@contextmanager
def configured_database(path: str | None) -> Iterator[Database]:
    """Give the database that the configuration names. Its failures become `SetupError`."""
    with closing(make_database(load(path).storage.url)) as database, database.explaining():
        yield database


def sends_mail(path: str | None) -> bool:
    """Tell this without reading ``[mail]``'s password, which may be for the service alone."""
    section = read_toml(path).get("mail") if path else None
    return isinstance(section, dict) and bool(section.get("server"))
