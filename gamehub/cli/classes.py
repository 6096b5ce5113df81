"""``gamehub account import``: an account, a password and a token for each person of a list.

The passwords are written out before the accounts are stored, all in one transaction. So however
the command is interrupted, there is no account whose password has been lost.
"""

import os
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection

from gamehub.cli import classlist
from gamehub.cli.configuration import configured_database, sends_mail
from gamehub.cli.database import prepared, writing
from gamehub.courses import importing
from gamehub.courses.classlists.records import ClassList
from gamehub.courses.importing import Plan, Wishes
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import printable
from gamehub.hub.accounts import hash_password, random_password
from gamehub.store import enrolment, groups
from gamehub.store.database import Database
from gamehub.store.dialects import Rows
from gamehub.store.enrolment import Enrolment

_ROWS_AT_ONCE = 250
# A hub that waits for SQLite's lock tries again this often, at first. The pause lets it in.
_PAUSE = 0.025


def run(arguments: Namespace) -> None:
    listed, output = classlist.given(arguments, arguments.file), arguments.output
    switches = arguments.pseudonyms, arguments.sync, arguments.invite
    wishes = Wishes(arguments.group, arguments.team_column, *switches)
    if wishes.invite and not sends_mail(arguments.config):
        raise SetupError("--invite needs a hub that sends mail; set mail.server in its --config")
    if output is not None:
        _check_output(output)
    if wishes.team_column is not None or wishes.invite:
        importing.plan(None, wishes, listed)  # A wrong heading must not begin a database.
    _say(listed.guesses)
    if arguments.dry_run:
        plan = _dry_run(arguments, wishes, listed)
    else:
        with prepared(arguments, create=True) as database:
            plan = _import(database, wishes, listed, output)
    _say(plan.summary(done=not arguments.dry_run))


def _dry_run(arguments: Namespace, wishes: Wishes, listed: ClassList) -> Plan:
    with configured_database(arguments.config) as database:
        exists = database.exists()
    if exists:
        with prepared(arguments, create=False) as database:
            plan = _plan(database, wishes, listed)
    else:
        _say([f"There is no database at {database} yet."])
        plan = importing.plan(None, wishes, listed)
    _say(plan.found.guesses)
    _print(plan.newcomers([])[1])
    return plan


def _plan(database: Database, wishes: Wishes, listed: ClassList) -> Plan:
    with database.reading() as connection:
        return importing.plan(connection, wishes, listed)


def _import(database: Database, wishes: Wishes, listed: ClassList, output: Path | None) -> Plan:
    plan = _plan(database, wishes, listed)
    _say(plan.found.guesses)
    passwords: list[tuple[str, str]] = []
    # Hashing takes minutes for a large class, in which somebody may take one of the names.
    while len(passwords) < len(plan.new):
        passwords += _new_passwords(len(plan.new) - len(passwords))
        plan = _plan(database, wishes, listed)
    newcomers, table = plan.newcomers(passwords)
    _write_in_parts(database, groups.put, plan.revised_members())
    with writing(database) as connection:
        numbers = enrolment.reserve(connection, len(newcomers))
    ready = enrolment.prepare(plan.wishes.group, len(plan.members), newcomers, numbers, time.time())
    _write_in_parts(database, enrolment.put_tokens, ready.tokens)
    _write_in_parts(database, groups.put, ready.members)
    if output is None:
        _print(table)
    else:
        _save(table, output)
    _store(database, plan, ready, output)
    return plan


def _new_passwords(count: int) -> Iterator[tuple[str, str]]:
    for _ in range(count):
        password = random_password()
        yield password, hash_password(password)


def _write_in_parts(
    database: Database, query: Callable[[Connection, Rows], None], rows: Rows
) -> None:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        with writing(database) as connection:
            query(connection, rows[start : start + _ROWS_AT_ONCE])
        time.sleep(_PAUSE)


def _store(database: Database, plan: Plan, ready: Enrolment, output: Path | None) -> None:
    committing = False
    try:
        with database.explaining(), writing(database) as connection:
            importing.commit(connection, plan, ready, time.time())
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


def _print(table: str) -> None:
    try:
        classlist.print_table(table)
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
