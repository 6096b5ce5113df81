"""Accounts' e-mail addresses, and the mail that they are owed.

Only the topic of a mail is stored. Its text and its links are made when it is sent.
"""

import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.store.dialects import upsert, upsert_many
from gamehub.store.schema import accounts, mail_addresses, mail_links, mail_owed

_ATOM, _LABEL = r"[A-Za-z0-9_+'&/#$*^~-]+", r"[A-Za-z0-9](?:[A-Za-z0-9-]*[A-Za-z0-9])?"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@(?:{_LABEL}(?:\.{_LABEL})+|localhost)")
_LONGEST_ADDRESS = 254


class Topic(StrEnum):
    TURN = "turn"
    DEADLINE = "deadline"
    CHALLENGE = "challenge"
    RESULT = "result"
    CONFIRM = "confirm"
    RESET = "reset"
    INVITE = "invite"

    @property
    def is_news(self) -> bool:
        """Whether it tells of matches. Any other mail brings a link that works once."""
        return self not in (Topic.CONFIRM, Topic.RESET, Topic.INVITE)


class Consent(StrEnum):
    UNCONFIRMED = "unconfirmed"
    """The account gave the address, and has yet to show that it gets its mail."""
    INVITED = "invited"
    """A class list gave it. It gets links for a password, and no news."""
    NEWS = "news"
    NO_NEWS = "no news"


class Recipient(NamedTuple):
    identity: Identity
    password_hash: str
    address: str
    mailbox: str
    consent: Consent


_RECIPIENTS = select(accounts.c.name, accounts.c.password_hash, mail_addresses).join(
    accounts, accounts.c.id == mail_addresses.c.account_id
)
_READERS = select(mail_addresses.c.account_id).where(
    mail_addresses.c.account_id.in_(bindparam("ids", expanding=True)),
    mail_addresses.c.consent == Consent.NEWS.value,
)


def checked(address: str) -> str:
    """Return an address that can stand in an SMTP command and a header, or raise `Refused`."""
    address = address.strip()
    if len(address) > _LONGEST_ADDRESS or not _ADDRESS.fullmatch(address):
        message = "An e-mail address is written as ann@example.org, in ASCII letters."
        raise Refused(Reason.BAD_OPTIONS, message)
    return address


def mailbox_of(address: str) -> str:
    """Many providers deliver to one mailbox whatever the case, the dots and a ``+tag``."""
    local, _, domain = address.lower().rpartition("@")
    return sha256(f"{local.partition('+')[0].replace('.', '')}@{domain}".encode()).hexdigest()


def recipient(connection: Connection, account_id: int | None) -> Recipient | None:
    return next(iter(_recipients(connection, account_id=account_id)), None)


def at_address(connection: Connection, address: str) -> list[Recipient]:
    found = _recipients(connection, mailbox=mailbox_of(address))
    return [each for each in found if each.address.lower() == address.lower()]


def _recipients(connection: Connection, **wanted: object) -> list[Recipient]:
    conditions = (mail_addresses.c[column] == value for column, value in wanted.items())
    return [
        Recipient(Identity.account(name, number), secret, address, mailbox, Consent(consent))
        for name, secret, number, address, mailbox, consent in connection.execute(
            _RECIPIENTS.where(*conditions)
        )
    ]


def set_address(connection: Connection, account: Identity, address: str) -> None:
    """Replace an account's address, and owe the new one a link that confirms it."""
    forget(connection, account)
    _add(connection, {account: address}, Consent.UNCONFIRMED, Topic.CONFIRM)


def invite(connection: Connection, newcomers: Mapping[Identity, str]) -> None:
    if newcomers:
        _add(connection, newcomers, Consent.INVITED, Topic.INVITE)


def _add(
    connection: Connection, addresses: Mapping[Identity, str], consent: Consent, topic: Topic
) -> None:
    rows = [(who.account_id, to, mailbox_of(to), consent.value) for who, to in addresses.items()]
    upsert_many(connection, mail_addresses, rows)
    upsert_many(
        connection, mail_owed, [(who.account_id, topic.value, 0, 0, 0) for who in addresses]
    )


def set_consent(connection: Connection, account: Identity, consent: Consent) -> None:
    change = mail_addresses.update().filter_by(account_id=account.account_id)
    connection.execute(change.values(consent=consent.value))


def forget(connection: Connection, account: Identity) -> None:
    for table in (mail_addresses, mail_owed, mail_links):
        connection.execute(table.delete().filter_by(account_id=account.account_id))


def owe(connection: Connection, account_id: int | None, topic: Topic, subject: int = 0) -> None:
    row = {"account_id": account_id, "kind": topic.value, "subject": subject}
    connection.execute(
        upsert(connection, mail_owed, overwrite=False), row | {"due": 0, "attempts": 0}
    )


def owe_news(connection: Connection, owners: Iterable[str], topic: Topic, subject: int) -> None:
    """Owe those who want news a word about a match or a table."""
    if ids := [number for owner in owners if (number := Identity("", owner).account_id)]:
        for account_id in connection.scalars(_READERS, {"ids": ids}).all():
            owe(connection, account_id, topic, subject)
