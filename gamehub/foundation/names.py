"""Who somebody is, and when two names are the same."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

HOUSE_BOTS = ("HouseEasy", "HouseMedium", "HouseHard")
BOT_SUFFIX = ".bot"
HUB = "gamehub"
"""The sender of the hub's own lines, where a protocol needs one."""

# Control characters, line and paragraph separators, and halves of surrogate pairs.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_TOKEN = re.compile(r"ghub[a-z0-9]{28}")
# A token with a slip in it gives nearly as much away: one that is split by a stray character,
# is too short or too long, or has lost its first letter.
_SPLIT = "|".join(rf"[a-z0-9]{{{n}}}[\W_][a-z0-9]{{{27 - n},}}" for n in range(19))
_NEAR_TOKEN = re.compile(rf"ghub(?:[^\W_]{{19,}}|{_SPLIT})|hub[a-z0-9]{{28,}}", re.IGNORECASE)


def fold(name: str) -> str:
    """Return a name's lower-cased letters and digits, by which account names are compared."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).lower()))


def name_key(name: str) -> str:
    """Return what a ban, a mute or a block knows a name by: it covers every spelling."""
    return fold(name) or name


def bot_key(name: str) -> str:
    """Return what every spelling of a hosted bot's name has in common; for other names, nothing."""
    account, suffix = name[: -len(BOT_SUFFIX)], name[-len(BOT_SUFFIX) :]
    return fold(account) + BOT_SUFFIX if suffix.lower() == BOT_SUFFIX else ""


def is_token(text: str) -> bool:
    return _TOKEN.fullmatch(text) is not None


def holds_token(text: str) -> bool:
    """Tell whether there is a token in ``text``, or something that is nearly one."""
    return _NEAR_TOKEN.search(text) is not None


def scrub(text: str) -> str:
    """Make a user's text fit to be relayed, logged or stored: take any token out."""
    return _NEAR_TOKEN.sub("[token]", text)


def is_guest_name(name: str) -> bool:
    return re.fullmatch(r"guest[0-9]+", fold(name)) is not None


def printable(text: str, substitute: str = " ") -> str:
    """Replace whatever could end a line, drive a terminal or fail to encode."""
    return _UNPRINTABLE.sub(substitute, text)


class Kind(StrEnum):
    """What stands behind a name."""

    ACCOUNT = "account"
    KEY = "key"
    BOT = "bot"
    HOSTED = "hosted"
    UNVERIFIED = "name"
    GUEST = "guest"


_KINDS = {kind.value: kind for kind in Kind}


@dataclass(frozen=True, slots=True)
class Identity:
    """A name, and the key under which its owner's matches and ratings are kept."""

    name: str
    owner: str
    version: int | None = field(default=None, compare=False, repr=False)
    """Of a hosted bot in a seat or a tournament, which of its versions plays."""

    @classmethod
    def account(cls, name: str, id: int) -> "Identity":
        return cls(name, f"{Kind.ACCOUNT}:{id}")

    @classmethod
    def of(cls, kind: Kind, name: str) -> "Identity":
        """The identity of a name that has no account."""
        return cls(name, f"{kind}:{name}")

    @property
    def kind(self) -> Kind:
        return _KINDS[self.owner.partition(":")[0]]

    @property
    def bot(self) -> "Identity":
        """The identity of this account's hosted bot."""
        return Identity(self.name + BOT_SUFFIX, f"{Kind.HOSTED}:{self.account_id}")

    def at(self, version: int | None) -> "Identity":
        return replace(self, version=version)

    @property
    def is_bot(self) -> bool:
        """Whether it is a house bot or a hosted one: always here, and in any number of matches."""
        return self.kind in (Kind.BOT, Kind.HOSTED)

    @property
    def account_id(self) -> int | None:
        return int(self.owner.partition(":")[2]) if self.kind is Kind.ACCOUNT else None

    @property
    def verified(self) -> bool:
        """Whether nobody else can have played under this identity."""
        return self.kind not in (Kind.UNVERIFIED, Kind.GUEST)

    def answers_to(self, name: str) -> bool:
        """Accounts and house bots own every spelling of their names; others own just one."""
        if self.kind in (Kind.ACCOUNT, Kind.BOT):
            return fold(name) == fold(self.name)
        if self.kind is Kind.HOSTED:
            return bot_key(name) == bot_key(self.name)
        return name == self.name


class Login(NamedTuple):
    """Who somebody has turned out to be."""

    identity: Identity
    credential: str | None = None
    """Stands for the password or the token that was shown, so that it can be withdrawn."""
