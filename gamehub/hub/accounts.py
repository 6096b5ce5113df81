"""Names, passwords and tokens: who may appear as whom."""

import re
import secrets
from collections.abc import Iterable
from contextlib import suppress

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Connection
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation import lookalikes
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import alike, drawn
from gamehub.foundation.names import (
    HOUSE_BOTS,
    HUB,
    Identity,
    Kind,
    Login,
    fold,
    holds_token,
    is_guest_name,
    is_token,
    printable,
)
from gamehub.foundation.threads import Threads
from gamehub.foundation.timing import wall_time
from gamehub.hub.admission import origin
from gamehub.hub.moderation import Moderation
from gamehub.hub.powers import Target
from gamehub.hub.rates import Allowances, Attempts
from gamehub.store import accounts, audit, tokens
from gamehub.store.records import Account
from gamehub.store.sanctions import check_nameable
from gamehub.store.service import Store
from gamehub.store.tokens import Token

HASHER = PasswordHasher()

_log = Logger()
# An IRC nick, which is the narrowest of the protocols' names.
_ACCOUNT_NAME = re.compile(r"[A-Za-z_^`{}\[\]\\][A-Za-z0-9_^`{}\[\]\\-]{0,21}")
_RESERVED = (*HOUSE_BOTS, HUB)
# None of them is easily read or typed as another.
_PASSWORD_LETTERS = "abcdefghjkmnpqrstuvwxyz"
_LONGEST_PASSWORD = 200


def check_account_name(name: str) -> None:
    """Refuse a name that some protocol could not carry, or that is reserved."""
    if not _ACCOUNT_NAME.fullmatch(name) or not fold(name):
        raise Refused(
            Reason.BAD_NAME,
            "A name is 1 to 22 letters, digits and _-^`{}[]\\, not starting with a digit or dash.",
        )
    if "serv" in fold(name):
        raise Refused(Reason.BAD_NAME, "Names that contain 'serv' are reserved.")
    _check_not_reserved(name, _RESERVED)


def _check_not_reserved(name: str, reserved: Iterable[str]) -> None:
    for each in reserved:
        if alike(name, each):
            owner = "the hub" if each == HUB else "a house bot"
            raise Refused(Reason.NAME_TAKEN, f"The name {name} belongs to {owner}.")


def random_password() -> str:
    """Return 63 random bits that every protocol can carry, and a spreadsheet leaves alone."""
    return "".join(secrets.choice(_PASSWORD_LETTERS) for _ in range(14))


def hash_password(password: str) -> str:
    """Check and hash a new password. This takes 64 MiB and tens of milliseconds."""
    if not 0 < len(password) <= _LONGEST_PASSWORD or printable(password) != password:
        message = f"A password is 1 to {_LONGEST_PASSWORD} printable characters."
        raise Refused(Reason.BAD_PASSWORD, message)
    return HASHER.hash(password)


def _matches(password_hash: str, password: str) -> bool:
    with suppress(VerificationError, InvalidHashError, UnicodeError):
        return HASHER.verify(password_hash, password)
    return False


class Accounts:
    """Nothing is cached, so what the ``gamehub`` command or another hub changes counts at once."""

    def __init__(
        self,
        clock: IReactorTime,
        store: Store,
        hashers: Threads,
        moderation: Moderation,
        config: Config,
    ) -> None:
        self._clock = clock
        self._store = store
        self._hashers = hashers
        self._moderation = moderation
        self._limits = config.limits
        lookalikes.load()
        self._reserved = list(_RESERVED)
        self._guesses = Attempts(config.limits.wrong_passwords, 60)
        self._new_keys = Attempts(config.limits.connections_per_address, 3600)
        self._new_tokens = Allowances(1 / 6, 2 * tokens.MOST)
        self.registration_open = True
        self.sign_ups: Attempts | None = None
        """The web component sets these two, which then hold on every protocol."""

    def reserve(self, name: str) -> None:
        """Keep a name, and all that are like it, for a house bot."""
        self._reserved.append(name)

    async def identify(
        self, game: str, name: str, public_key: bytes | None = None, address: str | None = None
    ) -> Identity:
        """Return the identity of somebody who gives a name and no password.

        A ``public_key`` that the caller has seen proven binds the name to it in ``game``.
        """
        if holds_token(name):
            raise Refused(Reason.NAME_TAKEN, "That is not a valid token; check it for a slip.")
        if not drawn(name) or printable(name) != name or len(name) > self._limits.name_length:
            message = f"A name is 1 to {self._limits.name_length} printable characters."
            raise Refused(Reason.BAD_NAME, message)
        if "\N{RIGHT-TO-LEFT OVERRIDE}" in name:
            raise Refused(Reason.NAME_TAKEN, "Drawn backwards, that could be anybody's name.")
        _check_not_reserved(name, self._reserved)
        self._moderation.check(Identity.of(Kind.UNVERIFIED, name))
        if public_key is None:
            return await self._store.read(accounts.identify, game, name)
        # A key takes its name for good, as an account does.
        source = origin(address)
        new = source and not await self._store.read(accounts.is_bound, game, name)
        if new and not self._new_keys.take(source, self._clock.seconds()):
            raise Refused(Reason.RATE_LIMITED, "Too many new keys; try again later.")
        return await self._store.write(accounts.bind, game, name, public_key)

    async def find(self, name: str) -> Account | None:
        return await self._store.read(accounts.find, name)

    async def authenticate(self, name: str, password: str, address: str | None) -> Account:
        """Return the account, if ``password`` is its password."""
        account = await self.find(name)
        if account is not None:
            guesser = (account.identity.owner, origin(address))
            # Counted before the hash, so that guesses made all at once count too.
            if not self._guesses.take(guesser, self._clock.seconds()):
                raise Refused(Reason.RATE_LIMITED, "Too many wrong passwords; wait a minute.")
            if await self._hashers.run(_matches, account.password_hash, password):
                self._guesses.refund(guesser)
                self._moderation.check(account.identity, address)
                return account
            _log.warn(
                "wrong password for {name} from {address}",
                name=account.identity.name,
                address=address,
            )
        raise Refused(Reason.BAD_PASSWORD, "Wrong name or password.")

    async def check_password(self, account: Identity, password: str, address: str | None) -> None:
        """Have somebody who is logged in show its password again, or raise `Refused`."""
        try:
            await self.authenticate(account.name, password, address)
        except Refused as refusal:
            if refusal.reason is Reason.BAD_PASSWORD:
                raise Refused(Reason.BAD_PASSWORD, "That is not your current password.") from None
            raise

    async def hash(self, password: str) -> str:
        return await self._hashers.run(hash_password, password)

    async def by_token(self, token: str, *, over_http: bool = False) -> Login:
        found = await self._store.read(tokens.find, token) if is_token(token) else None
        if found is None:
            raise Refused(Reason.BAD_PASSWORD, "That token is unknown, or has been revoked.")
        # The other protocols are seldom encrypted, and their clients show the name that is typed.
        if found.submit and not over_http:
            raise Refused(Reason.BAD_PASSWORD, "A token that can submit bots works over HTTP only.")
        login = found.login
        self._moderation.check(login.identity, credential=login.credential)
        return login

    async def sign_up(
        self, name: str, password: str, address: str | None, *, spare_loopback: bool = False
    ) -> Account:
        """`register` for a stranger, within the one allowance that all protocols share."""
        if not self.registration_open:
            raise Refused(Reason.FORBIDDEN, "Registration is closed; ask the operator.")
        check_account_name(name)
        if is_guest_name(name):
            raise Refused(Reason.BAD_NAME, "Names like that are kept for guests.")
        self._moderation.check(Identity.of(Kind.UNVERIFIED, name), address)
        await self._store.read(accounts.check_not_taken, name)
        source = origin(address)
        allowed = not self.sign_ups or self.sign_ups.take(source, self._clock.seconds())
        if not allowed and not (spare_loopback and source is None):
            raise Refused(Reason.RATE_LIMITED, "Too many new accounts; try again later.")
        return await self.register(name, password)

    async def register(self, name: str, password: str) -> Account:
        check_account_name(name)
        _check_not_reserved(name, self._reserved)
        password_hash = await self.hash(password)
        account = await self._store.write(accounts.add, name, password_hash, wall_time(self._clock))
        _log.info("registered the account {name}", name=name)
        return account

    async def set_password(self, name: str, password: str) -> Account:
        """Whoever is logged in by the old one is logged out at the next `Moderation.refresh`."""
        password_hash = await self.hash(password)
        return await self._store.write(accounts.set_password, name, password_hash)

    async def new_password(self) -> tuple[str, str]:
        """Return a random password and its hash."""
        password = random_password()
        return password, await self.hash(password)

    async def reset_password(self, by: Identity, name: str) -> str:
        """As a moderator, give an account a random password, and return that."""
        check_nameable(name)
        password, password_hash = await self.new_password()

        def reset(connection: Connection, moderator: str, now: float) -> None:
            account = accounts.set_password(connection, name, password_hash)
            audit.record(connection, moderator, now, "reset password", account.identity.name)

        await self._moderation.act(by, reset, on=Target(expelled=name))
        return password

    async def add_token(
        self, identity: Identity, label: str = "", submit: bool = False
    ) -> tuple[Token, str]:
        if not self._new_tokens.take(identity.owner, self._clock.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You are making tokens too fast; wait a minute.")
        return await self._store.write(tokens.add, identity, wall_time(self._clock), label, submit)

    async def tokens(self, identity: Identity) -> list[Token]:
        return await self._store.read(tokens.every, identity)

    async def revoke_token(self, identity: Identity, number: int) -> None:
        await self._store.write(tokens.revoke, identity, number)
        await self._moderation.refresh()
