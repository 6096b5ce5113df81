"""The ``[bots]`` component: three house bots in every lobby, and the workers that they share."""

from __future__ import annotations

from typing import Literal

from twisted.application.service import Service
from twisted.internet.defer import Deferred

from gamehub.bots.house import HouseBot
from gamehub.bots.pool import Pool
from gamehub.bots.standin import StandIn
from gamehub.config import Count, Seconds, Section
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
        self.pool = Pool(hub.reactor, settings.workers)
        self._hub = hub
        self._settings = settings
        self._present: list[HouseBot | StandIn] = []

    def startService(self) -> None:
        super().startService()
        settings, delay = self._settings, self._settings.house_bot_after
        if not settings.enabled:
            return
        for lobby in self._hub.lobbies:
            for name in HOUSE_BOTS:
                level = name.removeprefix("House").lower()
                bot = HouseBot(lobby, name, level, self.pool, settings.matches)
                self._present.append(bot)
                if delay is not None and level == settings.house_bot_level:
                    self._present.append(StandIn(self._hub.reactor, lobby, bot.player, delay))

    def stopService(self) -> Deferred[None]:
        super().stopService()
        while self._present:
            self._present.pop().leave()
        return Deferred.fromCoroutine(self.pool.stop())


def make_service(hub: Hub, settings: Settings) -> HouseBots:
    return HouseBots(hub, settings)
