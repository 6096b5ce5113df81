"""The configuration file: TOML, checked against one typed structure for each section."""

import json
import os
import re
import tomllib
import unicodedata
from collections.abc import Callable, Container, Iterable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

import msgspec

from gamehub.foundation.errors import SetupError
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import Malformed

Count = Annotated[int, msgspec.Meta(ge=1)]
Positive = Annotated[float, msgspec.Meta(gt=0, le=1e9)]
Seconds = Annotated[float, msgspec.Meta(ge=0, le=1e9)]
Endpoints = str | list[str]
Revise = Callable[[dict[str, Any]], dict[str, Any]]
"""Changes a file's tables before they are checked."""


def endpoint_list(listen: Endpoints) -> list[str]:
    return [listen] if isinstance(listen, str) else listen


class Section(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The settings of one ``[section]``. Give every field a type and a default."""

    def __repr__(self) -> str:
        # Settings hold passwords, and a repr may reach a log.
        return f"<{type(self).__name__}>"


class Storage(Section, frozen=True):
    url: str = "sqlite:///gamehub.db"
    patience: Seconds = 30


class Shutdown(Section, frozen=True):
    drain: Seconds = 0
    failover: bool = False


class AccountRules(Section, frozen=True):
    required: bool = False


class Limits(Section, frozen=True):
    login_timeout: Positive = 120
    move_timeout: Positive = 600
    line_length: Count = 8192
    name_length: Count = 64
    unsent_output: Count = 2 * 1024 * 1024
    chat_rate: Positive = 5
    chat_burst: Count = 20
    chat_bytes: Count = 16 * 1024
    command_rate: Positive = 200
    command_burst: Count = 1000
    tables_per_player: Count = 16
    day_matches: Count = 200
    invitations: Count = 10
    connections: Count = 20_000
    connections_per_address: Count = 256
    wrong_passwords: Count = 5
    leaderboard_length: Count = 1000


class Clocks(Section, frozen=True):
    """The section's other keys are the names of games: see `Config.clock`."""

    default: str = "none"
    allowance: Seconds = 0.25
    first_move: Positive = 30
    claim_days: Positive = 3
    holiday_days: Annotated[float, msgspec.Meta(ge=0, le=366)] = 30

    @property
    def claim_time(self) -> float:
        return self.claim_days * 86400


CORE_SECTIONS: dict[str, type[Section]] = {
    "storage": Storage,
    "accounts": AccountRules,
    "clocks": Clocks,
    "hub": Shutdown,
    "limits": Limits,
}
_S = TypeVar("_S", bound=Section)


class Config:
    """Every section's settings: the file's where it names them, else the defaults."""

    def __init__(
        self,
        document: Mapping[str, Any],
        sections: Mapping[str, type[Section]],
        source: str = "configuration",
    ) -> None:
        shapes = {**sections, **CORE_SECTIONS}
        self._source = source
        try:
            _reject_unknown(document, list(shapes), "section", "")
            document, self._by_game = _without_games(document)
            self.sections: dict[str, Any] = {
                name: _convert(name, document.get(name, {}), shape)
                for name, shape in shapes.items()
            }
            self.clocks: Clocks = self.sections["clocks"]
            self._default_clock = _parse_clock("default", self.clocks.default)
        except SetupError as error:
            raise SetupError(f"{source}: {error}") from None
        self.storage: Storage = self.sections["storage"]
        self.shutdown: Shutdown = self.sections["hub"]
        self.accounts: AccountRules = self.sections["accounts"]
        self.limits: Limits = self.sections["limits"]

    def check_games(self, games: Iterable[str]) -> None:
        """Raise `SetupError` unless ``[clocks]`` names only these games, and spells clocks well."""
        try:
            known = [*Clocks.__struct_fields__, *games]
            _reject_unknown(self._by_game, known, "key or game", " in [clocks]")
            for game in self._by_game:
                self.clock(game)
        except SetupError as error:
            raise SetupError(f"{self._source}: {error}") from None

    def clock(self, game: str) -> TimeControl:
        """Return the clock of those tables of ``game`` whose opener chooses none."""
        if game in self._by_game:
            return _parse_clock(game, self._by_game[game])
        return self._default_clock

    @classmethod
    def load(
        cls,
        path: str | None,
        sections: Mapping[str, type[Section]],
        ignore: Container[str] = (),
        revise: Revise = dict,
    ) -> "Config":
        """Read the file at ``path``, but for the sections to ``ignore``, or take the defaults."""
        if path is None:
            return cls({}, sections)
        document = read_toml(path)
        wanted = {name: document[name] for name in document if name not in ignore}
        return cls(revise(wanted), sections, path)


def _without_games(document: Mapping[str, Any]) -> tuple[Mapping[str, Any], dict[str, object]]:
    """Take out of ``[clocks]`` the keys that can only be names of games."""
    table = document.get("clocks")
    if not isinstance(table, dict):
        return document, {}
    fixed = {key: table[key] for key in table if key in Clocks.__struct_fields__}
    return {**document, "clocks": fixed}, {key: table[key] for key in table if key not in fixed}


def _parse_clock(key: str, value: object) -> TimeControl:
    try:
        return TimeControl.parse_live(str(_resolve_reference(value)))
    except Malformed as error:
        raise SetupError(f"clocks.{key}: {value!r} will not do. {error}") from None


def read_text(path: str, data: bytes | None = None) -> str:
    """Read a file however an editor saved it: UTF-8, -16 or -32, with any line ending.

    ``data`` is what it holds, if it is not on the disk.
    """
    try:
        data = Path(path).read_bytes() if data is None else data
        text = data.decode(json.detect_encoding(data))
    except OSError as error:
        raise SetupError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise SetupError(f"{path}: line {line} is not UTF-8; save the file as UTF-8") from None
    return re.sub(r"\r+\n?", "\n", text)


def read_toml(path: str, data: bytes | None = None) -> dict[str, Any]:
    text = read_text(path, data)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SetupError(f"{path}: not valid TOML: {error}{_hint(text, error)}") from None
    except RecursionError:
        raise SetupError(f"{path}: not valid TOML: it is nested too deeply") from None


def _hint(text: str, error: tomllib.TOMLDecodeError) -> str:
    """Name what pasting or a slip has left there. The line is not shown: it may hold a password."""
    if not (at := re.search(r"line (\d+), column (\d+)", str(error))):
        return ""
    rest = text.split("\n")[int(at[1]) - 1][int(at[2]) - 1 :]
    if rest.startswith("```"):
        return "; remove the lines of ```"
    if not rest[:1].isascii():
        return f"; retype the {unicodedata.name(rest[0], 'character').lower()} there"
    return "; text needs quotes" if rest and "Invalid value" in str(error) else ""


def _convert(name: str, table: object, shape: type[_S]) -> _S:
    if not isinstance(table, dict):
        raise SetupError(f"{name} must be a section, written [{name}]")
    _reject_unknown(table, list(shape.__struct_encode_fields__), "key", f" in [{name}]")
    try:
        return msgspec.convert(
            {key: _resolve_reference(value) for key, value in table.items()}, shape
        )
    except msgspec.ValidationError as error:
        problem, _, key = str(error).partition(" - at `$")
        raise SetupError(f"{name}{key.rstrip('`')}: {problem}{choices(error, shape)}") from None


def choices(error: msgspec.ValidationError, shape: type[msgspec.Struct]) -> str:
    """Return ``; use a, b`` if the key that ``error`` is about takes only some words."""
    for field in msgspec.structs.fields(shape):
        if get_origin(field.type) is Literal and str(error).endswith(f"`$.{field.encode_name}`"):
            return f"; use {', '.join(map(str, get_args(field.type)))}"
    return ""


def _reject_unknown(given: Mapping[str, Any], known: list[str], kind: str, where: str) -> None:
    for name in given:
        if name not in known:
            similar = get_close_matches(name.lower(), known, n=1)
            hint = f"did you mean {similar[0]!r}?" if similar else f"use {', '.join(known)}"
            raise SetupError(f"unknown {kind} {name!r}{where}; {hint}")


def _resolve_reference(value: object) -> object:
    """Replace ``{file = "PATH"}`` or ``{env = "NAME"}`` by the text that it points at."""
    match value:
        case {"file": str(path), **rest} if not rest:
            return read_text(os.path.expandvars(path)).rstrip("\n")
        case {"env": str(variable), **rest} if not rest:
            if variable not in os.environ:
                raise SetupError(f"the environment variable {variable} is not set")
            return os.environ[variable]
        case list():
            return [_resolve_reference(item) for item in value]
    return value
