"""One game's running tournaments, as its lobby's queue sees them."""

from contextlib import suppress

from twisted.internet.defer import Deferred

from gamehub.foundation.errors import Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timing import Timer
from gamehub.hub.events import Closure, Ended, Entered, Event, Exited, Forfeited, PlayerChanged
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability, Player
from gamehub.hub.service import Hub
from gamehub.hub.table import OpenTable, Table
from gamehub.interfaces import JSON
from gamehub.store import tournaments
from gamehub.store.records import Purpose
from gamehub.store.tournament_records import Format
from gamehub.tournaments import entries
from gamehub.tournaments.director import Director

RELEASE_AFTER = 3.0
"""The seconds in which a client can learn of the end and go, before it meets a stranger."""


class Matchmaker:
    def __init__(self, hub: Hub, lobby: Lobby) -> None:
        self.directors: list[Director] = []
        self._hub = hub
        self._lobby = lobby
        self._tables = lobby.tables
        self._release = Timer(hub.reactor)
        self._just_over: list[Director] = []
        self._joining: set[Identity] = set()
        lobby.tables.matchmaker = self
        lobby.observers.add(self._observe)

    def close(self) -> None:
        self._release.cancel()
        self._tables.matchmaker = None
        self._lobby.observers.discard(self._observe)

    def retire(self, director: Director) -> None:
        """Its tournament is over. An entrant may be asking for its next match this very moment."""
        self.directors.remove(director)
        self._just_over.append(director)
        self._release.set(RELEASE_AFTER, self._release_all)

    def director_of(self, identity: Identity) -> Director | None:
        return _expecting(self.directors, identity)

    def _ladder_for(self, identity: Identity) -> Director | None:
        """Return that of an open ladder which somebody would join by asking for a match."""
        for director in self.directors if identity.kind is not Kind.GUEST else ():
            new = director.attendance.index_of(identity) is None
            if new and director.tournament.takes_all_comers:
                return director
        return None

    def entered(self, player: Player) -> Purpose | None:
        if player.is_bot:
            return None
        director = self.director_of(player.identity) or self._ladder_for(player.identity)
        if director is None and Ability.ON_CALL not in player.abilities:
            director = _expecting(self._just_over, player.identity)
        return director.tournament.purpose if director else None

    def engaged(self, player: Player) -> bool:
        director = None if player.is_bot else self.director_of(player.identity)
        return director is not None and director.tournament.format is not Format.LADDER

    def readiness_changed(self, player: Player) -> None:
        if director := self.director_of(player.identity):
            director.worker.wake()
        elif (
            self._tables.ready_table(player)
            and player.identity not in self._joining
            and (ladder := self._ladder_for(player.identity))
        ):
            Deferred.fromCoroutine(self._join(ladder, player, player.identity))

    async def was_ready(self, identity: Identity) -> bool:
        if (director := self.director_of(identity)) is None:
            return False
        # Another hub may have been running it, so the director's copy will not do.
        stored = await self._hub.store.read(tournaments.existing, director.id, with_pairings=False)
        return director.attendance.index_of(identity) in stored.roll.ready

    def calls(self, identity: Identity) -> list[dict[str, JSON]]:
        """Return the tournaments in which ``identity`` has a match to play, and is not ready."""
        found = []
        for director in self.directors:
            tournament, index = director.tournament, director.attendance.index_of(identity)
            if index is not None and index in director.calls:
                call = {"tournament": tournament.id, "title": tournament.title}
                call |= {"game": tournament.game, "wait": tournament.wait}
                if awaited := director.calls[index]:
                    call["seconds"] = max(0, awaited.deadline - self._hub.reactor.seconds())
                    if awaited.opponent is not None:
                        call["opponent"] = tournament.entrants[awaited.opponent].name
                found.append(call)
        return found

    async def _join(self, ladder: Director, player: Player, identity: Identity) -> None:
        self._joining.add(identity)
        try:
            await self._hub.store.write(entries.join, ladder.tournament.id, identity)
        except Refused:
            if table := self._tables.ready_table(player):
                self._tables.close(table, Closure.FAILED)
        finally:
            self._joining.discard(identity)

    def _observe(self, event: Event) -> None:
        match event:
            case Entered(player) | Exited(player) | PlayerChanged(player):
                for director in self.directors:
                    if director.attendance.review(player):
                        director.worker.wake()
                if isinstance(event, PlayerChanged) and player.tables:
                    self.reseat()
            case Ended(room):
                for director in self.directors:
                    entrants_played = director.attendance.played(room.seats)
                    if entrants_played or room.purpose == director.tournament.purpose:
                        director.worker.wake()
            case Forfeited(match):
                for director in self.directors:
                    if match.purpose == director.tournament.purpose:
                        director.read_again()

    def reseat(self) -> None:
        """Move entrants out of the ordinary queue at once, and soon those who are none into it."""
        for table in list(self._tables):
            if table.purpose is not None:
                if not self._release.active and not self._belongs(table):
                    self._release.set(RELEASE_AFTER, self._release_all)
            elif table.spec.continues:
                for player in filter(self.engaged, table.players):
                    self._tables.withdraw(player, table, Closure.BUSY)
            elif isinstance(table, OpenTable) and table.password is None:
                for player in table.players:
                    asked = table.queued or Ability.ON_CALL in player.abilities
                    if asked and self.entered(player) is not None:
                        Deferred.fromCoroutine(self._requeue(player, table))

    def _belongs(self, table: Table) -> bool:
        return self.entered(table.host) == table.purpose

    def _release_all(self) -> None:
        self._just_over.clear()
        for table in list(self._tables):
            if table.purpose is not None and not self._belongs(table):
                Deferred.fromCoroutine(self._requeue(table.host, table))

    async def _requeue(self, player: Player, table: Table) -> None:
        self._tables.withdraw(player, table, Closure.REPLACED)
        # A person who was ready for a tournament has not asked for a stranger, as a program has.
        asks_for_any = not player.abilities & (Ability.ON_CALL | Ability.ADJOURN)
        if asks_for_any or self.entered(player) is not None:
            with suppress(Refused):
                await self._tables.queue(player, table.queue)


def _expecting(directors: list[Director], identity: Identity) -> Director | None:
    """Return that of the tournament in which somebody is expected."""
    for director in sorted(directors, key=lambda each: each.tournament.gives_way):
        index = director.attendance.index_of(identity)
        if index is not None and director.tournament.entrants[index].expected:
            return director
    return None
