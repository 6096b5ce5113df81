"""Where a command is checked, and handed to the part of GameServ that obeys it."""

from typing import Any, NamedTuple

from msgspec.structs import asdict
from twisted.logger import Logger

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import scrub
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv import challenges, chat, manual, matches
from gamehub.games.thud.protocol.gameserv.claims import Claims
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.gameserv.reports import Reports
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import ACCEPT, DECLINE, OFFER
from gamehub.hub.events import Ended, Event, Invited, Moved, Said, Started, TableClosed
from gamehub.hub.service import Hub

_log = Logger()
_BEFORE_LOGIN = (m.GuestMe, m.Identify, m.Register, m.Help)
_WORDS = {m.Resign: OFFER, m.AcceptResign: ACCEPT, m.RejectResign: DECLINE}


class Request(NamedTuple):
    """A private message, with its sender's nick and place at the time that it came."""

    nick: str
    host: str
    on_channel: bool
    text: str


class Dispatcher:
    """One dispatcher serves each link in turn, so its state survives a reconnection."""

    def __init__(self, hub: Hub, capacity: int) -> None:
        self._hub = hub
        self._lobby = hub.lobbies["thud"]
        self.logins = Logins(hub, capacity, self._notify)
        self._challenges = challenges.Challenges(self._lobby, self.logins)
        self._reports = Reports(hub, self.logins)
        self._claims = Claims(hub, self.logins)
        self._lobby.observers.add(self._claims.observe)

    async def answer(self, user: User, call: Request) -> None:
        command: m.Command | m.Unreadable
        shape: type[m.Phrase] | None
        try:
            command = m.parse_command(call.text)
            shape, fields = type(command), asdict(command)
        except m.Unreadable as error:
            command, shape, fields = error, error.shape, dict(error.fields)
        if not call.on_channel and shape is not m.GuestMe:
            user.say(m.NotOnChannel(user.link.settings.channel))
        elif user.player is None and shape not in _BEFORE_LOGIN:
            user.say(m.NotLoggedIn())
            if call.nick not in user.link.advised:
                user.link.advised.add(call.nick)
                user.advise(manual.HOW_TO_LOG_IN)
        else:
            try:
                if isinstance(command, m.Unreadable):
                    raise command
                if shape in _BEFORE_LOGIN:
                    await self._admit(user, call, command)
                else:
                    await self._obey(user, command)
            except Refused as refusal:
                self._hub.refusals[refusal.reason] += 1
                self._refuse(user, _refusal(refusal, shape, fields, call.nick), fields)
            except Exception:
                # Silence would tell a player that its move was accepted.
                _log.failure("while obeying {nick}", nick=scrub(call.nick))
                failed = Refused(Reason.UNAVAILABLE, "The server has failed.")
                self._refuse(user, _refusal(failed, shape, fields, call.nick), fields)
        await user.answered()

    def _refuse(self, user: User, replies: list[m.Reply], fields: dict[str, Any]) -> None:
        user.say(*replies)
        if "opponent" in fields:
            self._challenges.cancel(user, fields["opponent"], fields.get("id"))

    async def _admit(self, user: User, call: Request, command: m.Command) -> None:
        match command:
            case m.GuestMe():
                await self.logins.offer_guest_name(user)
            case m.Identify(password):
                await self.logins.identify(user, call.nick, call.host, password)
            case m.Register(password):
                await self.logins.register(user, call.nick, call.host, password)
            case m.Help(topic):
                user.say(*map(m.message, manual.explain(topic, self._lobby)))

    async def _obey(self, user: User, command: m.Command) -> None:
        match command:
            case m.Move():
                await matches.move(user, command)
            case m.Resign() | m.AcceptResign() | m.RejectResign():
                await matches.say_word(user, command.id, _WORDS[type(command)])
            case m.Postpone(match_id):
                await matches.postpone(user, match_id)
            case m.Challenge():
                await self._challenges.challenge(user, command)
            case m.AcceptChallenge():
                await self._challenges.accept(user, command)
            case m.AcceptContinue():
                await self._challenges.accept_continue(user, command)
            case m.RejectChallenge() | m.RejectContinue():
                self._challenges.reject(user, command)
            case m.Claim(match_id):
                await self._claims.claim(user, match_id)
            case m.Ready():
                await self._challenges.get_ready(user)
            case m.Block() | m.Unblock():
                await chat.block(self._hub.moderation, user, command)
            case _:
                await self._report(user, command)

    async def _report(self, user: User, command: m.Command) -> None:
        match command:
            case m.RequestUpdate() | m.RequestReplay():
                await self._reports.data(user, command)
            case m.RequestGameInfo(match_id):
                await self._reports.game_info(user, match_id)
            case m.RequestPlayerInfo(name):
                await self._reports.player_info(user, name)
            case m.Board(match_id):
                await self._reports.board(user, match_id)
            case m.Players():
                self._reports.players(user)

    def _notify(self, user: User, event: Event) -> None:
        match event:
            case Moved():
                matches.tell_moved(user, event)
            case Started():
                matches.tell_started(user, event, self._hub.builders)
            case Ended():
                matches.tell_ended(user, event)
            case Invited(table):
                challenges.tell_invited(user, table)
            case TableClosed():
                challenges.tell_closed(user, event)
            case Said():
                chat.tell_said(user, event)


def _refusal(
    refusal: Refused, shape: type[m.Phrase] | None, fields: dict[str, Any], nick: str
) -> list[m.Reply]:
    """Each command has its own way of being refused, if enough of it could be read."""
    why = m.message(str(refusal))
    if shape is m.Move and "id" in fields:
        return [m.MoveRejected(fields["id"], why.text)]
    if shape is m.Resign and refusal.reason is Reason.NOT_PLAYING:
        return [m.HoldGame(fields["id"])]
    if shape is m.Resign and refusal.rule == "offers":
        return [why, m.RejectedResign(fields["id"])]
    if shape is m.Identify:
        return [m.BadName(m.Text(scrub(nick))), why]
    if "opponent" in fields:
        return [why, m.CancelChallenge(scrub(fields["opponent"])[:64])]
    return [why]
