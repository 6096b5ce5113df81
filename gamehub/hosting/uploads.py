"""Who may hand in a bot, and what can be seen to be wrong with one before it is built."""

from sqlalchemy import Connection

from gamehub.bots import bundle, recipe
from gamehub.bots.gtp import gtp_notation
from gamehub.foundation.errors import Reason, Refused, SetupError
from gamehub.foundation.names import Identity, printable
from gamehub.hosting.settings import Settings
from gamehub.interfaces import IGame
from gamehub.parts import parts_of
from gamehub.store import accounts, groups
from gamehub.store.versions import Upload


def obstacle(connection: Connection, settings: Settings, account: Identity) -> str | None:
    """Return why an account may not hand in a bot, if it may not."""
    if settings.uploaders == "nobody":
        return "This hub takes no bots."
    trusted = groups.of_member(connection, account) or accounts.is_moderator(connection, account)
    if settings.uploaders == "groups" and not trusted:
        return (
            "Only the members of a group, and organisers, can hand in bots here; ask the operator."
        )
    return None


def examine(game: IGame, name: str, source: bytes) -> Upload:
    """Raise `Refused` unless this could be a bot. It is no work for the reactor."""
    name = name.replace("\\", "/").rpartition("/")[2]
    try:
        if not 0 < len(name) <= 100:
            raise SetupError("give the file's name, of at most 100 characters, as in ?name=bot.py")
        files = bundle.unpack(name, source)
        steps = recipe.find(name, files, files.__getitem__)
        speaks = steps.speaks if isinstance(steps, recipe.Recipe) else "lines"
        if speaks == "gtp":
            gtp_notation(game)
        if speaks == "protocol" and not parts_of(game).stand_in:
            raise SetupError(f"clients of {game.title}'s own protocol cannot be hosted")
    except SetupError as error:
        raise Refused(Reason.MALFORMED, f"That is no bot: {printable(str(error))}.") from None
    return Upload(name, source, speaks)
