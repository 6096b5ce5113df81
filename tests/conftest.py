import gc
import os
import shutil
import signal
from contextlib import ExitStack, closing
from itertools import count
from pathlib import Path

import pytest
from argon2 import PasswordHasher, profiles
from hypothesis import settings
from sqlalchemy import make_url
from twisted.logger import formatEvent, globalLogPublisher

from gamehub.hub import accounts, players
from gamehub.store import upgrade
from gamehub.store.sharing import heartbeat
from gamehub.store.sqlite import SQLite
from tests.harness import Rig
from tests.postgres import Postgres
from tests.store.link import Link

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

# A shell's background job ignores SIGINT, and so would every process that a test interrupts.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
    return report


class Log(list):
    """The events that have been logged. A failure among them fails the test unless `flush`ed."""

    def text(self):
        return "\n".join(formatEvent(event) for event in self)

    def flush(self):
        failures = [event["log_failure"] for event in self if "log_failure" in event]
        self[:] = [event for event in self if "log_failure" not in event]
        return failures


@pytest.fixture
def log():
    events = Log()
    globalLogPublisher.addObserver(events.append)
    yield events
    gc.collect(1)  # A Deferred reports an unhandled error when it is collected.
    globalLogPublisher.removeObserver(events.append)
    failures = events.flush()
    assert not failures, failures[0].getTraceback()


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path}/hub.db"


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.remove()


@pytest.fixture(params=["sqlite", "postgresql"])
def either_url(request, tmp_path):
    """Runs the test on each kind of database."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/hub.db"
    return request.getfixturevalue("postgres").create_database()


@pytest.fixture
def open_link(database_url, monkeypatch):
    """Opens one more `Link` to PostgreSQL. Ask for it before `start_hub`, to outlast the hubs."""
    # The server's clock is real, and a hub whose fake clock stands still must not seem frozen.
    monkeypatch.setattr(heartbeat, "SILENCE", 600)
    with ExitStack() as links:
        yield lambda: links.enter_context(closing(Link(database_url)))


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    """An SQLite file of the newest format. Running the migrations takes longer than most tests."""
    path = tmp_path_factory.mktemp("empty") / "hub.db"
    with closing(SQLite(path)) as database:
        upgrade.prepare(database)
    return path


@pytest.fixture
def start_hub(database_url, empty_database, log, monkeypatch):
    """``start_hub("othello", limits={...})`` gives a `Rig`. All of a test's share one database."""
    monkeypatch.setattr(accounts, "HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))
    monkeypatch.setattr(players, "_serials", count(1))  # Some protocols show players' ids.
    rigs = []

    def start(*components, games=None, **sections):
        url = make_url(database_url)
        if url.drivername == "sqlite" and not Path(url.database).exists():
            shutil.copy(empty_database, url.database)
        rigs.append(Rig(database_url, components, sections, games))
        return rigs[-1]

    yield start
    for rig in rigs:
        rig.stop()
