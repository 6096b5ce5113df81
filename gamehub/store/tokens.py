"""The tokens by which programs play as an account. Only a digest of each is kept."""

import secrets
from hashlib import sha256
from string import ascii_lowercase, digits
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Login, printable, scrub
from gamehub.store import notices, singletons
from gamehub.store.notices import Change
from gamehub.store.schema import accounts, tokens

MOST = 20
LONGEST_LABEL = 40

_HOLDERS = select(tokens.c.id, accounts.c.name, tokens.c.account_id, tokens.c.submit).join(
    accounts, accounts.c.id == tokens.c.account_id
)
_BY_DIGEST = _HOLDERS.where(tokens.c.digest == bindparam("digest"))


class Token(NamedTuple):
    id: int
    label: str
    created: float
    submit: bool = False
    """Whether it may also hand in bots, and read their logs."""


class Holder(NamedTuple):
    account: Identity
    number: int
    submit: bool

    @property
    def may_submit(connection: Connection, login: Login) -> bool:
    own = every(connection, login.identity)
    return any(each.submit and _credential(each.id) == login.credential for each in own)


def revoke(connection: Connection, owner: Identity, number: int) -> None:
    if all(token.id != number for token in every(connection, owner)):
        raise Refused(Reason.BAD_NAME, f"{owner.name} has no token with the number {number}.")
    connection.execute(tokens.delete().where(tokens.c.id == number))
    notices.post(connection, Change.LAPSE, _credential(number), "Your token has been revoked.")


def digest(secret: str) -> bytes:
    # A token has 144 random bits, so unlike a password it needs no slow hash.
    return sha256(secret.encode(errors="replace")).digest()


def _credential(number: int) -> str:
    return f"token:{number}"
