"""Finding games and components, ours and a stranger's alike, through ``twisted.plugin``."""

import re
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any, Protocol, TypeVar

from twisted.application.service import IService
from twisted.logger import Logger
from twisted.plugin import IPlugin, getPlugins
from twisted.python.components import registerAdapter
from zope.interface import Attribute, Interface, implementer
from zope.interface.verify import verifyObject

from gamehub.config import CORE_SECTIONS, Section
from gamehub.foundation.errors import first_line
from gamehub.interfaces import IGame
from gamehub.parts import load_part, parts_of

_log = Logger()
_T = TypeVar("_T")
# The hub's own sections, and its services that are added after the components.
_RESERVED = {*CORE_SECTIONS, "days", "lobby", "rooms"}

Report = Callable[[str], None]


class IComponent(Interface):
    """Names a part of the hub that has its own section and service, such as a wire protocol."""

    name: str = Attribute("The name of its section in the configuration, and of its service.")
    module: str = Attribute("The dotted name of a `ComponentModule`.")


class ComponentModule(Protocol):
    """What the module of a component defines."""

    Settings: type[Section]

    def make_service(self, hub: Any, settings: Any) -> IService:
        """Build the service, without starting anything."""


@implementer(IPlugin, IComponent)
class Component:
    """Declares a component in ``twisted/plugins`` without importing it, as ServiceMaker does."""

    def __init__(self, name: str, module: str) -> None:
        self.name = name
        self.module = module


class IGamePackage(Interface):
    """Names a package that has a game's rules as ``GAME``, with its parts declared."""

    name: str = Attribute("The name of the game.")
    module: str = Attribute("The dotted name of the package.")


@implementer(IPlugin, IGamePackage)
class Game:
    """Declares a game in ``twisted/plugins`` without importing it."""

    def __init__(self, name: str, module: str) -> None:
        self.name = name
        self.module = module


def _rules_of(package: IGamePackage) -> IGame | None:
    try:
        game: IGame = import_module(package.module).GAME
    except Exception:
        return None  # `find_games` reports it.
    return game


# So ``getPlugins(IGame)`` gives every game, however it was declared.
registerAdapter(_rules_of, IGamePackage, IGame)


def _warn(problem: str) -> None:
    _log.warn("{problem}", problem=problem)


def find_games(report: Report = _warn) -> dict[str, IGame]:
    """Return the usable games by name, and ``report`` the others."""
    packages = list(getPlugins(IGamePackage))
    packaged = [_rules_of(package) for package in packages]
    bare = [game for game in getPlugins(IGame) if game not in packaged]
    return _usable([*packages, *bare], _load_game, report)


def find_components(report: Report = _warn) -> dict[str, ComponentModule]:
    """Return the modules of the usable components by name, and ``report`` the others."""
    games = find_games(report=lambda problem: None)
    protocols = (
        Component(name, f"{parts.package}.{parts.protocol}")
        for name, game in games.items()
        if (parts := parts_of(game)).protocol
    )
    return _usable([*getPlugins(IComponent), *protocols], _import_component, report)


def component_names() -> set[str]:
    """Return the name of every declared component, usable or not, without importing any."""
    declared = [*getPlugins(IComponent), *getPlugins(IGamePackage)]
    return {str(getattr(plugin, "name", "")) for plugin in declared} - _RESERVED


def is_built_in(module: str) -> bool:
    """Tell whether a dotted name belongs to gamehub itself."""
    return module.startswith("gamehub.")


def _load_game(plugin: Any) -> IGame:
    game: IGame = import_module(plugin.module).GAME if IGamePackage.providedBy(plugin) else plugin
    verifyObject(IGame, game)
    if game.name != plugin.name:
        raise ValueError(f"its rules are called {game.name!r}")
    # These are needed in the middle of a match, when it would be too late to skip the game.
    for part in ("strategy", "view", "routes"):
        load_part(game, part)
    game.seats(game.options({}))
    return game


def _import_component(component: IComponent) -> ComponentModule:
    if component.name in _RESERVED:
        raise ValueError("the hub itself has that name")
    module: Any = import_module(component.module)
    if not (issubclass(module.Settings, Section) and callable(module.make_service)):
        raise TypeError("its module needs Settings, a Section, and make_service")
    module.Settings()
    return module  # type: ignore[no-any-return]


def _usable(plugins: Iterable[Any], load: Callable[[Any], _T], report: Report) -> dict[str, _T]:
    def is_foreign(plugin: Any) -> bool:
        return not is_built_in(str(getattr(plugin, "module", type(plugin).__module__)))

    found: dict[str, _T] = {}
    # Ours come first, so that a stranger's cannot take their names.
    for plugin in sorted(plugins, key=is_foreign):
        name = getattr(plugin, "name", plugin)
        try:
            if not re.fullmatch(r"[a-z][a-z0-9]*", name):
                raise ValueError("a name is lower-case letters and digits")
            if name in found:
                raise ValueError("another plugin has that name")
            found[name] = load(plugin)
        except Exception as error:
            report(f"skipped the plugin {name!r}: {first_line(error)}")
    return found
