"""``gamehub account import``: an account, a password and a token for each person of a list."""

import io
import re
import sys
import time
from argparse import Namespace
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256
from itertools import product

from anyascii import anyascii
from sqlalchemy import Connection

from gamehub.cli import classlist, database
from gamehub.cli.classlist import Person
from gamehub.errors import Refused
from gamehub.hub.accounts import check_account_name, hash_password, random_password
from gamehub.names import Identity, fold, is_guest_name
from gamehub.spreadsheet import to_csv
from gamehub.store import accounts, groups, singletons, tokens
from gamehub.store.groups import Fingerprint

_LONGEST_NAME = 22


def run(arguments: Namespace) -> None:
    header, people = classlist.read(arguments.file, arguments.column)
    group = arguments.group
    members = database.write(arguments, groups.fingerprints, group, create=True)
    # Hashing takes seconds, for which a running hub must not be kept from writing.
    passwords = [_new_password() for found in recognise(people, members) if found is None]
    logins = database.write(arguments, _enrol, group, people, passwords)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    rows = ([*person.cells, *login] for person, login in zip(people, logins, strict=True))
    sys.stdout.write(to_csv([[*header, "account", "password", "token"], *rows]))
    added = sum(bool(password) for _, password, _ in logins)
    known = f"; {len(people) - added} had accounts already" * (added < len(people))
    print(f"Added {added} to the group {group}{known}.", file=sys.stderr)


def _new_password() -> tuple[str, str]:
    password = random_password()
    return password, hash_password(password)


def _enrol(
    connection: Connection, group: str, people: list[Person], passwords: list[tuple[str, str]]
) -> list[tuple[str, str, str]]:
    """Return each person's account, and a password and a token if that is new."""
    # Its lock keeps two imports of one list from both finding everybody new.
    singletons.reserve(connection, "accounts", 0)
    logins, now = [], time.time()
    members = recognise(people, groups.fingerprints(connection, group))
    for person, member in zip(people, members, strict=True):
        if member is not None:
            logins.append((member.name, "", ""))
            continue
        password, password_hash = passwords.pop() if passwords else _new_password()
        free = (each for each in names_for(person.name) if not accounts.is_taken(connection, each))
        identity = accounts.add(connection, next(free), password_hash, now).identity
        groups.add(connection, group, identity, fingerprint(person))
        logins.append((identity.name, password, tokens.add(connection, identity, now, group)[1]))
    return logins


def names_for(person: str) -> Iterator[str]:
    """Yield valid account names: ``Zoe_van_Dijk``, then ``Zoe_van_Dijk2`` and so on."""
    stem = "_".join(re.findall(r"[A-Za-z0-9]+(?:-[A-Za-z]+)*", anyascii(person).replace("'", "")))
    # Names with "serv" in them are kept for IRC's services.
    while "serv" in fold(stem):
        stem = re.sub(r"(?i)(s[_-]?)e([_-]?r[_-]?v)", r"\1\2", stem)
    if stem[0].isdigit() or is_guest_name(f"{stem[:_LONGEST_NAME]}1"):
        stem = f"p{stem}"
    for base, number in product((stem, "Player"), range(1, 10_000)):
        suffix = str(number) if number > 1 else ""
        name = base[: _LONGEST_NAME - len(suffix)].rstrip("_-") + suffix
        with suppress(Refused):
            check_account_name(name)
            yield name


def fingerprint(person: Person) -> Fingerprint:
    name, *cells = (fold(anyascii(text)) for text in (person.name, *person.cells))
    # The next list may have its columns in another order.
    texts = name, person.id, "\n".join(sorted(cells))
    return Fingerprint(*(text and sha256(text.encode()).hexdigest()[:32] for text in texts))


def recognise(people: list[Person], members: dict[Identity, Fingerprint]) -> list[Identity | None]:
    """Return who each person is among the members, if anybody, by the surest sign first."""
    signs: list[Callable[[Fingerprint], str]] = [
        lambda each: each.row,
        lambda each: each.id and each.id + each.name,
        lambda each: each.id,
        lambda each: each.name,
    ]
    prints = [fingerprint(person) for person in people]
    found: list[Identity | None] = [None] * len(people)
    for sign in signs:
        taken = set(found)
        waiting: dict[str, deque[Identity]] = defaultdict(deque)
        for member, known in members.items():
            if member not in taken and sign(known):
                waiting[sign(known)].append(member)
        for at, each in enumerate(prints):
            if found[at] is None and (alike := waiting[sign(each)]):
                known_id = members[alike[0]].id
                # With another id, it is a namesake.
                if not (each.id and known_id and each.id != known_id):
                    found[at] = alike.popleft()
    return found
