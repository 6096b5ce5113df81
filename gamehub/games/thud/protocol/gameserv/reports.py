"""What anybody who is logged in may ask about any match or player."""

from collections.abc import Sequence
from functools import partial
from typing import cast

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Kind
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.logins import Logins, open_identity
from gamehub.games.thud.protocol.gameserv.position import Position
from gamehub.games.thud.protocol.gameserv.presence import can_be_challenged
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import State
from gamehub.hub import replay
from gamehub.hub.service import Hub
from gamehub.irc import line as ircline
from gamehub.store import ratings

_MOST_NAMES = 200
_KINDS = {
    Kind.ACCOUNT: "registered",
    Kind.BOT: "house bot",
    Kind.HOSTED: "hosted bot",
    Kind.GUEST: "guest",
}


class Reports:
    def __init__(self, hub: Hub, logins: Logins) -> None:
        self._logins = logins
        self._hub = hub
        self._lobby = hub.lobbies["thud"]

    async def game_info(self, user: User, match_id: int) -> Position:
        position = await self._position(user, match_id)
        seat = 1 if position.match.players[1] == user.me.identity else 0
        user.say(position.info(seat))
        return position

    async def data(self, user: User, command: m.RequestUpdate | m.RequestReplay) -> None:
        content: m.Content = "UPDATE" if isinstance(command, m.RequestUpdate) else "REPLAY"
        position = await self.game_info(user, command.id)
        if command.route == "WEB" and (site := self._hub.site_url()):
            # Without the count, a download could hold a move that its client is also told.
            path = f"/api/matches/{command.id}/thud/{content.lower()}?steps={len(position.steps)}"
            user.say(m.WebUpdate(command.id, content, site + path))
        elif any(room.id == command.id for room in user.me.rooms):
            user.say_when_ready(lambda: self._hub.builders.run(position.data, content))
        else:
            user.say_when_ready(partial(self._data_in_turn, user.me.address, position, content))

    async def _data_in_turn(
        self, address: str | None, position: Position, content: m.Content
    ) -> Sequence[m.Reply]:
        try:
            async with self._hub.browsing.turn(address):
                return await self._hub.builders.run(position.data, content)
        except Refused as refusal:
            return [m.message(str(refusal))]

    async def board(self, user: User, match_id: int) -> None:
        user.say(*map(m.message, (await self._position(user, match_id)).drawing()))

    def players(self, user: User) -> None:
        """Name those who can be challenged. An outside server shows only those on IRC."""
        names: dict[str, dict[str, None]] = {"House bots": {}, "Not on IRC": {}, "On IRC": {}}
        for player in filter(can_be_challenged, self._lobby.players):
            where = "On IRC" if self._logins.is_on_irc(player) else "Not on IRC"
            heading = "House bots" if player.is_house_bot else where
            names.setdefault("Hosted bots" if player.is_hosted else heading, {})[
                ircline.as_nick(player.name)
            ] = None
        for heading, nicks in names.items():
            more = [f"and {len(nicks) - _MOST_NAMES} more"] if len(nicks) > _MOST_NAMES else []
            user.say(*m.listing(heading, [*list(nicks)[:_MOST_NAMES], *more]))

    async def player_info(self, user: User, name: str) -> None:
        if not ircline.is_nick(name):
            raise Refused(Reason.BAD_NAME, "That is not a nick.")
        account = await self._hub.accounts.find(name)
        here = self._lobby.players.alike(name)
        known = account.identity if account else here[0].identity if here else open_identity(name)
        name = known.name if known else name
        found = await self._hub.store.read(ratings.standings, name, "thud")
        kind = _KINDS.get(known.kind) if known else None
        facts = ["online" if here else "offline", kind or "not registered"]
        facts += [f"won {each.wins}, drew {each.draws}, lost {each.losses}" for each in found]
        rank = str(found[0].rating) if found else "-"
        user.say(m.PlayerInfo(name, "-", rank, m.Text(", ".join(facts))))

    async def _position(self, user: User, match_id: int) -> Position:
        if (position := self._live(match_id)) is not None:
            return position
        stored = await self._hub.browsing.read(
            user.me.address, replay.load, self._lobby.game, match_id
        )
        # It may have been resumed while the store was read.
        if (position := self._live(match_id)) is not None:
            return position
        if stored is None:
            raise Refused(Reason.NO_SUCH_TABLE, f"There is no Thud match {match_id}.")
        return Position(stored.match, stored.steps, cast(State, stored.state))

    def _live(self, match_id: int) -> Position | None:
        room = self._hub.rooms.get(match_id)
        return Position.of(room) if room and room.game is self._lobby.game else None
