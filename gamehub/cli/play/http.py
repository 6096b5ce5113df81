"""The client that plays any game over a hub's HTTP interface."""

from contextlib import suppress
from http import HTTPStatus
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import deferLater

from gamehub.edge.api import Api, Declined
from gamehub.edge.client import Choose, Client, ClientError, Ending, Match, Observer, Plan
from gamehub.edge.httpclient import NoAnswer, Site
from gamehub.foundation.names import name_key
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, IGame, IllegalMove, Malformed, Move

_WAIT = 20
_PULSE = 5
"""Seconds between requests while it thinks. A player who stops asking has left."""

_ENDINGS = {"timeout": Ending.TIME, "resigned": Ending.RESIGNATION, "left": Ending.FORFEIT}

_Count = Annotated[int, Meta(ge=0)]


class _Challenge(Struct):
    sender: str = field(name="from")
    clock: str = "none"


class _Result(Struct):
    ranks: list[int]
    scores: tuple[int, ...]
    reason: str = ""


class _Situation(Struct):
    status: Literal["idle", "waiting", "playing", "finished"]
    name: str
    players: list[str]
    match: int | None
    seat: _Count | None
    ply: _Count | None
    state: Any
    clock: list[float] | None
    time_control: str | None
    result: _Result | None
    challenges: list[_Challenge]
    options: dict[str, Any] | None = None


class _Departure(Struct):
    seat: int
    reason: str


class _History(Struct):
    moves: list[Any]
    movers: list[_Count]
    departures: tuple[_Departure, ...] = ()


class HttpClient(Client):
    """The hub keeps all the state, so after any failure this asks again and plays on."""

    has_challenges = True

    def __init__(
        self,
        game: IGame,
        site: Site,
        plan: Plan,
        choose: Choose,
        observer: Observer,
        *,
        with_moves: bool,
        sociable: bool = True,
    ) -> None:
        """``with_moves`` costs a request a turn. One that is ``sociable`` accepts challenges."""
        self.game = game
        super().__init__(site.reactor, plan, choose, observer)
        self._api = Api(site, plan.token, observer.note)
        self._path = f"/api/play/{game.name}"
        self._with_moves = with_moves
        self._sociable = sociable and plan.against is None
        self._id: int | None = None
        self._ply = 0
        self._seconds: float | None = None
        self._seeking = False
        self._chosen: list[Move] | None = None
        """Empty while it thinks. A move of None resigns."""
        self._pulse: Deferred[None] | None = None

    def fault_in_name(self, name: str) -> str | None:
        return None if name.strip() else "a name is not blank"

    def same(self, name: str, other: str) -> bool:
        return name_key(name) == name_key(other)

    def time_left(self) -> float | None:
        return None if self._seconds is None else max(0, self._seconds - self.time_thought)

    def hang_up(self) -> None:
        """`attend` takes its leave by itself."""

    def seek(self) -> None:
        """`attend` does, whenever there is no match."""

    def send_move(self, move: Move) -> None:
        if self._chosen is not None:
            self._chosen.append(move)
        if self._pulse is not None:
            self._pulse.cancel()

    def resign(self) -> None:
        self.send_move(None)

    async def attend(self, endpoint: object) -> None:
        try:
            await self.wait(Deferred.fromCoroutine(self._play()))
        except Exception as error:
            self.stop(error)
        await self._take_leave()
        self._api.close()

    async def _take_leave(self) -> None:
        if self.match is not None and isinstance(self.error, KeyboardInterrupt):
            self.observer.note(f"Match {self._id} goes on if you come back at once.")
        elif self.match is not None or self._seeking:
            only = "" if self.match is None else f"?match={self._id}"
            with suppress(NoAnswer):
                await self._api.send("DELETE", self._path + only)

    async def _play(self) -> None:
        now = await self._poll()
        self.name = now.name
        self.announce()
        while not self.stopped:
            if self.match is not None and (now.match != self._id or now.status == "idle"):
                self.abort()
            elif now.status == "playing":
                now = await self._take_part(now)
            elif now.status == "finished" and (self.match or self._is_new_match(now)):
                await self._conclude(now)
            elif now.status == "waiting" and (self._seeking or now.match is not None):
                now = await self._await_opponent(now)
            else:
                now = await self._seek(now)

    async def _poll(self, wait: float = 0) -> _Situation:
        return await self._api.ask(_Situation, "GET", self._path, wait=wait)

    # Finding a match

    def _is_new_match(self, now: _Situation) -> bool:
        return self._seeking and now.match != self._id

    async def _seek(self, now: _Situation) -> _Situation:
        self._id = now.match
        body: dict[str, JSON] = {} if self.plan.clock is None else {"clock": str(self.plan.clock)}
        if self.plan.against is not None:
            body["against"] = self.plan.against
            if self._seeking:
                await self._pause(f"{self.plan.against} does not accept the challenge")
        elif self._seeking:
            await self._pause("the server cannot start a match")
        told = ""
        while True:
            try:
                self._seeking = True
                return await self._api.ask(_Situation, "POST", self._path, body)
            except Declined as refusal:
                self._seeking = False
                if refusal.status != HTTPStatus.CONFLICT:
                    raise
                if told != (told := str(refusal)):
                    self.observer.note(told)
                await self._pause(told)

    async def _pause(self, why: str) -> None:
        if (pause := self.challenges.next()) is None:
            raise ClientError(why)
        await deferLater(self.clock, pause)

    async def _await_opponent(self, now: _Situation) -> _Situation:
        if now.match is not None:
            self.forget()
            self._chosen = None
            self.observer.note(f"Match {now.match} is on hold until its players are back.")
            return await self._poll(_WAIT)
        for each in now.challenges if self._sociable else ():
            if self.plan.clock is None or self.plan.clock == TimeControl.parse(each.clock):
                with suppress(Declined):
                    body = {"against": each.sender}
                    return await self._api.ask(_Situation, "POST", self._path, body)
        return await self._poll(_WAIT)

    # Playing it

    async def _take_part(self, now: _Situation) -> _Situation:
        match = await self._catch_up(now)
        if match.state.turn != match.seat:
            return await self._poll(_WAIT)
        if self._chosen is None:
            self._seconds = now.clock[match.seat] / 1000 if now.clock else None
            self.time_control = TimeControl.parse(now.time_control or "none")
            self._chosen = []
            self.think(match.state)
        if not (self._chosen or self.stopped):
            self._pulse = deferLater(self.clock, _PULSE)
            with suppress(CancelledError):
                await self._pulse
        if self.stopped:
            return now
        if not self._chosen:
            return await self._poll()
        (move,), self._chosen = self._chosen, None
        if move is None:
            return await self._api.ask(_Situation, "DELETE", f"{self._path}?match={self._id}")
        return await self._send(move)

    async def _send(self, move: Move) -> _Situation:
        body = {"ply": self._ply, "move": self.game.encode_move(move)}
        # A person is to see its own move without waiting for the reply.
        wait = 0 if self._with_moves else _WAIT
        try:
            return await self._api.ask(
                _Situation, "POST", f"/api/matches/{self._id}/moves", body, wait
            )
        except Declined as refusal:
            if refusal.status != HTTPStatus.CONFLICT:
                raise
        await deferLater(self.clock, 0.1)
        return await self._poll()

    async def _catch_up(self, now: _Situation) -> Match:
        """Bring the match in hand up to the hub's, or begin it."""
        try:
            state, ply, seat = self.game.decode_state(now.state), now.ply or 0, now.seat or 0
        except (Malformed, LookupError, TypeError, ValueError):
            raise ClientError(f"the hub's {self.game.title} is not the one installed") from None
        match = self.match if ply >= self._ply else None
        known = self._ply if match else 0
        steps = await self._history(now, known, ply)
        if match is None:
            self._id, self._seeking, self._chosen = now.match, False, None
            self.begin(state, seat, now.players)
            assert self.match is not None
            match = self.match
            match.moves = [move for _, move in steps]
            match.movers, match.options = [mover for mover, _ in steps], now.options
        elif steps or state != match.state:
            self._chosen = None
            self.forget()
            for number, (mover, move) in enumerate(steps, known + 1):
                told = self._with_moves and number < ply
                self.advance(match, mover, move, _after(match.state, move) if told else state)
            match.state = state
        self._ply = ply
        return match

    async def _history(self, now: _Situation, start: int, end: int) -> list[tuple[int, Move]]:
        """Return the movers and moves of those plies, or placeholders where none are wanted."""
        if not self._with_moves or start == end:
            return [(0, None)] * (end - start)
        past = await self._api.ask(_History, "GET", f"/api/matches/{now.match}")
        moves = map(self.game.decode_move, past.moves[start:end])
        return list(zip(past.movers[start:end], moves, strict=True))

    async def _conclude(self, now: _Situation) -> None:
        match, result = await self._catch_up(now), now.result
        if result is not None:
            first = [seat for seat, rank in enumerate(result.ranks) if rank == 0]
            shared = match.seat in first and len(first) > 1
            scores = result.scores if match.state.outcome else None
            ending = _ENDINGS.get(result.reason)
            if ending in (None, Ending.FORFEIT):
                # Rules that go on without a player know only that it left, and not why.
                ending = await self._departure(*range(len(match.names))) or ending
            self.finish(None if shared else first[0], scores, ending)
        elif ending := await self._departure(match.seat):
            self.finish((match.seat + 1) % len(match.names), ending=ending)
        else:
            self.abort()

    async def _departure(self, *seats: int) -> Ending | None:
        """Return how the first of ``seats`` to leave the match left it, if any did."""
        with suppress(Declined):
            past = await self._api.ask(_History, "GET", f"/api/matches/{self._id}")
            for each in past.departures:
                if each.seat in seats:
                    return _ENDINGS.get(each.reason)
        return None


def _after(state: Any, move: Move) -> Any:
    """Somebody may have left between two moves, and then the later one does not fit."""
    try:
        return state.play(move)
    except IllegalMove:
        return state
