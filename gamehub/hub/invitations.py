"""Tables whose seats are reserved: challenges, rematches, and the way back into a held match."""

from contextlib import suppress
from dataclasses import replace
from secrets import randbelow

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import NONE
from gamehub.hub import replay
from gamehub.hub.absence import can_return
from gamehub.hub.claims import Claims
from gamehub.hub.events import Closure, Invited
from gamehub.hub.ids import MatchIds
from gamehub.hub.players import Ability, Player
from gamehub.hub.replay import Replay
from gamehub.hub.room import Room
from gamehub.hub.roster import Roster
from gamehub.hub.spec import USUAL, MatchSpec, Terms
from gamehub.hub.table import Invitation, Table
from gamehub.hub.tables import Tables
from gamehub.interfaces import Options
from gamehub.store import history
from gamehub.store.records import Status
from gamehub.store.service import Store
from gamehub.store.waiting import StoredTable


class Invitations:
    """To take an invitation back, `Tables.withdraw` from its table."""

    def __init__(
        self, roster: Roster, tables: Tables, claims: Claims, ids: MatchIds, store: Store
    ) -> None:
        self._game = tables.game
        self._roster = roster
        self._tables = tables
        self._claims = claims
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
    ) -> Invitation:
        """Invite ``opponent`` to a match for two, in which ``player`` takes ``seat`` or any.

        In an adjournable game a pair has one challenge and one unfinished match at most: a new
        challenge replaces the old, and is an offer to continue that match if there is one.
        """
        if opponent.identity == player.identity or Ability.CHALLENGE not in opponent.abilities:
            raise Refused(Reason.UNREACHABLE, f"{opponent.name} cannot be challenged.")
        spec = self._tables.make_spec(options or {}, terms)
        if self._game.seats(spec.options) != 2:
            raise Refused(Reason.BAD_OPTIONS, "A challenge is for a match of two players.")
        self._tables.limits.check_invitation(player, [opponent])
        held = await self._unfinished(player, opponent) if self._game.adjournable else None
        # Else a mute or a block would cost its target the matches that it has yet to finish.
        if held is None and not opponent.is_bot:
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
            return await self._invite_back(player, [pair[who] for who in held.match.players], held)
        second = randbelow(2) if seat is None else seat
        seats = [opponent, player] if second else [player, opponent]
        return await self._invite(self._create(table_id, player, seats, spec))

    async def rematch(self, player: Player, room: Room) -> Table:
        """Ask the players of an ended match for another, or agree if one of them has asked."""
        if player not in room.seats:
            raise Refused(Reason.NOT_PLAYING, "You did not play in that match.")
        if self._tables.engaged(player) or (room.purpose and self._tables.entered(player)):
            return await self._tables.queue(player)
        options = self._game.rematch(room.match.options)
        seats = room.seats if options != room.match.options else [*room.seats[1:], room.seats[0]]
        seats = [each if each.present else self._returner(each.identity) for each in seats]
        for other in seats:
            unwilling = other.blocks(player) or not other.plays_again
            if other is not player and other.present and unwilling:
                raise Refused(Reason.UNREACHABLE, f"{other.name} cannot be asked for a rematch.")
        table_id = await self._ids.take()
        for table in player.tables:
            same = isinstance(table, Invitation) and table.reserved == seats
            if same and table.terms == room.terms and not table.full:
                if player in table.invited:
                    await self.accept(player, table)
                return table
        self._tables.limits.check_invitation(player, seats)
        table = self._create(table_id, player, seats, MatchSpec(self._game, options, room.terms))
        table.rematch = True
        return await self._invite(table)

    async def play_on(self, player: Player, match_id: int, ply: int, bot: Player) -> Table:
        """Have a house bot play out a finished match casually, from the position after ``ply``."""
        opening = await self._store.read(replay.opening, self._game, match_id, ply)
        if opening is None or not bot.is_house_bot:
            raise Refused(Reason.BAD_OPTIONS, "The computer cannot play on from there.")
        seats = [bot] * self._game.seats(opening.options)
        seats[opening.state.turn] = player
        spec = MatchSpec(self._game, opening.options, Terms(NONE, False), opening=opening)
        return await self._invite(self._create(await self._ids.take(), player, seats, spec))

    async def resume(self, player: Player, match_id: int) -> Table:
        """Come back to a held match. It goes on when its other players have accepted or resumed.

        To come back to an arranged match is to be ready, and its matchmaker then continues it.
        """
        held = await self._store.read(replay.load, self._game, match_id)
        if not held or held.match.status is not Status.HELD:
            raise Refused(Reason.NO_SUCH_TABLE, "That match is not on hold.")
        if player.identity not in held.owners:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        if purpose := held.match.purpose:
            if self._tables.entered(player) != purpose:
                raise Refused(Reason.NOT_PLAYING, f"You are no longer playing in {purpose}.")
            return await self._tables.queue(player)
        if self._tables.engaged(player):
            purpose = self._tables.entered(player)
            raise Refused(Reason.BUSY, f"That match must wait until {purpose} is over.")
        if not isinstance(table := self._tables.get(match_id), Invitation):
            seats = [
                player
                if owner == player.identity
                else self._returner(owner)
                if owner
                else Player(who)
                for owner, who in zip(held.owners, held.match.players, strict=True)
            ]
            self._tables.limits.check_invitation(player, seats)
            return await self._invite_back(player, seats, held)
        if player in table.seats:
            self._ask_again(table)
        else:
            self._tables.check_free(player)
            table.hand_over(player)
            await self.accept(player, table)
        return table

    async def recall(self, player: Player, row: StoredTable) -> None:
        """Give a player who is back after a restart its place in a stored challenge."""
        self._tables.check_free(player)
        table = self._tables.restore(row)
        if isinstance(table, Invitation) and not any(
            each.present and each.identity == player.identity for each in table.reserved
        ):
            table.hand_over(player)
            if player is table.host:
                await self._take_seats(player, table)
            else:
                player.tell(Invited(table))

    async def accept(self, player: Player, table: Table) -> None:
        await self._take_seats(player, self._open_to(player, table))

    async def accept_afresh(
        self, player: Player, table: Table, seat: int, options: Options
    ) -> None:
        """Accept a challenge on one's own terms. A match that it would continue ends.

        That is lost by a ``player`` who is behind in it, and else abandoned.
        """
        spec, held = self._tables.make_spec(options, table.terms), table.spec.continues
        table_id = await self._ids.take() if held else table.id
        table, host = self._open_to(player, table), table.host
        self._tables.renumber(table, table_id)
        table.reserved = [host, player] if seat else [player, host]
        table.seats = [host, None] if seat else [None, host]
        if held:
            spec = replace(spec, record=lambda it, _: self._claims.give_up(it, held, player))
        table.spec = spec
        await self._take_seats(player, table)
        if held:
            await self._claims.announce(held.match.id)

    def decline(self, player: Player, table: Table) -> None:
        self._tables.withdraw(player, table, Closure.DECLINED)

    def close_way_back(self, match_id: int) -> None:
        """Nobody is to wait for a held match that has been resigned or claimed."""
        if table := self._tables.get(match_id):
            self._tables.close(table, Closure.REPLACED)

    def _open_to(self, player: Player, table: Table) -> Invitation:
        waiting = self._tables.get(table.id) is table and player in table.invited
        if not (waiting and isinstance(table, Invitation)):
            raise Refused(Reason.NO_SUCH_TABLE, "That invitation is no longer open.")
        self._tables.check_free(player)
        return table

    def _returner(self, identity: Identity) -> Player:
        """Return the identity's player if it can be asked back now, and else one that is away."""
        for each in filter(can_return, self._roster.of(identity)):
            # A bot never comes back unasked, so a busy one had better refuse at once.
            if each.is_bot or not (each.busy or self._tables.engaged(each)):
                return each
        return Player(identity)

    def _ask_again(self, table: Invitation) -> None:
        """Invite those who were away when the table was opened, and have come back since."""
        for absent in table.invited:
            if not absent.present and (guest := self._returner(absent.identity)).present:
                table.hand_over(guest)
                guest.tell(Invited(table))

    async def _unfinished(self, player: Player, opponent: Player) -> Replay | None:
        """Return the pair's unfinished match, putting it on hold first if it is running."""
        for room in _shared_rooms(player, opponent):
            # Refused, this still waits for a hold that the player's last login left behind.
            with suppress(Refused):
                await room.hold(player)
        owners = [player.identity.owner, opponent.identity.owner]
        found = await self._store.read(
            history.search, game=self._game.name, status=Status.HELD, owners=owners
        )
        own = next((match for match in found if match.purpose is None), None)
        return await self._store.read(replay.load, self._game, own.id) if own else None

    async def _invite_back(self, host: Player, seats: list[Player], held: Replay) -> Invitation:
        match = held.match
        spec = MatchSpec(self._game, match.options, Terms(match.clock, match.rated), continues=held)
        table = self._create(match.id, host, seats, spec)
        for seat, owner in enumerate(held.owners):
            if owner is None:
                table.seats[seat] = seats[seat]
        await self._invite(table)
        await self._claims.note_return(held, table)
        return table

    def _create(
        self, table_id: int, host: Player, seats: list[Player], spec: MatchSpec
    ) -> Invitation:
        """Add a table of reserved seats, to which the caller must `_invite` at once."""
        self._tables.check_free(host)
        for guest in dict.fromkeys(seats):
            if guest is not host:
                self._check_askable(host, guest, may_be_absent=spec.continues is not None)
                if guest.vet is not None:
                    guest.vet(host, spec.options)
        table = self._tables.create(Invitation, table_id, host, spec)
        table.reserved = seats
        return table

    async def _invite(self, table: Invitation) -> Invitation:
        for guest in table.invited:
            guest.tables += (table,)
        # Any other client's invitations end with its connection, and a held match is stored.
        outlasting = [each for each in table.party if each.grace is not None]
        if len(outlasting) == len(table.reserved) == 2 and not table.spec.continues:
            self._tables.stored.save(table)
        await self._take_seats(table.host, table)
        for guest in table.invited:
            guest.tell(Invited(table))
        return table

    def _check_askable(self, host: Player, guest: Player, may_be_absent: bool) -> None:
        if not guest.present:
            if may_be_absent:
                return
            raise Refused(Reason.UNREACHABLE, f"{guest.name} has left.")
        if guest.busy:
            raise Refused(Reason.OPPONENT_BUSY, f"{guest.name} is playing.")
        if self._tables.engaged(guest) and (purpose := self._tables.entered(guest)):
            raise Refused(Reason.OPPONENT_BUSY, f"{guest.name} is playing in a {purpose.kind}.")
        try:
            guest.check_may_play()
        except Refused:
            why = f"{guest.name} has no account, and cannot play here."
            raise Refused(Reason.UNREACHABLE, why) from None
        if self.between(host, guest):
            raise Refused(Reason.ALREADY_INVITED, f"You have already invited {guest.name}.")

    async def _take_seats(self, player: Player, table: Invitation) -> None:
        seats = [seat for seat, each in enumerate(table.reserved) if each is player]
        await self._tables.seat(player, table, seats)


def _shared_rooms(player: Player, opponent: Player) -> list[Room]:
    """Return the rooms in which the two meet, even if one of them has since logged in anew."""
    pair = {player.identity, opponent.identity}
    rooms = dict.fromkeys(player.rooms + opponent.rooms)
    return [room for room in rooms if pair == set(room.match.players)]
