"""Hosted bots as players: in the lobbies, in tournaments, and in the matches that runners play."""

import sys
from collections import defaultdict
from functools import partial

from sqlalchemy import Connection
from twisted.internet.defer import Deferred

from gamehub.bots import house
from gamehub.bots.gtp import gtp_notation
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import BOT_SUFFIX, Identity
from gamehub.foundation.timing import Timer
from gamehub.hosting.dispatch import Dispatcher
from gamehub.hosting.settings import Settings
from gamehub.hosting.tasks import MatchTask, TestTask
from gamehub.hub.events import Ended, Event, Invited, Left, Moved, Started
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.interfaces import Options
from gamehub.runner.messages import PLACES_WITH_PEOPLE
from gamehub.store import runners, versions
from gamehub.store.notices import Change, Notice
from gamehub.store.sanctions import Penalty
from gamehub.store.versions import Readiness, Version

NO_RUNNER = "No runner is connected, so hosted bots can neither play nor be tested just now."
STRANDED_AFTER = 60
"""The seconds without any runner after which people's matches with hosted bots are put on hold."""

_Key = tuple[str, str]
"""A game and a bot's owner key."""


class HostedBots:
    """A `BotHost`. It follows the database by its notices, whichever hub or command posts them."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.revision = 0
        self.dispatcher = Dispatcher(hub.reactor, self._runners_changed)
        self.runner_names: dict[bytes, str] = {}
        """By the digest of the token."""
        self.matches: dict[int, MatchTask] = {}
        self.listed: dict[_Key, Player] = {}
        """Those that are in the lobbies, each with its latest version."""
        self._hub = hub
        self._settings = settings
        self._ready: dict[_Key, dict[int, Version]] = {}
        self._tests: defaultdict[str, dict[Version, TestTask]] = defaultdict(dict)
        self._stale: set[str] = set()
        self._stranded = Timer(hub.reactor)

    def load(self, connection: Connection) -> None:
        self._adopt_runners(runners.every(connection))
        by_owner = defaultdict(list)
        for version in versions.every(connection):
            by_owner[version.bot.owner].append(version)
        for owner, own in by_owner.items():
            self._adopt(owner, own)

    def close(self) -> None:
        for runner in list(self.dispatcher.runners.values()):
            self.dispatcher.dismiss(runner)
        self._stranded.cancel()
        for (game, _), player in self.listed.items():
            self._hub.lobbies[game].leave(player)

    async def follow(self, notices: list[Notice]) -> None:
        self._stale |= {each.subject for each in notices if each.change is Change.BOTS}
        self.revision += any(each.change is Change.SANCTIONS for each in notices)
        for owner in list(self._stale):
            if owner:
                self._adopt(owner, await self._hub.store.read(versions.every, owner))
            else:
                self._adopt_runners(await self._hub.store.read(runners.every))
            self._stale.remove(owner)
            self.revision += 1

    def _adopt_runners(self, registered: list[runners.Registration]) -> None:
        before, self.runner_names = self.runner_names, {e.digest: e.name for e in registered}
        removed = {name for digest, name in before.items() if digest not in self.runner_names}
        for runner in [each for each in self.dispatcher.runners.values() if each.name in removed]:
            self.dispatcher.dismiss(runner)

    def _adopt(self, owner: str, own: list[Version]) -> None:
        hub, tests = self._hub, self._tests[owner]
        testing = [v for v in own if v.status is Readiness.TESTING and v.game in hub.games]
        for version in tests.keys() - set(testing):
            self.dispatcher.withdraw(tests.pop(version))
        for version in (each for each in testing if each not in tests):
            tests[version] = TestTask(hub, self._settings, hub.games[version.game], {0: version})
            self.dispatcher.review(tests[version])
        if not own:  # Its account has been removed.
            for task in list(self.matches.values()):
                if any(version.bot.owner == owner for version in task.seats.values()):
                    task.room.interrupt().addErrback(lambda failure: failure.trap(Refused))
        for game in hub.games:
            self._ready[game, owner] = {v.number: v for v in own if v.game == game and v.playable}
            self._list(game, owner)

    def _list(self, game: str, owner: str) -> None:
        lobby, ready = self._hub.lobbies[game], self._ready[game, owner]
        if not ready:
            if player := self.listed.pop((game, owner), None):
                lobby.leave(player)
            return
        latest = ready[max(ready)]
        if (game, owner) not in self.listed:
            self.listed[game, owner] = lobby.enter(
                latest.bot, lambda event: None, house.ABILITIES, unique=False
            )
        self._equip(self.listed[game, owner], latest)

    def _equip(self, player: Player, version: Version) -> Player:
        player.identity, player.capacity, player.abilities = (
            version.bot,
            sys.maxsize,
            house.ABILITIES,
        )
        if version.speaks == "protocol":
            player.abilities &= ~(Ability.RETURN | Ability.OPENING)
        player.listener, player.vet = partial(self._hear, player), partial(self._vet, version)
        return player

    def player(self, game: str, bot: Identity) -> Player | None:
        ready = self._ready.get((game, bot.owner), {})
        version = ready.get(bot.version or max(ready, default=0))
        if version is None or self._is_banned(bot):
            return None
        return self._equip(Player(bot, present=True), version)

    def capacity(self, game: str) -> int:
        return self.dispatcher.capacity(game)

    def _is_banned(self, bot: Identity) -> bool:
        ban = partial(self._hub.moderation.restrictions.on_name, Penalty.BAN)
        return bool(ban(bot.name) or ban(bot.name.removesuffix(BOT_SUFFIX)))

    def _vet(self, version: Version, host: Player, options: Options) -> None:
        name, game = version.bot.name, self._hub.games[version.game]
        if self._is_banned(version.bot):
            raise Refused(Reason.UNREACHABLE, f"{name} cannot be reached.")
        if not (capacity := self.capacity(game.name)):
            raise Refused(Reason.UNREACHABLE, NO_RUNNER)
        if version.speaks == "gtp" and not gtp_notation(game).covers(options):
            raise Refused(Reason.BAD_OPTIONS, f"{name} does not play with those options.")
        if version.speaks == "protocol":
            # Such a bot keeps its place on a runner for the whole match, however slow its opponent.
            kept = [each for each in self.matches.values() if each.attended and not each.resumable]
            own = sum(house.source(host) in each.parties for each in kept)
            if own >= max(2, capacity * PLACES_WITH_PEOPLE // 2):
                raise Refused(Reason.OPPONENT_BUSY, f"{name} is busy; try again in a moment.")

    def _hear(self, player: Player, event: Event) -> None:
        match event:
            case Invited(table=table):
                lobby = self._hub.lobbies[table.spec.game.name]
                Deferred.fromCoroutine(house.accept(self._hub.reactor, lobby, player, table))
            case Started(room=room) if room.id not in self.matches:
                self._begin(room)
            case Moved(room=room) | Left(room=room) | Ended(room=room) if room.id in self.matches:
                task = self.matches[room.id]
                if task.over:
                    del self.matches[room.id]
                self.dispatcher.review(task)

    def _begin(self, room: Room) -> None:
        try:
            seats = {
                seat: self._ready[room.game.name, bot.owner][bot.version]
                for seat, bot in enumerate(room.match.players)
                if bot.version
            }
        except KeyError:  # The version was deleted as the match began.
            room.unload()
            return
        self.matches[room.id] = task = MatchTask(self._hub, self._settings, room, seats)
        self.dispatcher.review(task)

    def _runners_changed(self) -> None:
        self.revision += 1
        self._stranded.set(STRANDED_AFTER, self._release_the_stranded)

    def _release_the_stranded(self) -> None:
        for task in list(self.matches.values()):
            if task.attended and not self.capacity(task.game.name):
                task.room.unload()
