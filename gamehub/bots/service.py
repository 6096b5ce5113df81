"""The ``[bots]`` component: the house bots, their workers, and reviews."""

from typing import Annotated, Literal

import msgspec
from twisted.application.service import Service
from twisted.internet.defer import Deferred, gatherResults

from gamehub.bots import worker
from gamehub.bots.analysis import Analysis
from gamehub.bots.autofill import AutoFill
from gamehub.bots.gtp import gtp_notation, split_command
from gamehub.bots.house import HouseBot
from gamehub.bots.pool import Pool, WorkerFailed
from gamehub.bots.turns import Brain
from gamehub.config import Count, Seconds, Section
from gamehub.foundation.errors import SetupError
from gamehub.foundation.lookalikes import alike
from gamehub.foundation.names import HOUSE_BOTS, HUB, is_guest_name
from gamehub.hub.lobby import Lobby
from gamehub.hub.service import Hub
from gamehub.interfaces import IGame


class EngineSettings(Section, frozen=True):
    # Every protocol can carry such a name.
    name: Annotated[str, msgspec.Meta(pattern=r"\A[A-Za-z][A-Za-z0-9_-]{0,19}\Z")]
    game: str
    command: str


class Settings(Section, frozen=True):
    enabled: bool = True
    house_bot_after: Seconds | None = None
    house_bot_level: Literal["easy", "medium", "hard"] = "medium"
    matches: Count = 50
    workers: Count = 2
    engines: tuple[EngineSettings, ...] = ()


class HouseBots(Service):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._hub = hub
        self._settings = settings
        self._present: list[HouseBot | AutoFill] = []
        self._pool = Pool(hub.reactor, settings.workers)
        # Each engine has workers of its own, so that a slow one keeps nobody else waiting.
        self._engines = {each: Pool(hub.reactor, settings.workers) for each in settings.engines}
        self._analysis = Analysis(hub, self._pool)
        hub.analysis = self._analysis if settings.enabled else None

    def startService(self) -> None:
        super().startService()
        if self._settings.enabled:
            for lobby in self._hub.lobbies:
                self._enter(lobby)

    def _enter(self, lobby: Lobby) -> None:
        settings = self._settings
        levels = {name.removeprefix("House").lower(): name for name in HOUSE_BOTS}
        bots = {
            level: self._add(lobby, name, Brain(self._pool, level=level))
            for level, name in levels.items()
        }
        for engine, pool in self._engines.items():
            if engine.game == lobby.game.name:
                self._add(lobby, engine.name, Brain(pool, command=engine.command))
                self._load(lobby.game, engine, pool)
        if (delay := settings.house_bot_after) is not None:
            players = [bot.player for bot in (bots.pop(settings.house_bot_level), *bots.values())]
            self._present.append(AutoFill(self._hub.reactor, lobby, players, delay))

    def _load(self, game: IGame, engine: EngineSettings, pool: Pool) -> None:
        """Start an engine's processes now, so that no match's clock runs while they load."""
        request = worker.request(game, game.start(game.options({})), engine=engine.command)
        for _ in range(self._settings.workers):
            # The worker logs why it failed, and the first move tries again.
            pool.ask(request, background=True).addErrback(lambda f: f.trap(WorkerFailed))

    def _add(self, lobby: Lobby, name: str, brain: Brain) -> HouseBot:
        bot = HouseBot(
            lobby, name, brain, self._settings.matches, self._hub.config.clocks.allowance
        )
        self._present.append(bot)
        return bot

    def stopService(self) -> Deferred[list[None]]:
        super().stopService()
        self._analysis.stop()
        while self._present:
            self._present.pop().leave()
        pools = self._pool, *self._engines.values()
        return gatherResults([Deferred.fromCoroutine(pool.stop()) for pool in pools])


def _check(hub: Hub, engine: EngineSettings, earlier: tuple[EngineSettings, ...]) -> None:
    if engine.game not in hub.games:
        raise SetupError(f"there is no game {engine.game!r}")
    gtp_notation(hub.games[engine.game])
    split_command(engine.command)
    taken = [HUB, *HOUSE_BOTS, *(each.name for each in earlier if each.game == engine.game)]
    if is_guest_name(engine.name) or any(alike(engine.name, name) for name in taken):
        raise SetupError("that name is taken")


def make_service(hub: Hub, settings: Settings) -> HouseBots:
    for index, engine in enumerate(settings.engines):
        try:
            _check(hub, engine, settings.engines[:index])
        except SetupError as error:
            raise SetupError(f"bots.engines: {engine.name}: {error}") from None
        hub.accounts.reserve(engine.name)
    return HouseBots(hub, settings)
