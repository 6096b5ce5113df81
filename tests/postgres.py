"""A PostgreSQL server of the tests' own, on a free loopback port."""

import os
import shutil
import socket
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg
import pytest


def _programs():
    on_path = shutil.which("initdb")
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if on_path or debian:
        return Path(on_path or debian[-1]).parent
    return pytest.skip("PostgreSQL is not installed")


class Postgres:
    """Get one from the ``postgres`` fixture."""

    def __init__(self, durable=False):
        self._programs = _programs()
        # PostgreSQL refuses to run as root, and pytest's folders are closed to other users.
        self._user = "nobody" if os.geteuid() == 0 else None
        self._folder = Path(tempfile.mkdtemp(prefix="gamehub-postgres-"))
        if self._user:
            shutil.chown(self._folder, self._user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self._numbers = count()
        self._run("initdb", "--no-sync", "--auth=trust", "--username=test", "-EUTF8", "--no-locale")
        with (self._folder / "data/postgresql.conf").open("a") as settings:
            settings.write(
                f"port = {self.port}\nlisten_addresses = '127.0.0.1'\n"
                f"unix_socket_directories = ''\nfsync = {durable}\ndeadlock_timeout = 100ms\n"
            )
        self.start()

    def _run(self, program, *arguments):
        command = [self._programs / program, "-D", "data", *arguments]
        done = subprocess.run(command, cwd=self._folder, user=self._user, capture_output=True)
        assert done.returncode == 0, done.stderr

    def start(self):
        if not (self._folder / "data/postmaster.pid").exists():
            self._run("pg_ctl", "start", "--log=log")

    def stop(self, mode="fast"):
        """The mode ``immediate`` is a crash."""
        self._run("pg_ctl", "stop", f"--mode={mode}")

    def url(self, database="postgres"):
        return f"postgresql://test:hunter2@127.0.0.1:{self.port}/{database}"

    def create_database(self, options=""):
        """Return the URL of a new, empty database."""
        self.start()
        name = f"hub{next(self._numbers)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def remove(self):
        if (self._folder / "data/postmaster.pid").exists():
            self.stop("immediate")
        shutil.rmtree(self._folder)
