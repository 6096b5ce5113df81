"""One match of Thud, as a player follows it.

GameServ confirms neither a move nor the acceptance of an offer, and an offer may cross a move.
So the player assumes the best, and fetches the replay whenever it could be wrong.
"""

from collections.abc import Callable
from dataclasses import replace

from gamehub.edge.client import Client, ClientError, Ending, Match
from gamehub.games.thud import notation as notation
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.rules import ACCEPT, DECLINE, OFFER, Move, State
from gamehub.interfaces import IllegalMove, Malformed

_ANSWER_TIME = 5
_RETRY_DELAY = 2
_MOST_ATTEMPTS = 6

_WORDS = {OFFER: m.Resign, ACCEPT: m.AcceptResign, DECLINE: m.RejectResign}

News = (
    m.OpponentMove | m.MoveRejected | m.Resigning | m.AcceptedResign | m.RejectedResign | m.GameOver
)


def shown(nick: str) -> str:
    return nick.replace("^", " ")


class FollowedMatch:
    def __init__(
        self, client: Client, say: Callable[[m.Command], None], pairing: m.Pairing
    ) -> None:
        self.id = pairing.id
        self.opponent = pairing.opponent
        self.running = True
        self._client = client
        self._say = say
        self._side = pairing.side
        self._match: Match | None = None
        self._before_move: State | None = None
        self._owed_end = False
        """Whether a move has ended the half, and GAMEOVER has yet to say so."""

        self._unexplained = False
        """Whether GAMEOVER has come though no move ended the half."""

        self._slices: dict[int, m.Data] | None = None
        """Not None while a replay is awaited."""

        self._delayed: list[News] = []
        self._attempts = 0

    @property
    def unsettled(self) -> bool:
        """Whether it is being played, or a replay may yet show that it has ended."""
        return self.running or self._slices is not None

    def start(self) -> None:
        self._adopt(State.new())
        # The line that tells the clock is right behind this one.
        self._client.timer.set(0, self._proceed)

    def end_early(self, winner: str | None, ending: Ending | None = None) -> None:
        """A player has lost by going, or else the server has broken the match off."""
        client, match = self._client, self._client.match
        if match is None and not self.unsettled:
            return
        self.suspend()
        if match is None:
            client.seek()
        elif winner is None:
            client.abort()
        else:
            lost = client.same(winner, self.opponent)
            client.finish(1 - match.seat if lost else match.seat, ending=ending)

    def resume(self) -> None:
        """Wait for the replay that follows ACCEPTEDCONTINUE."""
        self._client.match = None
        self._await_replay()

    def suspend(self) -> None:
        self.running = False
        self._slices, self._delayed = None, []
        self._client.forget()

    def verify(self) -> None:
        """Compare the position with GameServ's, and then go on."""
        self._await_replay()
        self._say(m.RequestReplay(self.id, "DATA"))

    def send(self, move: Move | str) -> None:
        assert self._match is not None
        state: State = self._match.state
        if isinstance(move, str):
            self._say(_WORDS[move](self.id))
        else:
            self._say(m.Move(self.id, "D" if state.side == "D" else "T", *Move(*move)))
            self._before_move = state
        self._play(self._match, self._match.seat, move)
        if move == ACCEPT:
            self.verify()
        else:
            self._proceed()

    def hear(self, news: News) -> None:
        if self._slices is not None:
            self._delayed.append(news)
        elif self.running and self._match is not None:
            self._apply(self._match, news)
            self._proceed()

    def _apply(self, match: Match, news: News) -> None:
        state: State = match.state
        other = 1 - match.seat
        match news:
            case m.OpponentMove(x1=x1, y1=y1, x2=x2, y2=y2):
                # A move refuses our offer, and shows that the opponent's own is no more.
                match.state = replace(state, offered_by=None)
                if _is_legal(match.state, other, move := Move(x1, y1, x2, y2)):
                    self._play(match, other, move)
                else:
                    self.verify()
            case m.Resigning():
                match.state = replace(state, offered_by=None)
                if state.outcome is None:
                    self._client.advance(match, other, OFFER, match.state.interject(other, OFFER))
            case m.AcceptedResign() | m.RejectedResign() if state.offered_by == match.seat:
                self._play(match, other, ACCEPT if isinstance(news, m.AcceptedResign) else DECLINE)
            case m.GameOver() if self._owed_end:
                self._owed_end = False
            case m.GameOver() | m.AcceptedResign():
                if state.outcome is None:
                    match.state = replace(state, offered_by=other).play(ACCEPT)
                    self._unexplained = isinstance(news, m.GameOver)
                self.verify()
            case m.MoveRejected(reason=reason):
                self._client.count_refusal(reason)
                match.state, self._owed_end = self._before_move or state, False
                self._await_replay()
                self._client.timer.set(_RETRY_DELAY, self.verify)

    def _play(self, match: Match, seat: int, move: Move | str) -> None:
        self._client.advance(match, seat, move)
        effect = match.state.effect if isinstance(move, tuple) else None
        self._owed_end = effect is not None and effect.ended_half

    def _proceed(self) -> None:
        if self._slices is not None:
            return
        if self._owed_end:
            self._client.timer.set(_ANSWER_TIME, self.verify)
        elif self._match is not None and (outcome := self._match.state.outcome) is not None:
            self.running = False
            self._client.finish(outcome.winner)
        elif self.running:
            self._client.prompt()
        else:
            self._client.seek()

    # The replay

    def _await_replay(self) -> None:
        self._client.forget()
        self._slices, self._owed_end = {}, False
        self._client.timer.set(_ANSWER_TIME, self._do_without)

    def hear_slice(self, data: m.Data) -> None:
        if self._slices is None or data.content != "REPLAY":
            return
        self._slices[data.slice] = data
        self._client.timer.set(_ANSWER_TIME, self._do_without)
        if len(self._slices) >= data.slices:
            try:
                state = notation.restore(m.unpack(self._slices.values()))
            except (m.Unreadable, Malformed, IllegalMove):
                self._do_without()
            else:
                self._adopt(state)
                if self._unexplained and state.outcome is not None:
                    # Perhaps the opponent gave up in a browser. The scores need not say who won.
                    self.suspend()
                    self._client.abort()
                else:
                    self._catch_up()

    def _do_without(self) -> None:
        self._attempts += 1
        if self._match is not None or not self.running:
            self._catch_up()
        elif self._attempts < _MOST_ATTEMPTS:
            self.verify()
        else:
            self._client.stop(ClientError(f"GameServ sends no usable replay of match {self.id}"))

    def _adopt(self, state: State) -> None:
        if self._match is not None and state.outcome is not None:
            self._match.state = state
        elif self._match is None or self._match.state != state:
            seat = state.sides.index(self._side) if self._match is None else self._match.seat
            names = [shown(self._client.name), shown(self.opponent)]
            self._client.begin(state, seat, names[::-1] if seat else names)
            self._match = self._client.match

    def _catch_up(self) -> None:
        """Act on what came meanwhile. A move that the replay had is illegal now, and skipped."""
        self._client.timer.cancel()
        delayed, self._delayed, self._slices, self._unexplained = self._delayed, [], None, False
        if (match := self._match) is not None:
            for news in delayed:
                if self._slices is not None:
                    self._delayed.append(news)
                elif _is_stale(match, news):
                    match.state = replace(match.state, offered_by=None)
                elif isinstance(news, m.GameOver) and not self._owed_end:
                    self.verify()
                else:
                    self._apply(match, news)
        self._proceed()


def _is_stale(match: Match, news: News) -> bool:
    if not isinstance(news, m.OpponentMove):
        return False
    move = Move(news.x1, news.y1, news.x2, news.y2)
    return not _is_legal(replace(match.state, offered_by=None), 1 - match.seat, move)


def _is_legal(state: State, seat: int, move: Move) -> bool:
    try:
        state.play(move)
    except IllegalMove:
        return False
    return state.turn == seat
