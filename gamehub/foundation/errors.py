"""The two ways in which the hub says no: to a player, and to the operator."""

from enum import Enum, auto

from gamehub.foundation.names import scrub


class Reason(Enum):
    """Why a request was refused. Each protocol maps these to its own errors."""

    # The connection
    MALFORMED = auto()
    TOO_SLOW = auto()
    FULL = auto()
    RATE_LIMITED = auto()
    # Names
    BAD_NAME = auto()
    NAME_TAKEN = auto()
    BAD_PASSWORD = auto()
    BANNED = auto()
    """Banned or kicked."""
    LOGGED_OUT = auto()
    """The account, token or password of a login is no more."""
    FORBIDDEN = auto()
    # Tables
    BUSY = auto()
    NO_SUCH_TABLE = auto()
    TOO_MANY_TABLES = auto()
    BAD_OPTIONS = auto()
    UNREACHABLE = auto()
    OPPONENT_BUSY = auto()
    ALREADY_INVITED = auto()
    # Matches
    NOT_PLAYING = auto()
    NOT_YOUR_TURN = auto()
    ILLEGAL_MOVE = auto()
    # The hub's own fault
    UNAVAILABLE = auto()


class Refused(Exception):
    """A request had no effect. ``str()`` of it is a sentence for the player.

    ``rule`` is the game's own word for what was wrong with an illegal move.
    """

    def __init__(self, reason: Reason, message: str, rule: str | None = None) -> None:
        # A message may quote what was typed, and goes to clients and the log.
        super().__init__(scrub(message))
        self.reason = reason
        self.rule = rule


class SetupError(Exception):
    """The hub or a command cannot run. ``str()`` of it is one line for the operator."""


def first_line(error: BaseException) -> str:
    """Describe somebody else's exception briefly enough for a one-line error."""
    return next(iter(str(error).strip().splitlines()), type(error).__name__)
