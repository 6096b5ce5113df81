"""The ways into a match, and back to one that is on hold."""

from typing import Annotated, Any

import msgspec

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.spec import Terms
from gamehub.hub.table import OpenTable, Table
from gamehub.store import history
from gamehub.store.records import Status
from gamehub.web.live import messages
from gamehub.web.live.commands.base import Answer, Command, Count, InLobby, Password
from gamehub.web.live.tab import Tab

_MatchId = Annotated[int, msgspec.Meta(ge=1)]
_MOST_HELD = 20


class Queue(InLobby):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        options = lobby.tables.check_options({})
        for table in me.tables:
            if isinstance(table, OpenTable) and not table.password and table.options == options:
                return table.id
        return (await lobby.tables.queue(me)).id


class Ready(InLobby):
    """Wait for one's next match in a tournament. The answer is None if there will be none."""

    tournament: int

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int | None:
        purpose = lobby.tables.entered(me)
        if purpose is None or purpose.id != self.tournament:
            return None
        return (await lobby.tables.queue(me)).id


class OnTerms(Command, kw_only=True):
    game: str
    options: dict[str, Any] = msgspec.field(default_factory=dict)
    clock: Annotated[str, msgspec.Meta(max_length=40)] | None = None
    rated: bool = True
    first: bool | None = True
    """Whether the visitor is to move first. With None, chance decides."""

    @property
    def seat(self) -> int | None:
        return None if self.first is None else int(not self.first)

    def terms(self, lobby: Lobby) -> Terms:
        return Terms(
            None if self.clock is None else lobby.tables.check_clock(self.clock), self.rated
        )


class Open(OnTerms):
    """Open a table. With ``bot``, that house bot takes every other seat."""

    password: Password = ""
    private: bool = False
    bot: str | None = None

    async def run(self, tab: Tab) -> int:
        lobby, me = tab.lobby(self.game), tab.enter(self.game, takes_over=True)
        bot = None if self.bot is None else _bot(lobby, self.bot)
        table = await lobby.tables.open(
            me,
            self.options,
            password=self.password.encode() or None,
            terms=self.terms(lobby),
            seat=self.seat,
            private=self.private,
        )
        if bot is not None:
            await lobby.tables.fill(table, bot)
        return table.id


class Challenge(OnTerms):
    player: int

    async def run(self, tab: Tab) -> None:
        lobby, me = tab.lobby(self.game), tab.enter(self.game, takes_over=True)
        opponent = lobby.players.get(self.player)
        if opponent is None:
            raise Refused(Reason.UNREACHABLE, "That player has left.")
        await lobby.invitations.challenge(me, opponent, self.options, self.seat, self.terms(lobby))


class Held(Command):
    """List the visitor's matches that are on hold."""

    costly = True

    async def run(self, tab: Tab) -> Answer:
        hub, owners = tab.live.hub, [tab.visitor.identity.owner]
        held = await hub.browsing.read(
            tab.connection.address,
            history.search,
            status=Status.HELD,
            owners=owners,
            limit=_MOST_HELD,
        )
        return {"matches": [match.to_json() for match in held if match.game in hub.games]}


class Resume(InLobby):
    costly = True

    match: _MatchId

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        # This replays the match, which is real work.
        async with tab.browsing_turn():
            if tab.live.hub.rooms.get(self.match) not in me.rooms:
                table = await lobby.invitations.resume(me, self.match)
                # To have asked may change who can claim the match.
                if tab.match_id == table.id and not table.full:
                    tab.screen.send(messages.frame("stale"))


class Claim(InLobby):
    costly = True

    match: _MatchId

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        async with tab.browsing_turn():
            await lobby.claims.claim(me, self.match)


class Concede(InLobby):
    """Resign a held match."""

    costly = True

    match: _MatchId

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        async with tab.browsing_turn():
            await lobby.claims.resign(me, self.match)


class PlayOn(InLobby):
    """Play the computer from the position after so many ``steps`` of a finished match."""

    costly = True

    match: _MatchId
    steps: Count
    bot: str

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        bot = _bot(lobby, self.bot)
        async with tab.browsing_turn():
            return (await lobby.invitations.play_on(me, self.match, self.steps, bot)).id


class _AtTable(InLobby):
    table: int

    def find(self, lobby: Lobby) -> Table:
        table = lobby.tables.get(self.table)
        if table is None:
            raise Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
        return table


class Join(_AtTable):
    password: Password = ""

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        table = self.find(lobby)
        locked = isinstance(table, OpenTable) and table.password is not None
        password = self.password.encode() if locked else None
        await lobby.tables.join(me, table, password)
        return table.id


class Fill(_AtTable):
    """Give the next seat at one's table to a house bot."""

    bot: str

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        table = self.find(lobby)
        if me not in table.seats:
            raise Refused(Reason.NOT_PLAYING, "Sit down at the table first.")
        await lobby.tables.join(_bot(lobby, self.bot), table)


class Accept(_AtTable):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        table = self.find(lobby)
        await lobby.invitations.accept(me, table)
        return table.id


class Withdraw(_AtTable):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        table = self.find(lobby)
        if me in table.invited:
            lobby.invitations.decline(me, table)
        else:
            lobby.tables.withdraw(me, table)


def _bot(lobby: Lobby, name: str) -> Player:
    bots = (each for each in lobby.players.alike(name) if each.is_bot)
    bot = next((each for each in bots if each.identity.answers_to(name)), None)
    if bot is None:
        raise Refused(Reason.UNREACHABLE, "That computer player is not here.")
    if bot.busy:
        raise Refused(Reason.OPPONENT_BUSY, f"{bot.name} is busy.")
    return bot
