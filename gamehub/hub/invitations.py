"""Tables whose seats are reserved: challenges, rematches, and the resuming of held matches."""

from contextlib import suppress
from secrets import randbelow

from twisted.internet.defer import Deferred

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import NONE
from gamehub.hub import replay
from gamehub.hub.events import Closure, Invited
from gamehub.hub.ids import MatchIds
from gamehub.hub.players import Ability, Player
from gamehub.hub.replay import Replay
from gamehub.hub.room import Room
from gamehub.hub.roster import Roster
from gamehub.hub.table import USUAL, Table, Terms
from gamehub.hub.tables import Tables
from gamehub.interfaces import Options
from gamehub.store import history
from gamehub.store.records import Status
from gamehub.store.service import Store


class Invitations:
    """To take an invitation back, `Tables.withdraw` from its table."""

    def __init__(self, roster: Roster, tables: Tables, ids: MatchIds, store: Store) -> None:
        self.claims = tables.claims
        self._game = tables.game
        self._roster = roster
        self._tables = tables
        self._ids = ids
        self._store = store

    def between(self, host: Player, guest: Player) -> Table | None:
        """Return the table to which ``host`` has invited ``guest``, if there is one."""
        return next((t for t in host.tables if t.host is host and guest in t.invited), None)

    async def challenge(
        self,
        player: Player,
        opponent: Player,
        options: Options | None = None,
        seat: int | None = 0,
        terms: Terms = USUAL,
    ) -> Table:
        """Invite ``opponent`` to a match for two, in which ``player`` takes ``seat`` or any.

        In an adjournable game a pair has one challenge and one unfinished match at most: a new
        challenge replaces the old, and is an offer to continue that match if there is one.
        """
        if opponent.identity == player.identity or Ability.CHALLENGE not in opponent.abilities:
            raise Refused(Reason.UNREACHABLE, f"{opponent.name} cannot be challenged.")
        chosen = self._tables.check_options(options or {})
        if self._game.seats(chosen) != 2:
            raise Refused(Reason.BAD_OPTIONS, "A challenge is for a match of two players.")
        self._tables.limits.check_invitation(player, [opponent])
        held = await self._unfinished(player, opponent) if self._game.adjournable else None
        # Else a mute or a block would cost its target the matches that it has yet to finish.
        if held is None and not opponent.is_house_bot:
            player.check_may_address(opponent)
        table_id = held.match.id if held else await self._ids.take()
        if self._game.adjournable:
            if _shared_rooms(player, opponent):
                raise Refused(Reason.BUSY, f"You are already playing {opponent.name}.")
            for old in (self.between(player, opponent), self.between(opponent, player)):
                if old is not None:
                    self._tables.close(old, Closure.REPLACED, player)
        if held is not None:
            # One of the pair may have come back to it while the other was away.
            if waiting := self._tables.get(table_id):
                self._tables.close(waiting, Closure.REPLACED, player)
            pair = {each.identity: each for each in (player, opponent)}
            seats = [pair[identity] for identity in held.match.players]
            return await self._invite_back(player, seats, held)
        second = randbelow(2) if seat is None else seat
        seats = [opponent, player] if second else [player, opponent]
        return await self._invite(self._lay(table_id, player, seats, chosen, terms))

    async def rematch(self, player: Player, room: Room) -> Table:
        """Ask the players of an ended match for another, or agree if one of them has asked."""
        if player not in room.seats:
            raise Refused(Reason.NOT_PLAYING, "You did not play in that match.")
        if self._tables.engaged(player) or (room.tournament and self._tables.entered(player)):
            return await self._tables.queue(player)
        options = self._game.rematch(room.match.options)
        seats = room.seats if options != room.match.options else [*room.seats[1:], room.seats[0]]
        for other in seats:
            if other is not player and (other.blocks(player) or not other.plays_again):
                raise Refused(Reason.UNREACHABLE, f"{other.name} cannot be asked for a rematch.")
        table_id = await self._ids.take()
        for table in player.tables:
            if table.reserved == seats and table.terms == room.terms and not table.full:
                if player in table.invited:
                    await self.accept(player, table)
                return table
        self._tables.limits.check_invitation(player, seats)
        table = self._lay(table_id, player, list(seats), options, room.terms)
        table.rematch = True
        return await self._invite(table)

    async def play_on(self, player: Player, match_id: int, ply: int, bot: Player) -> Table:
        """Have a house bot play out a finished match casually, from the position after ``ply``."""
        opening = await self._store.read(replay.opening, self._game, match_id, ply)
        if opening is None or not bot.is_house_bot:
            raise Refused(Reason.BAD_OPTIONS, "The computer cannot play on from there.")
        seats = [bot] * len(opening.match.players)
        seats[opening.state.turn] = player
        options, terms = opening.match.options, Terms(NONE, rated=False)
        table = self._lay(await self._ids.take(), player, seats, options, terms)
        table.opening = opening
        return await self._invite(table)

    async def resume(self, player: Player, match_id: int) -> Table:
        """Come back to a held match. It goes on when its other players have accepted or resumed."""
        held = await self._store.read(replay.load, self._game, match_id)
        if not held or held.match.status is not Status.HELD:
            raise Refused(Reason.NO_SUCH_TABLE, "That match is not on hold.")
        owners = held.owners
        if player.identity not in owners:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        if (table := self._tables.get(match_id)) is not None:
            if player not in table.seats:
                self._tables.check_free(player)
                # Its owner may have been asked, or have sat down, by another protocol.
                for each in table.reserved:
                    if each.identity == player.identity:
                        each.vacate(table)
                table.reserved = [
                    player if owner == player.identity else each
                    for owner, each in zip(owners, table.reserved, strict=True)
                ]
                await self.accept(player, table)
            else:
                self._ask_again(table)
            return table
        seats = [
            player if owner == player.identity else self._returner(owner) or Player(identity)
            for owner, identity in zip(owners, held.match.players, strict=True)
        ]
        self._tables.limits.check_invitation(player, seats)
        return await self._invite_back(player, seats, held)

    async def accept(self, player: Player, table: Table) -> None:
        self._check_invited(player, table)
        await self._take_seats(player, table)

    async def accept_afresh(
        self, player: Player, table: Table, seat: int, options: Options
    ) -> None:
        """Accept a challenge on one's own terms. A match that it would continue ends.

        That is lost by a ``player`` who is behind in it, and else abandoned.
        """
        options = self._tables.check_options(options)
        table_id = await self._ids.take() if table.continues else table.id
        self._check_invited(player, table)
        self._tables.renumber(table, table_id)
        host = table.host
        table.options = options
        table.reserved = [host, player] if seat else [player, host]
        table.seats = [host, None] if seat else [None, host]
        if held := table.continues:
            table.record = lambda connection, _: self.claims.give_up(connection, held, player)
        await self._take_seats(player, table)
        if held:
            await self.claims.announce(held.match.id)

    def decline(self, player: Player, table: Table) -> None:
        self._tables.withdraw(player, table, Closure.DECLINED)

    def _check_invited(self, player: Player, table: Table) -> None:
        if self._tables.get(table.id) is not table or player not in table.invited:
            raise Refused(Reason.NO_SUCH_TABLE, "That invitation is no longer open.")
        self._tables.check_free(player)

    def _returner(self, identity: Identity | None) -> Player | None:
        """Return the player with that identity, if it is here and free to be asked back."""
        found = self._roster.alike(identity.name) if identity else []
        asked = (p for p in found if p.identity == identity and Ability.RETURN in p.abilities)
        # A house bot never comes back unasked, so a busy one had better refuse at once.
        return next((each for each in asked if each.is_house_bot or not each.busy), None)

    def _ask_again(self, table: Table) -> None:
        """Invite those who were away when the table was laid, and have come back since."""
        for absent in dict.fromkeys(table.invited):
            if not absent.present and (guest := self._returner(absent.identity)):
                table.reserved = [guest if each is absent else each for each in table.reserved]
                guest.tables += (table,)
                guest.tell(Invited(table))

    async def _unfinished(self, player: Player, opponent: Player) -> Replay | None:
        """Return the pair's unfinished match, putting it on hold first if it is running."""
        for room in _shared_rooms(player, opponent):
            # Refused, this still waits for a hold that the player's last login left behind.
            with suppress(Refused):
                await room.hold(player)
        found = await self._store.read(
            history.search,
            game=self._game.name,
            status=Status.HELD,
            owners=[player.identity.owner, opponent.identity.owner],
            limit=1,
        )
        return await self._store.read(replay.load, self._game, found[0].id) if found else None

    async def _invite_back(self, host: Player, seats: list[Player], held: Replay) -> Table:
        match = held.match
        terms = Terms(match.clock, match.rated)
        table = await self._invite(self._lay(match.id, host, seats, match.options, terms, held))
        if all(guest.present and not guest.is_house_bot for guest in table.invited):
            Deferred.fromCoroutine(self.claims.excuse(held, host))
        return table

    def _lay(
        self,
        table_id: int,
        host: Player,
        seats: list[Player],
        options: Options,
        terms: Terms,
        held: Replay | None = None,
    ) -> Table:
        """Lay a table of reserved seats, to which the caller must `_invite` at once."""
        guests = [each for each in dict.fromkeys(seats) if each is not host]
        self._tables.check_free(host)
        for guest in guests:
            self._check_askable(host, guest, may_be_absent=held is not None)
            if guest.vet is not None:
                guest.vet(host, options)
        table = self._tables.lay(table_id, host, options, terms)
        table.reserved, table.continues = seats, held
        for step in held.steps if held else ():
            if step.departure:
                table.seats[step.seat] = seats[step.seat]
        return table

    async def _invite(self, table: Table) -> Table:
        for guest in table.invited:
            guest.tables += (table,)
        await self._take_seats(table.host, table)
        for guest in table.invited:
            guest.tell(Invited(table))
        return table

    def _check_askable(self, host: Player, guest: Player, may_be_absent: bool) -> None:
        if not guest.present and not may_be_absent:
            raise Refused(Reason.UNREACHABLE, f"{guest.name} has left.")
        if guest.busy:
            raise Refused(Reason.OPPONENT_BUSY, f"{guest.name} is playing.")
        if self._tables.engaged(guest):
            raise Refused(Reason.OPPONENT_BUSY, f"{guest.name} is playing in a tournament.")
        try:
            guest.check_may_play()
        except Refused:
            why = f"{guest.name} has no account, and cannot play here."
            raise Refused(Reason.UNREACHABLE, why) from None
        if self.between(host, guest):
            raise Refused(Reason.ALREADY_INVITED, f"You have already invited {guest.name}.")

    async def _take_seats(self, player: Player, table: Table) -> None:
        seats = [seat for seat, each in enumerate(table.reserved) if each is player]
        await self._tables.seat(player, table, seats)


def _shared_rooms(player: Player, opponent: Player) -> list[Room]:
    """Return the rooms in which the two meet, even if one of them has since logged in anew."""
    pair = {player.identity, opponent.identity}
    rooms = dict.fromkeys(player.rooms + opponent.rooms)
    return [room for room in rooms if pair == set(room.match.players)]
