import io
from typing import NamedTuple

import pytest
from argon2 import PasswordHasher, profiles

from gamehub.cli.main import main
from gamehub.hub import accounts


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def complaint(self):
        """The one line with which the command failed."""
        assert self.status != 0
        (line,) = self.err.splitlines()
        assert line.startswith("gamehub: ")
        return line.removeprefix("gamehub: ")


@pytest.fixture
def gamehub(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(accounts, "HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))

    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def config(tmp_path, database_url):
    """A file that names the database of ``start_hub``."""
    path = tmp_path / "hub.toml"
    path.write_text(f'[storage]\nurl = "{database_url}"\n')
    return path
