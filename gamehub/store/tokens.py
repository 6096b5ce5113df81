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
    def login(self) -> Login:
        return Login(self.account, _credential(self.number))


def add(
    connection: Connection, owner: Identity, now: float, label: str = "", submit: bool = False
) -> tuple[Token, str]:
    """Return a new token, and its secret, which cannot be had again."""
    if len(label) > LONGEST_LABEL or printable(label) != label:
        message = f"A token's label is at most {LONGEST_LABEL} printable characters."
        raise Refused(Reason.BAD_NAME, message)
    (number,) = singletons.reserve(connection, "tokens", 1)
    if not connection.scalar(select(accounts.c.id).where(accounts.c.id == owner.account_id)):
        raise Refused(Reason.FORBIDDEN, "Only an account can have a token.")
    if len(every(connection, owner)) >= MOST:
        raise Refused(Reason.RATE_LIMITED, f"An account has at most {MOST} tokens; revoke one.")
    secret = new_secret()
    token = Token(number, scrub(label), now, submit)
    row = {"account_id": owner.account_id, "digest": digest(secret), **token._asdict()}
    connection.execute(tokens.insert(), row)
    return token, secret


def new_secret() -> str:
    return "ghub" + "".join(secrets.choice(ascii_lowercase + digits) for _ in range(28))


def every(connection: Connection, owner: Identity) -> list[Token]:
    query = select(tokens).where(tokens.c.account_id == owner.account_id).order_by(tokens.c.id)
    return [Token(row.id, row.label, row.created, row.submit) for row in connection.execute(query)]


def find(connection: Connection, which: str | int) -> Holder | None:
    """Return whose token has this secret, or this number."""
    if isinstance(which, int):
        row = connection.execute(_HOLDERS.where(tokens.c.id == which)).first()
    else:
        row = connection.execute(_BY_DIGEST, {"digest": digest(which)}).first()
    return (
        None
        if row is None
        else Holder(Identity.account(row.name, row.account_id), row.id, row.submit)
    )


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
