"""``gamehub account import``: an account, a password and a token for each person of a list.

The passwords are written out before the accounts are stored, all in one transaction. So however
the command is interrupted, there is no account whose password has been lost.
"""

import io
import os
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.classlists import naming
from gamehub.classlists.recognition import Recognised, recognise
from gamehub.classlists.records import ClassList
from gamehub.cli import classlist
from gamehub.cli.configuration import configured_database
from gamehub.cli.database import prepared, writing
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import Identity, printable
from gamehub.foundation.spreadsheet import to_csv
from gamehub.hub.accounts import hash_password, random_password
from gamehub.store import accounts, enrolment, groups, tokens
from gamehub.store.database import Database
from gamehub.store.dialects import Rows
from gamehub.store.enrolment import Enrolment, Newcomer
from gamehub.store.groups import Fingerprint

_ROWS_AT_ONCE = 250
# A hub that waits for SQLite's lock tries again this often, at first. The pause lets it in.
_PAUSE = 0.025


class _Plan(NamedTuple):
    group: str
    """The group's name, spelled as it is stored if the group exists already."""
    members: dict[Identity, Fingerprint]
    found: Recognised
    names: list[str]
    """Each person's account, whether that exists or is to be made."""

    @property
    def new(self) -> list[int]:
        return [at for at, member in enumerate(self.found.members) if member is None]


def run(arguments: Namespace) -> None:
    options = arguments.column, arguments.encoding, arguments.sheet, arguments.no_headings
    listed, output = classlist.read(arguments.file, *options), arguments.output
    if output is not None:
        _check_output(output)
    _say(listed.guesses)
    if arguments.dry_run:
        plan = _dry_run(arguments, listed)
    else:
        with prepared(arguments, create=True) as database:
            plan = _import(database, arguments.group, listed, output)
    added, everybody = len(plan.new), len(listed.people)
    known = f"; {everybody - added} had accounts already" * (added < everybody)
    verb = "Would add" if arguments.dry_run else "Added"
    _say([f"{verb} {added} to the group {arguments.group}{known}."])


def _dry_run(arguments: Namespace, listed: ClassList) -> _Plan:
    with configured_database(arguments.config) as database:
        exists = database.exists()
    if exists:
        with prepared(arguments, create=False) as database:
            plan = _plan(database, arguments.group, listed)
    else:
        _say([f"There is no database at {database} yet."])
        names = naming.choose([person.name for person in listed.people], lambda name: False)
        plan = _Plan(arguments.group, {}, recognise(listed.people, {}), names)
    _say(plan.found.guesses)
    _print(_table(listed, plan, {}))
    return plan


def _plan(database: Database, group: str, listed: ClassList) -> _Plan:
    with database.reading() as connection:
        members = groups.fingerprints(connection, group)
        found = recognise(listed.people, members)
        pairs = zip(listed.people, found.members, strict=True)
        new = [person.name for person, member in pairs if member is None]
        free = iter(naming.choose(new, partial(accounts.is_taken, connection)))
        names = [member.name if member else next(free) for member in found.members]
        return _Plan(groups.find(connection, group) or group, members, found, names)


def _import(database: Database, group: str, listed: ClassList, output: Path | None) -> _Plan:
    plan = _plan(database, group, listed)
    _say(plan.found.guesses)
    passwords: list[tuple[str, str]] = []
    # Hashing takes minutes for a large class, in which somebody may take one of the names.
    while len(passwords) < len(plan.new):
        passwords += _new_passwords(len(plan.new) - len(passwords))
        plan = _plan(database, group, listed)
    logins, newcomers = {}, []
    for at, (password, password_hash) in zip(plan.new, passwords, strict=False):
        logins[at] = password, (token := tokens.new_secret())
        newcomers.append(
            Newcomer(plan.names[at], password_hash, token, plan.found.fingerprints[at])
        )
    _revise_members(database, plan)
    with writing(database) as connection:
        numbers = enrolment.reserve(connection, len(newcomers))
    ready = enrolment.prepare(plan.group, len(plan.members), newcomers, numbers, time.time())
    _write_in_parts(database, enrolment.put_tokens, ready.tokens)
    _write_in_parts(database, groups.put, ready.members)
    table = _table(listed, plan, logins)
    if output is None:
        _print(table)
    else:
        _save(table, output)
    if newcomers:
        _store(database, ready, output)
    return plan


def _new_passwords(count: int) -> Iterator[tuple[str, str]]:
    for _ in range(count):
        password = random_password()
        yield password, hash_password(password)


def _revise_members(database: Database, plan: _Plan) -> None:
    """Keep what this list says of the members, so that the next can be matched with either."""
    changed = [
        groups.row(plan.group, member, fingerprint)
        for member, fingerprint in zip(plan.found.members, plan.found.fingerprints, strict=True)
        if member and fingerprint.id != plan.members[member].id
    ]
    _write_in_parts(database, groups.put, changed)


def _write_in_parts(
    database: Database, query: Callable[[Connection, Rows], None], rows: Rows
) -> None:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        with writing(database) as connection:
            query(connection, rows[start : start + _ROWS_AT_ONCE])
        time.sleep(_PAUSE)


def _store(database: Database, ready: Enrolment, output: Path | None) -> None:
    committing = False
    try:
        with database.explaining(), writing(database) as connection:
            enrolment.add(connection, ready)
            committing = True
    except (Refused, SetupError) as error:
        # A commit may take effect although its answer is lost.
        if committing:
            advice = "Keep the passwords, and see with --dry-run whether they were stored."
        else:
            advice = "Nobody was added, and no new password is valid; run the command again."
        raise SetupError(f"{str(error).rstrip('.')}. {advice}") from None
    finally:
        if output is not None and not committing:
            output.unlink(missing_ok=True)


def _table(listed: ClassList, plan: _Plan, logins: dict[int, tuple[str, str]]) -> str:
    rows = (
        [*person.cells, plan.names[at], *logins.get(at, ("", ""))]
        for at, person in enumerate(listed.people)
    )
    return to_csv([[*listed.header, "account", "password", "token"], *rows])


def _print(table: str) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        sys.stdout.write(table)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        # Python would fail again, at length, when it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SetupError(f"cannot print the passwords, so added nobody: {error.strerror}") from None
    # A terminal or a pipe cannot be synced.
    with suppress(OSError):
        os.fsync(sys.stdout.fileno())


def _check_output(path: Path) -> None:
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise SetupError(f"--output writes CSV; call the file {path.with_suffix('.csv')}")
    if os.path.lexists(path):
        raise SetupError(f"{path} exists already, and may hold passwords; give another --output")
    if not os.access(path.parent, os.W_OK | os.X_OK):
        raise SetupError(f"cannot write {path}: its folder is missing, or closed to you")


def _save(table: str, path: Path) -> None:
    try:
        path.touch(0o600, exist_ok=False)
        try:
            with path.open("wb") as file:
                # Without the byte order mark, Excel takes UTF-8 for the system's code page.
                file.write(table.encode("utf-8-sig"))
                file.flush()
                os.fsync(file.fileno())
        except BaseException:
            path.unlink()
            raise
    except OSError as error:
        raise SetupError(f"cannot write {path}, so added nobody: {error.strerror}") from None


def _say(sentences: list[str]) -> None:
    for sentence in sentences:
        print(printable(sentence), file=sys.stderr)
