"""CLAIM, and telling players of a match that has ended while it was on hold."""

from functools import partial
from math import ceil
from typing import cast

from sqlalchemy import Connection

from gamehub.foundation.names import Identity
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.gameserv.position import Position
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import GAME, State
from gamehub.hub import replay
from gamehub.hub.events import Event, Forfeited
from gamehub.hub.replay import Replay
from gamehub.hub.service import Hub
from gamehub.irc.line import as_nick
from gamehub.store import history
from gamehub.store.records import Departure, Status

_MOST_LISTED = 10


class Claims:
    def __init__(self, hub: Hub, logins: Logins) -> None:
        self._store = hub.store
        self._logins = logins
        self._claims = hub.lobbies["thud"].claims

    async def claim(self, user: User, match_id: int) -> None:
        """Claim a match or, with no id, say which there are."""
        if match_id:
            await self._claims.claim(user.me, match_id)
            return
        me = user.me.identity
        held = await self._store.read(_held, me)
        for each in held:
            other = as_nick(each.match.players[each.match.players[0] == me].name)
            wait = self._claims.wait(me, each)
            user.note(f"Match {each.match.id} with {other} is on hold. {_advice(wait)}")
        if not held:
            user.note("You have no match on hold.")

    def observe(self, event: Event) -> None:
        if isinstance(event, Forfeited):
            for seat, identity in enumerate(event.match.players):
                user = self._logins.find(identity.name)
                if user and user.player and user.player.identity == identity:
                    user.say_when_ready(partial(self._ending, event.match.id, seat))

    async def _ending(self, match_id: int, seat: int) -> list[m.Reply]:
        stored = await self._store.read(replay.load, GAME, match_id)
        assert stored is not None
        position = Position(stored.match, stored.steps, cast(State, stored.state))
        # One that gave way to a new match needs no GAMEOVER, which could be taken for that one's.
        if stored.steps[-1].departure is Departure.RESIGNED:
            return [m.message(position.summary())]
        return position.early_end(seat)


def _held(connection: Connection, me: Identity) -> list[Replay]:
    found = history.search(
        connection, game="thud", status=Status.HELD, owners=[me.owner], limit=_MOST_LISTED
    )
    return list(filter(None, (replay.load(connection, GAME, match.id) for match in found)))


def _advice(wait: float | None) -> str:
    if wait is None:
        return "It waits for you: CHALLENGE continues it."
    return f"You can claim it in {ceil(wait / 3600)} h." if wait else "You can claim it now."
