"""The ``[bots]`` component: three house bots in every lobby, and the workers that they share."""

from __future__ import annotations

from typing import Literal

from twisted.application.service import Service
from twisted.internet.defer import Deferred

from gamehub.bots.autofill import AutoFill
from gamehub.bots.house import HouseBot
from gamehub.bots.pool import Pool
from gamehub.config import Count, Seconds, Section
from gamehub.hub.lobby import Lobby
from gamehub.hub.service import Hub
from gamehub.names import HOUSE_BOTS


class Settings(Section, frozen=True):
    enabled: bool = True
    house_bot_after: Seconds | None = None
    house_bot_level: Literal["easy", "medium", "hard"] = "medium"
    matches: Count = 50
    workers: Count = 2


class HouseBots(Service):
    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._pool = Pool(hub.reactor, settings.workers)
        self._hub = hub
        self._settings = settings
        self._present: list[HouseBot | AutoFill] = []

    def startService(self) -> None:
        super().startService()
        if self._settings.enabled:
            for lobby in self._hub.lobbies:
                self._enter(lobby)

    def _enter(self, lobby: Lobby) -> None:
        settings = self._settings
        bots = [HouseBot(lobby, name, self._pool, settings.matches) for name in HOUSE_BOTS]
        self._present += bots
        if (delay := settings.house_bot_after) is not None:
            bots.sort(key=lambda bot: bot.level != settings.house_bot_level)
            players = [bot.player for bot in bots]
            self._present.append(AutoFill(self._hub.reactor, lobby, players, delay))

    def stopService(self) -> Deferred[None]:
        super().stopService()
        while self._present:
            self._present.pop().leave()
        return Deferred.fromCoroutine(self._pool.stop())


def make_service(hub: Hub, settings: Settings) -> HouseBots:
    return HouseBots(hub, settings)
