"""The client's side of Thud: staying connected, and getting into matches, new or held."""

import re
from dataclasses import replace

from twisted.internet.interfaces import IReactorTime, IStreamClientEndpoint
from twisted.internet.task import deferLater

from gamehub.edge.client import Choose, Client, ClientError, Ending, Observer, Plan, Unreachable
from gamehub.foundation.names import fold, printable
from gamehub.foundation.timing import Backoff
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.client.link import PlayerLink
from gamehub.games.thud.protocol.client.match import FollowedMatch, News, shown
from gamehub.games.thud.rules import GAME, Move
from gamehub.irc import line as ircline

CHANNEL = "#Thudgame"
RETURN_TIME = 600
"""Seconds to keep trying for a lost server, or for the opponent in a held match."""

_ANSWER_TIME = 15
_ENDINGS = {"has run out of time": Ending.TIME, "has given up": Ending.RESIGNATION}


class ThudClient(Client):
    """Plays one match at a time. Other challenges wait their turn."""

    game = GAME
    port = 6667
    section = "ircd"
    has_challenges = True
    has_accounts = True

    def __init__(
        self, clock: IReactorTime, plan: Plan, choose: Choose, observer: Observer | None = None
    ) -> None:
        super().__init__(clock, plan, choose, observer)
        self._channel = plan.channel or CHANNEL
        if not (ircline.is_channel(self._channel) and self._channel.isascii()):
            raise ClientError(f"{self._channel!r} is not a channel such as {CHANNEL}")
        if plan.password is not None and printable(plan.password) != plan.password:
            raise ClientError("a password has only printable characters")
        self._wish = "default" if plan.clock is None else str(plan.clock)
        self._link: PlayerLink | None = None
        self._known = False
        """Whether it has ever logged in."""

        self._reconnections = Backoff(self.clock, RETURN_TIME)
        self._followed: FollowedMatch | None = None
        self._target = plan.against
        """Whom to challenge: the planned opponent, or the one that a lost login left waiting."""

        self._challengers: dict[str, m.Pairing] = {}
        self._accepted: str | None = None

    def fault_in_name(self, name: str) -> str | None:
        if ircline.is_reserved(name):
            return 'names with "serv" in them are reserved'
        if not ircline.is_nick(name):
            return f"a name is {ircline.NICK_RULE}"
        return None

    def same(self, name: str, other: str) -> bool:
        return fold(name) == fold(other)

    # The connection

    async def attend(self, endpoint: IStreamClientEndpoint) -> None:
        while True:
            try:
                why = await self._visit(endpoint)
            except Unreachable as error:
                if not self._known:
                    raise
                why = str(error)
            if self.stopped:
                return
            if not self._known or (pause := self._reconnections.next()) is None:
                raise ClientError(why)
            self.note("The connection is lost. Reconnecting.")
            await self.wait(deferLater(self.clock, pause))

    async def _visit(self, endpoint: IStreamClientEndpoint) -> str:
        plan = self.plan
        passwords = {fold(plan.name): plan.password} if plan.name and plan.password else {}
        guest = plan.name is None and not (self._known or plan.token)
        link = PlayerLink(self.clock, self, self.name, self._channel, passwords, guest, plan.token)
        await self.connect(endpoint, link)
        self._link = link
        try:
            return await link.closed
        finally:
            self._link, self._channel = None, link.settings.channel

    def hang_up(self) -> None:
        if self._link is not None:
            if (followed := self._followed) is not None and followed.running:
                self._say(m.Postpone(followed.id))
                again = f"To continue it, challenge {followed.opponent} as {self.name}."
                self.note(f"Match {followed.id} is on hold. {again}")
            self._link.quit()

    def _say(self, command: m.Command) -> None:
        if self._link is not None:
            self._link.command(command)

    def note(self, text: str) -> None:
        self.observer.note(text)

    def logged_in(self, name: str) -> None:
        renamed, self.name = name != self.name, name
        if renamed or not self._known:
            self.announce()
        self._known, self._reconnections = True, Backoff(self.clock, RETURN_TIME)
        if self._followed is not None and self.match is not None:
            # It may have ended while we were away.
            self._target = self._followed.opponent
            self.challenges = Backoff(self.clock, RETURN_TIME)
            self._followed.verify()
        else:
            self.seek()

    def logged_out(self) -> None:
        self._challengers.clear()
        self._accepted = None
        if self._followed is not None:
            self._followed.suspend()
        if not self.stopped:
            self.forget()

    def receive(self, reply: m.Reply) -> None:
        if self.stopped:
            return
        if isinstance(reply, News | m.Data | m.HoldGame):
            self._follow(reply)
        else:
            self._arrange(reply)

    # Finding a match

    @property
    def _playing(self) -> bool:
        return self._followed is not None and self._followed.running

    def seek(self) -> None:
        self._accepted = None
        if self.match is None:
            self._target = self.plan.against
        if self._challengers:
            self._accept(self._challengers.pop(next(iter(self._challengers))))
        elif self._target is not None:
            self._say(m.Challenge(self._target, "?", clock=self._wish))

    def _arrange(self, reply: m.Reply) -> None:
        match reply:
            case m.Message(text):
                self.note(f"GameServ: {text}")
                self._read(text)
            case m.ChallengeFrom() | m.ContinueFrom():
                self._consider(reply)
            case m.Play() | m.AcceptedContinue():
                self._sit_down(reply)
            case m.CancelChallenge(opponent):
                self._cancel(opponent)
            case m.RejectedChallenge(opponent) | m.RejectedContinue(opponent):
                if not self._playing and self.same(opponent, self.plan.against or ""):
                    self.fail(f"{shown(opponent)} has declined the challenge")

    def _read(self, text: str) -> None:
        """The protocol has no line for a clock or an early end, so a hub says them in words."""
        followed = self._followed
        if followed is None:
            return
        if text.startswith(f"Match {followed.id} is played "):
            self.hear_clock(text)
            left = re.search(rf"[:,] {re.escape(self.name)} ([0-9]+\.[0-9]) s", text)
            if left and self.time_control and not self.time_control.per_move:
                self.time_control = replace(self.time_control, base=max(float(left[1]), 0.1))
                self._times.clear()
        elif text == f"The server has broken match {followed.id} off.":
            followed.end_early(None)
        elif verdict := re.fullmatch(rf"Match {followed.id} is over: (.*), so (\S+) wins\.", text):
            told = (ending for words, ending in _ENDINGS.items() if verdict[1].endswith(words))
            followed.end_early(verdict[2], next(told, Ending.FORFEIT))

    def _consider(self, challenge: m.Pairing) -> None:
        key, followed = fold(challenge.opponent), self._followed
        if not self.welcomes(challenge.opponent):
            refusal = m.RejectContinue if type(challenge) is m.ContinueFrom else m.RejectChallenge
            self._say(refusal(challenge.opponent, challenge.id))
        elif followed is not None and followed.id == challenge.id and self._accepted is None:
            self._accept(challenge)
        elif (followed is not None and followed.unsettled) or self._accepted not in (None, key):
            self._challengers[key] = challenge
        else:
            self._accept(challenge)

    def _accept(self, challenge: m.Pairing) -> None:
        opponent, board = challenge.opponent, challenge.board
        if self._followed is not None:
            self._followed.suspend()
        self._accepted = fold(opponent)
        self.timer.set(_ANSWER_TIME, self.seek)
        if isinstance(challenge, m.ContinueFrom):
            self._say(m.AcceptContinue(challenge.id, opponent, board))
        else:
            side: m.Side = "T" if challenge.side == "D" else "D"
            self._say(m.AcceptChallenge(challenge.id, opponent, side, board))

    def _cancel(self, opponent: str) -> None:
        self._challengers.pop(fold(opponent), None)
        if self._followed is not None and self._followed.unsettled:
            return
        if not self.same(opponent, self._target or ""):
            if self._accepted == fold(opponent):
                self.timer.cancel()
                self.seek()
        elif (pause := self.challenges.next()) is not None:
            self._accepted = None
            self.timer.set(pause, self.seek)
        elif self.plan.against is None:
            self._target = self._accepted = None
        elif self.match is None:
            self.fail(f"{shown(opponent)} is not there, or cannot be challenged")
        else:
            self.fail(f"{shown(opponent)} has not come back; the match stays on hold")

    def _sit_down(self, pairing: m.Pairing) -> None:
        self._challengers.pop(fold(pairing.opponent), None)
        if self._playing and self._followed and self._followed.id != pairing.id:
            self._say(m.Postpone(pairing.id))
            return
        self._accepted, self._target = None, self.plan.against
        # GameServ will say if there is a clock. It is the challenger who chooses.
        self.time_control = None
        self._followed = FollowedMatch(self, self._say, pairing)
        if isinstance(pairing, m.Play):
            self._followed.start()
        else:
            self.note(f"Continuing match {pairing.id} with {shown(pairing.opponent)}.")
            self._followed.resume()

    # Playing it

    def send_move(self, move: Move | str) -> None:
        assert self._followed is not None
        self._followed.send(move)

    def _follow(self, reply: News | m.Data | m.HoldGame) -> None:
        followed = self._followed if self._followed and self._followed.id == reply.id else None
        if isinstance(reply, m.Resigning) and not (followed and followed.running):
            self._say(m.Postpone(reply.id))
        elif followed is None:
            return
        elif isinstance(reply, m.Data):
            followed.hear_slice(reply)
        elif not isinstance(reply, m.HoldGame):
            followed.hear(reply)
        elif followed.running:
            self._hold(followed)

    def _hold(self, followed: FollowedMatch) -> None:
        followed.suspend()
        self.challenges = Backoff(self.clock, RETURN_TIME)
        if self.match is not None and self.match.state.outcome is not None:
            # The opponent may have left just after the end.
            followed.verify()
        else:
            self.note(f"Match {followed.id} is on hold until {shown(followed.opponent)} is back.")
            self.seek()
