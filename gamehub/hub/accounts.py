"""Names and passwords: who may appear as whom."""

import re
from contextlib import suppress

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.config import Limits
from gamehub.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.hub.rates import Attempts
from gamehub.names import HOUSE_BOTS, Identity, fold, printable
from gamehub.store import accounts
from gamehub.store.records import Account
from gamehub.store.service import Store
from gamehub.threads import Threads
from gamehub.timing import wall_time

HASHER = PasswordHasher()

_log = Logger()
# An IRC nick, which is the narrowest of the protocols' names.
_ACCOUNT_NAME = re.compile(r"[A-Za-z_^`{}\[\]\\][A-Za-z0-9_^`{}\[\]\\-]{0,21}")
_HOUSE = {fold(name) for name in HOUSE_BOTS}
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
    _check_not_house(name)


def _check_not_house(name: str) -> None:
    if fold(name) in _HOUSE:
        raise Refused(Reason.NAME_TAKEN, f"The name {name} belongs to a house bot.")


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

    def __init__(self, clock: IReactorTime, store: Store, hashers: Threads, limits: Limits) -> None:
        self._clock = clock
        self._store = store
        self._hashers = hashers
        self._limits = limits
        self._guesses = Attempts(limits.wrong_passwords, 60)

    async def identify(self, game: str, name: str, public_key: bytes | None = None) -> Identity:
        """Return the identity of somebody who gives a name and no password.

        A ``public_key`` that the caller has seen proven binds the name to it in ``game``.
        """
        if not name.strip() or printable(name) != name or len(name) > self._limits.name_length:
            message = f"A name is 1 to {self._limits.name_length} printable characters."
            raise Refused(Reason.BAD_NAME, message)
        _check_not_house(name)
        if public_key is None:
            return await self._store.read(accounts.identify, game, name)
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
                return account
            _log.warn(
                "wrong password for {name} from {address}",
                name=account.identity.name,
                address=address,
            )
        raise Refused(Reason.BAD_PASSWORD, "Wrong name or password.")

    async def register(self, name: str, password: str) -> Account:
        check_account_name(name)
        password_hash = await self._hashers.run(hash_password, password)
        account = await self._store.write(accounts.add, name, password_hash, wall_time(self._clock))
        _log.info("registered the account {name}", name=name)
        return account

    async def set_password(self, name: str, password: str) -> Account:
        password_hash = await self._hashers.run(hash_password, password)
        return await self._store.write(accounts.set_password, name, password_hash)
