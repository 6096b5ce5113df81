"""The parts of a game besides its rules. Each is optional, and is imported when it is needed."""

from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any, TypeVar

from gamehub.interfaces import IGame

_G = TypeVar("_G")
_resolve = cache(resolve_name)


@dataclass(frozen=True, slots=True)
class Parts:
    """Each part is named as ``"module"`` or ``"module:Name"``, within ``package``."""

    package: str = ""
    protocol: str = ""
    """A module with ``Settings`` and ``make_service``. Its section has the game's name."""
    client: str = ""
    """A subclass of `gamehub.edge.client.Client`."""
    strategy: str = ""
    """A subclass of `gamehub.bots.strategy.Strategy`."""
    view: str = ""
    """A module with ``effect`` and ``choices``, as in `gamehub.web.live.plainview`."""
    diagram: str = ""
    """A `gamehub.diagram.Diagram`, from which the browser draws a board."""
    static: str = ""
    """Not a module but a folder, with ``board.js`` and ``board.css``."""
    lesson: str = ""
    """A sequence of `gamehub.web.live.lessons.Exercise`."""
    terminal: str = ""
    """A subclass of `gamehub.terminal.board.Board`."""
    notation: str = ""
    """A subclass of `gamehub.bots.notation.Notation`, for records and outside engines."""
    routes: str = ""
    """A dict from a word to a function of a match's stored moves and its state, giving bytes."""
    stand_in: str = ""
    """A subclass of `gamehub.bots.standin.StandIn`, with which clients can be hosted."""


def declare(rules: _G, package: str, **parts: str) -> _G:
    """Attach `Parts` to a game's rules, and return those."""
    rules.parts = Parts(package, **parts)  # type: ignore[attr-defined]
    return rules


def parts_of(game: IGame) -> Parts:
    parts = getattr(game, "parts", None)
    return parts if isinstance(parts, Parts) else Parts()


def load_part(game: IGame, part: str, default: Any = None) -> Any:
    """Import one of a game's `Parts`, or return ``default`` if it has none."""
    parts = parts_of(game)
    name = getattr(parts, part)
    return _resolve(f"{parts.package}.{name}") if name else default
