"""The ways into a match by the day: a challenge, a table, or an arrangement."""

from collections.abc import Sequence
from secrets import compare_digest, randbelow, token_urlsafe
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import BOT_SUFFIX, Identity, Kind, printable
from gamehub.foundation.timecontrol import DAY
from gamehub.hub.days.room import view_of
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.store import accounts, day_tables, mail, turns
from gamehub.store.day_tables import DayTable
from gamehub.store.turns import View

if TYPE_CHECKING:
    from gamehub.hub.service import Hub

_LIFE = 14 * DAY
_MOST_SEARCHED = 200


class DayTables:
    """Each request is one transaction, in which a table that has filled becomes its match.

    ``me`` is from `Days.player`. What is returned is the id of the table, and so of the match.
    """

    def __init__(self, hub: "Hub") -> None:
        self._hub = hub
        self._days = hub.days
        self._limits = hub.lobbies.limits

    async def open(
        self,
        me: Player,
        spec: MatchSpec,
        seat: int | None,
        *,
        private: bool = False,
        queue: bool = False,
    ) -> int:
        """Open a table; or to ``queue``, sit down at the oldest like it if there is one."""
        self._limits.check_visit(me)
        table = await self._draft(me, spec, seat)
        table = table._replace(key=token_urlsafe(12)) if private else table
        view = await self._first_view(spec)

        def place(connection: Connection) -> int:
            own = self._begin(connection, me.identity)
            for each in own if table.listed else ():
                if each.listed and each.is_like(table):
                    return each.id
            date = self._days.date
            for each in day_tables.listed(connection, table.game, date, _MOST_SEARCHED * queue):
                if each.is_like(table):
                    return self._sit(connection, each, [me.identity], view)
            return self._add(connection, table, own, view)

        return await self._days.write(place)

    async def challenge(self, me: Player, spec: MatchSpec, seat: int | None, name: str) -> int:
        """Challenge an account, or accept its like challenge; or give a bot the other seats."""
        table, opponent = await self._draft(me, spec, seat), await self._find(me, spec, name)
        view = await self._first_view(spec)
        if opponent.is_bot:
            table = table._replace(seated=(me.identity, *[opponent] * (table.size - 1)))
        elif table.size != 2:
            raise Refused(Reason.BAD_OPTIONS, "A challenge is for a match of two players.")
        else:
            guest, table = self._days.player(opponent), table._replace(guest=opponent)
            me.check_may_address(guest)
            self._limits.check_invitation(me, [guest])

        def place(connection: Connection) -> tuple[int, bool]:
            own = self._begin(connection, me.identity)
            between = (each for each in own if each.guest and each.game == table.game)
            old = next((each for each in between if opponent in each.party), None)
            if old and old.is_like(table):
                mine = old.host == me.identity
                return old.id if mine else self._sit(connection, old, [me.identity], view), False
            if old and old.host == opponent:
                message = f"{opponent.name} has challenged you on other terms; answer that first."
                raise Refused(Reason.ALREADY_INVITED, message)
            if old:
                day_tables.remove(connection, old)
                own.remove(old)
            return self._add(connection, table, own, view), old is not None

        table_id, replaced = await self._days.write(place)
        if replaced:
            self._limits.count_unplayed(me)
        return table_id

    async def join(self, me: Player, table_id: int, key: str = "") -> int:
        """Take a seat at a table, or accept its challenge."""
        _check_account(me)
        table = await self._waiting(table_id)
        if not may_see(table, me.identity, key):
            raise _gone()
        return await self._seat(me.identity, table)

    async def fill(self, me: Player, table_id: int, name: str) -> int:
        """Give the next seat at one's table to a bot."""
        table = await self._waiting(table_id)
        if me.identity not in table.seated or table.guest:
            raise Refused(Reason.NOT_PLAYING, "Sit down at an open table first.")
        if not (bot := await self._find(me, self._spec(table), name)).is_bot:
            raise Refused(Reason.UNREACHABLE, "That computer player is not here.")
        return await self._seat(bot, table)

    async def leave(self, me: Player, table_id: int) -> bool:
        """Get up, withdraw a challenge or decline it. Tell whether there was such a table."""

        def leave(connection: Connection) -> DayTable | None:
            own = self._begin(connection, me.identity)
            if table := next((each for each in own if each.id == table_id), None):
                day_tables.leave(connection, table, me.identity)
            return table

        table = await self._days.write(leave)
        if table and table.guest is None:
            self._limits.count_visit(me)
        elif table and table.host == me.identity:
            self._limits.count_unplayed(me)
        return table is not None

    async def decline_blocked(self, me: Player) -> None:
        for table in await self._hub.store.read(day_tables.of, me.identity, self._days.date):
            if table.guest == me.identity and me.blocks(self._days.player(table.host)):
                await self.leave(me, table.id)

    async def rematch(self, me: Player, room: Room) -> int:
        """Challenge the opponent of a match to another, with the sides changed."""
        others = [each for each in room.match.players if each != me.identity]
        if len(set(others)) != 1:
            raise Refused(Reason.BAD_OPTIONS, "For a rematch of several players, open a table.")
        options, seat = room.game.rematch(room.match.options), room.seats.index(me)
        seat = seat if options != room.match.options else (seat - 1) % len(room.seats)
        return await self.challenge(
            me, MatchSpec(room.game, options, room.terms), seat, others[0].name
        )

    async def arrange(self, players: Sequence[Identity], spec: MatchSpec) -> int:
        """Start a match that has a purpose. It counts against nobody's limit until it has begun."""
        match_id, view = await self._hub.lobbies.ids.take(), await self._first_view(spec)
        await self._days.write(self._start, match_id, spec, players, view)
        return match_id

    async def _draft(self, me: Player, spec: MatchSpec, seat: int | None) -> DayTable:
        _check_account(me)
        if not 0 <= (seat or 0) < (size := spec.game.seats(spec.options)):
            raise Refused(Reason.BAD_OPTIONS, "The table has no such seat.")
        assert spec.terms.clock is not None
        return DayTable(
            await self._hub.lobbies.ids.take(),
            *(spec.game.name, spec.options, spec.terms.clock, spec.terms.rated),
            size=size,
            host_seat=seat,
            key=None,
            expires=self._days.date + _LIFE,
            seated=(me.identity,),
        )

    async def _find(self, me: Player, spec: MatchSpec, name: str) -> Identity:
        """Return the bot or the account that is meant, if it can be played."""
        for bot in self._hub.lobbies[spec.game.name].players.alike(name):
            if bot.is_bot and bot.identity.answers_to(name):
                if self._days.bot(spec.game.name, bot.identity) is None:
                    why = "is a client of a protocol, and so cannot play by the day"
                    raise Refused(Reason.UNREACHABLE, f"{bot.name} {why}.")
                if bot.vet:
                    bot.vet(me, spec.options)
                return bot.identity
        account = await self._hub.store.read(accounts.find, name)
        if account is None or name.lower().endswith(BOT_SUFFIX):
            raise Refused(
                Reason.UNREACHABLE, f"No account or bot is called {printable(name)[:64]}."
            )
        if account.identity == me.identity:
            raise Refused(Reason.BAD_OPTIONS, "Name somebody other than yourself.")
        return account.identity

    async def _waiting(self, table_id: int) -> DayTable:
        table = await self._hub.store.read(day_tables.find, table_id, self._days.date)
        if table is None or table.game not in self._hub.games:
            raise _gone()
        return table

    async def _seat(self, who: Identity, table: DayTable) -> int:
        view = await self._first_view(self._spec(table))

        def sit(connection: Connection) -> int:
            self._begin(connection, who)
            if (current := day_tables.find(connection, table.id, self._days.date)) is None:
                raise _gone()
            if who in current.seated and not who.is_bot:
                return table.id
            return self._sit(connection, current, [who], view)

        return await self._days.write(sit)

    def _spec(self, table: DayTable) -> MatchSpec:
        return MatchSpec(
            self._hub.games[table.game], table.options, Terms(table.clock, table.rated)
        )

    async def _first_view(self, spec: MatchSpec) -> View:
        opening = spec.opening
        state = opening.state if opening else await self._hub.rooms.first_state(spec)
        steps = opening.steps if opening else []
        return await self._hub.builders.run(view_of, spec, steps, state)

    # Queries

    def _begin(self, connection: Connection, who: Identity) -> list[DayTable]:
        """Wait for other changes, and return somebody's tables."""
        turns.lock(connection)
        day_tables.expire(connection, self._days.date)
        return day_tables.of(connection, who, self._days.date)

    def _add(self, connection: Connection, table: DayTable, own: list[DayTable], view: View) -> int:
        waits = len(table.seated) < table.size
        if waits and sum(e.host == table.host for e in own) >= self._hub.limits.tables_per_player:
            raise Refused(Reason.TOO_MANY_TABLES, "You have too many tables open.")
        if table.guest:
            mail.owe_news(connection, [table.guest.owner], mail.Topic.CHALLENGE, table.id)
        return self._sit(connection, table._replace(seated=()), table.seated, view)

    def _sit(
        self, connection: Connection, table: DayTable, coming: Sequence[Identity], view: View
    ) -> int:
        most = self._hub.limits.day_matches
        if not coming[0].is_bot and day_tables.load_of(connection, coming[0]) >= most:
            message = f"You have {most} matches and tables by the day, which is the most."
            raise Refused(Reason.BUSY, message)
        seats = [*table.seated, *coming]
        table = table._replace(seated=tuple(seats))
        if len(seats) < table.size:
            day_tables.put(connection, table)
            return table.id
        day_tables.remove(connection, table)
        seats.insert(
            randbelow(table.size) if table.host_seat is None else table.host_seat, seats.pop(0)
        )
        self._start(connection, table.id, self._spec(table), seats, view)
        return table.id

    def _start(
        self,
        connection: Connection,
        id: int,
        spec: MatchSpec,
        seats: Sequence[Identity],
        view: View,
    ) -> None:
        date = self._days.date
        if spec.record:
            spec.record(connection, id)
        steps = spec.opening.steps if spec.opening else []
        turns.start(connection, spec.new_match(id, seats, True, date), steps, view, date)


def may_see(table: DayTable, identity: Identity, key: str) -> bool:
    has_key = table.key is not None and compare_digest(table.key.encode(), key.encode())
    return table.listed or has_key or identity in table.party


def _check_account(me: Player) -> None:
    if me.identity.kind is not Kind.ACCOUNT:
        raise Refused(Reason.FORBIDDEN, "A match by the day outlasts a guest. Log in first.")


def _gone() -> Refused:
    return Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
