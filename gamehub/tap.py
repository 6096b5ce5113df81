"""``twistd gamehub``: the one place that wires the service tree."""

import gc
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from twisted.python import usage

from gamehub.config import Config, Revise
from gamehub.edge.failover import Failover
from gamehub.edge.launch import acting_as, hand_over_log, notify_ready, on_repeated_signal
from gamehub.foundation.errors import SetupError, first_line
from gamehub.foundation.threads import Threads
from gamehub.hub.accounts import Accounts
from gamehub.hub.components import Reachable
from gamehub.hub.moderation import Moderation
from gamehub.hub.rooms import Rooms
from gamehub.hub.service import Hub
from gamehub.interfaces import IGame
from gamehub.plugins import ComponentModule, component_names, find_components, find_games
from gamehub.store.backends import make_store
from gamehub.twisted_internals.clock import make_steady


class Options(usage.Options):
    synopsis = "[--config FILE]"
    longdesc = "Without a file, serve every game on loopback and keep gamehub.db in this folder."
    optParameters = (("config", "c", None, "A configuration file, in TOML."),)


def build(
    reactor: Any,
    config: Config,
    games: Mapping[str, IGame],
    components: Mapping[str, ComponentModule],
    threads: Callable[[Any, str, int], Threads] = Threads,
    skipped: Iterable[str] = (),
) -> Hub:
    """Make the tree, without opening a file or a port. ``skipped`` names unusable plugins."""
    config.check_games([*games, *skipped])
    writer = threads(reactor, "writer", 1)
    readers = threads(reactor, "readers", 3)
    builders = threads(reactor, "builders", 3)
    hashers = threads(reactor, "hashers", 2)  # A hash takes 64 MiB.
    watcher = threads(reactor, "watcher", 1)
    store = make_store(reactor, config.storage.url, writer, readers, watcher)
    moderation = Moderation(reactor, store, config)
    accounts = Accounts(reactor, store, hashers, moderation, config)
    rooms = Rooms(reactor, store, builders, config)
    hub = Hub(reactor, config, games, store, accounts, moderation, rooms, builders)

    # They stop from last to first. The rooms close while their players can still be told, and
    # before the closing of connections could look like forfeits; the store outlives them all.
    for service in (writer, readers, builders, hashers, watcher, store, moderation):
        service.setServiceParent(hub)
    with _citing(hub.warnings):
        for name, component in components.items():
            _add_component(hub, name, component)
    if config.shutdown.failover:
        Failover(hub).setServiceParent(hub)
    hub.days.setServiceParent(hub)
    hub.lobbies.setServiceParent(hub)
    hub.rooms.setServiceParent(hub)
    return hub


def _add_component(hub: Hub, name: str, component: ComponentModule) -> None:
    try:
        service = component.make_service(hub, hub.config.sections[name])
        service.setName(name)
        service.setServiceParent(hub)
        if name in hub.games and isinstance(service, Reachable):
            hub.game_servers[name] = service
    except SetupError:
        raise
    except Exception as error:
        hub.warnings.append(f"skipped the plugin {name!r}: {first_line(error)}")


@contextmanager
def _citing(warnings: list[str]) -> Iterator[None]:
    """A start that fails has no log, and a plugin that was skipped may be why it fails."""
    try:
        yield
    except SetupError as error:
        raise SetupError("; ".join([*warnings, str(error)])) from None


def load(reactor: Any, path: str | None, revise: Revise = dict) -> Hub:
    """Find the plugins, read the configuration at ``path`` and `build` the tree."""
    warnings: list[str] = []
    games, components = find_games(warnings.append), find_components(warnings.append)
    sections = {name: module.Settings for name, module in components.items()}
    # A plugin that has been skipped must not stop the start through its settings.
    skipped = component_names() - sections.keys()
    with _citing(warnings):
        config = Config.load(path, sections, skipped, revise)
        hub = build(reactor, config, games, components, skipped=skipped)
    hub.warnings += warnings
    return hub


def makeService(options: Options) -> Hub:
    from twisted.internet import reactor

    make_steady(reactor)
    try:
        hub = load(reactor, options["config"])
        # Claim the database and the ports now. Later twistd will have gone into the background,
        # where a failure is a traceback in a log; and twist never calls this at all.
        launcher: Mapping[str, Any] = options.parent or {}
        with _citing(hub.warnings):
            with acting_as(launcher.get("uid"), launcher.get("gid")):
                hub.store.privilegedStartService()
            hub.privilegedStartService()
    except SetupError as error:
        raise SystemExit(f"gamehub: {error}") from None
    hand_over_log(launcher)
    if warning := hub.admission.fit_open_files():
        hub.warnings.append(warning)
    hub.reactor.callWhenRunning(on_repeated_signal, reactor, hub.rooms.stop_draining)
    hub.reactor.callWhenRunning(notify_ready)
    _tune_collector()
    # A move gives up Python's global lock a dozen times, and a busy reader keeps it this long.
    sys.setswitchinterval(0.001)
    return hub


def _tune_collector() -> None:
    """Spare the garbage collector what was imported, and the moves that await their commit."""
    gc.collect()
    gc.freeze()
    # The requests of clients that hung up are cycles, which only a full collection frees.
    gc.set_threshold(20_000, 10, 1)
