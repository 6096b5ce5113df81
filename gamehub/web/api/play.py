"""The four requests by which a program plays any game."""

from contextlib import suppress
from typing import Any

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Login, printable
from gamehub.hub.lobby import Lobby
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.interfaces import Malformed
from gamehub.store import history
from gamehub.store.records import Match, Status, Step
from gamehub.store.service import StoreFailed
from gamehub.web.answers import make_router, not_found, send_json
from gamehub.web.api import seeking
from gamehub.web.api.days import DayRoutes
from gamehub.web.api.players import HttpPlayer, HttpPlayers
from gamehub.web.api.routes import MATCH_ID, find_game
from gamehub.web.api.shapes import Positive
from gamehub.web.api.situation import (
    LONGEST_WAIT,
    NO_MATCH,
    WAIT,
    Challenge,
    NextMove,
    Position,
    Situation,
    Wanted,
)
from gamehub.web.bearers import Bearers
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes

_SEND_WANTED = 'Send {}, or an object with any of "against", "options", "clock", "rated", "seat".'
_SEND_MOVE = 'Send {"ply": N, "move": MOVE}, with the "ply" and one of the "legal" that you got.'


def _operation(method: str, path: str, summary: str, *errors: int, **rest: Any) -> Operation:
    return Operation(method, path, summary, Situation, (404, 409, *errors), token=True, **rest)


class PlayRoutes(Routes):
    router = make_router()
    prefixes = ("/api/play", "/api/matches/*/moves")
    operations = (
        _operation("POST", "/api/play/{game}", "Look for a match.", 422, body=Wanted, query=WAIT),
        _operation("GET", "/api/play/{game}", "Wait for one's turn.", query=WAIT),
        _operation("POST", "/api/matches/{id}/moves", "Move.", 422, body=NextMove, query=WAIT),
        _operation(
            "DELETE", "/api/play/{game}", "Stop looking, or resign.", query={"match": Positive}
        ),
    )

    def __init__(self, hub: Hub, players: HttpPlayers, days: DayRoutes, bearers: Bearers) -> None:
        self._days = days
        self._bearers = bearers
        self._hub = hub
        self._players = players

    @router.route("/api/play/<game>", methods=["GET", "POST", "DELETE"])
    async def play(self, request: Request, game: str) -> bytes:
        login = await self._bearers.authorize(request)
        lobby = self._hub.lobbies[find_game(self._hub, game).name]
        wait, match_id = request.seconds("wait", LONGEST_WAIT), request.number("match", least=1)
        wanted = request.json(Wanted, _SEND_WANTED) if request.method == b"POST" else None
        by_day = None
        if wanted is not None:
            by_day = await self._days.look_for(request, lobby, login.identity, wanted)
        elif request.method == b"DELETE" and match_id and match_id not in self._hub.rooms:
            by_day = await self._days.stop(request, login.identity, lobby.game.name, match_id)
        if by_day is not None:
            return send_json(request, by_day)
        me = self._enter(request, lobby, login)
        try:
            if wanted is not None:
                await me.look_for(wanted)
            elif request.method == b"DELETE" and not (await me.stop(match_id) or match_id):
                await self._days.stop_looking(request, lobby, login.identity)
            return await self._answer(request, me, wait)
        finally:
            me.depart(request.connection)

    @router.route(f"/api/matches/{MATCH_ID}/moves", methods=["POST"])
    async def move(self, request: Request, match_id: int) -> bytes:
        login = await self._bearers.authorize(request)
        form, wait = request.json(NextMove, _SEND_MOVE), request.seconds("wait", LONGEST_WAIT)
        match, _ = await self._match(request, match_id)
        if login.identity not in match.players:
            message = f"You have no seat in that match. GET /api/play/{match.game} gives yours."
            raise Refused(Reason.FORBIDDEN, message)
        if match.clock.by_day:
            try:
                return send_json(
                    request, await self._days.move(request, login.identity, match, form)
                )
            except Refused as refusal:
                raise _with_advice(refusal, "/api/turns") from None
        me = self._enter(request, self._hub.lobbies[find_game(self._hub, match.game).name], login)
        try:
            await self._move(request, me, match_id, form)
            return await self._answer(request, me, wait)
        finally:
            me.depart(request.connection)

    def _enter(self, request: Request, lobby: Lobby, login: Login) -> HttpPlayer:
        me = self._players.of(lobby, login, request.connection.address)
        if not me.allowance.take(self._hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "Too many requests. Ask with ?wait=60 instead.")
        me.arrive(request.connection)
        return me

    async def _match(self, request: Request, match_id: int) -> tuple[Match, list[Step]]:
        if room := self._hub.rooms.get(match_id):
            return room.match, room.steps
        if found := await request.browse(history.load, match_id):
            return found
        raise not_found("match", 'GET /api/play/GAME gives yours as "match".')

    async def _move(self, request: Request, me: HttpPlayer, match_id: int, form: NextMove) -> None:
        game = me.lobby.game
        source = f"/api/play/{game.name}"
        try:
            move = game.decode_move(form.move)
        except Malformed as error:
            refusal = Refused(Reason.ILLEGAL_MOVE, str(error))
            if (room := me.room) and room.id == match_id:
                room.note_refusal(me.player, refusal, form.move)
            raise _with_advice(refusal, source) from None
        await me.catch_up()
        if (room := me.room) and room.id == match_id:
            try:
                await room.play(me.player, move, form.ply)
            except Refused as refusal:
                raise _with_advice(refusal, source) from None
            return
        match, steps = await self._match(request, match_id)
        moves = [step for step in steps if step.departure is None]
        if form.ply < len(moves):
            made = moves[form.ply]
            mine = match.players[made.seat] == me.player.identity
            if mine and game.decode_move(made.move) == move:
                return
        elif me.stage != "finished" and me.latest and me.latest.match.id == match_id:
            message = "The match is held until all its players are back. Send that move again."
            raise Refused(Reason.UNAVAILABLE, message)
        where = "running without you" if match.status is Status.PLAYING else match.status.value
        message = f"The match is {where}, at ply {len(moves)}."
        raise _with_advice(Refused(Reason.NOT_PLAYING, message), source)

    async def _answer(self, request: Request, me: HttpPlayer, wait: float) -> bytes:
        connection, clock = request.connection, self._hub.reactor
        deadline, invitations = clock.seconds() + wait, me.invitations
        await me.catch_up()
        while not (me.has_news or connection.hung_up or me.invitations != invitations):
            if (left := deadline - clock.seconds()) <= 0:
                break
            await connection.wait(left)
            await me.catch_up()
        situation = await self._situation(me)
        # A client that is looking for a live match may accept whatever challenge it finds.
        if situation.status in ("idle", "finished"):
            with suppress(StoreFailed):
                situation.challenges += await self._days.challenges(me.lobby, me.player.identity)
        # The account's allowance stands in for the connection's, and progress is free.
        connection.charged = False
        if me.told != (told := (situation.match, situation.ply)):
            me.told = told
            me.allowance.spend(clock.seconds(), -1)
        return send_json(request, situation)

    async def _situation(self, me: HttpPlayer) -> Situation:
        invited = [_challenge(table) for table in seeking.challenges(me.player)]
        situation = Situation(me.stage, me.player.name, challenges=invited, **NO_MATCH)
        if (latest := me.latest) is None:
            me.position = None
            return situation
        match, state = latest.match, latest.state
        if me.position is None or me.position.state is not state:
            barred = me.room.barred_moves() if me.room else ()
            me.position = Position(me.lobby.game, state, barred)
        situation.match, situation.state = match.id, me.position.encoded
        situation.seat = match.players.index(me.player.identity)
        situation.players = [printable(each.name) for each in match.players]
        situation.options, situation.time_control = dict(match.options), str(match.clock)
        situation.ply = latest.ply
        if match.result is not None:
            situation.result = match.to_json()["result"]
        if room := me.room:
            situation.turn = state.turn
            if state.turn == situation.seat:
                builders = self._hub.builders
                situation.legal, situation.truncated = await me.position.legal(builders)
            if times := room.times_left():
                situation.clock = [round(1000 * seconds) for seconds in times]
        return situation


def _challenge(table: Table) -> Challenge:
    terms = table.terms
    return Challenge(printable(table.host.name), dict(table.options), str(terms.clock), terms.rated)


def _with_advice(refusal: Refused, source: str) -> Refused:
    """``source`` is the path that gives the caller's situation."""
    if refusal.reason is Reason.ILLEGAL_MOVE:
        advice = 'Send one of "legal".'
    elif refusal.reason is Reason.UNAVAILABLE:
        advice = "Send that move again."
    else:
        advice = f"GET {source}?wait=60 gives your situation."
    return Refused(refusal.reason, f"{refusal} {advice}")
