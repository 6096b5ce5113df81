"""Where a command is checked, and handed to the part of GameServ that obeys it."""

from typing import Any, NamedTuple

from msgspec.structs import asdict
from twisted.logger import Logger

from gamehub.errors import Reason, Refused
from gamehub.games.thud import ACCEPT, DECLINE, OFFER
from gamehub.hub.events import Ended, Event, Invited, Moved, Said, Started, TableClosed
from gamehub.hub.service import Hub
from gamehub.protocols.thud import challenges, chat, manual, matches
from gamehub.protocols.thud import messages as m
from gamehub.protocols.thud.caller import Caller
from gamehub.protocols.thud.link import Link
from gamehub.protocols.thud.logins import Logins
from gamehub.protocols.thud.reports import Reports
from gamehub.threads import Threads

_log = Logger()
_BEFORE_LOGIN = (m.GuestMe, m.Identify, m.Register, m.Help)
_WORDS = {m.Resign: OFFER, m.AcceptResign: ACCEPT, m.RejectResign: DECLINE}


class Call(NamedTuple):
    """A private message, with how its sender stood when it came."""

    link: Link
    nick: str
    host: str
    on_channel: bool
    text: str


class Desk:
    """It outlasts any one link."""

    def __init__(self, hub: Hub, capacity: int) -> None:
        self._hub = hub
        self._lobby = hub.lobbies["thud"]
        self._builders: Threads = hub.getServiceNamed("builders")
        self.logins = Logins(hub, capacity, self._notify)
        self._challenges = challenges.Challenges(self._lobby, self.logins)
        self._reports = Reports(hub, self._builders)

    async def answer(self, caller: Caller, call: Call) -> None:
        command: m.Command | m.Unreadable
        shape: type[m.Phrase] | None
        try:
            command = m.parse_command(call.text)
            shape, fields = type(command), asdict(command)
        except m.Unreadable as error:
            command, shape, fields = error, error.shape, dict(error.fields)
        if not call.on_channel and shape is not m.GuestMe:
            caller.say(m.NotOnChannel(call.link.settings.channel))
        elif caller.player is None and shape not in _BEFORE_LOGIN:
            caller.say(m.NotLoggedIn())
        else:
            try:
                if isinstance(command, m.Unreadable):
                    raise command
                if shape in _BEFORE_LOGIN:
                    await self._admit(caller, call, command)
                else:
                    await self._obey(caller, command)
            except Refused as refusal:
                self._hub.refusals[refusal.reason] += 1
                caller.say(*_refusal(refusal, shape, fields, call.nick))
            except Exception:
                # Silence would tell a player that its move was accepted.
                _log.failure("while obeying {nick}", nick=call.nick)
                failed = Refused(Reason.UNAVAILABLE, "The server has failed.")
                caller.say(*_refusal(failed, shape, fields, call.nick))
        await caller.answered()

    async def _admit(self, caller: Caller, call: Call, command: m.Command) -> None:
        match command:
            case m.GuestMe():
                await self.logins.offer_guest_name(caller, call.link)
            case m.Identify(password):
                await self.logins.identify(caller, call.nick, call.host, password)
            case m.Register(password):
                await self.logins.register(caller, call.nick, call.host, password)
            case m.Help(topic):
                caller.say(*map(m.message, manual.explain(topic, self._lobby)))

    async def _obey(self, caller: Caller, command: m.Command) -> None:
        match command:
            case m.Move():
                await matches.move(caller, command)
            case m.Resign() | m.AcceptResign() | m.RejectResign():
                await matches.say_word(caller, command.id, _WORDS[type(command)])
            case m.Postpone(match_id):
                await matches.postpone(caller, match_id)
            case m.Challenge():
                await self._challenges.challenge(caller, command)
            case m.AcceptChallenge():
                await self._challenges.accept(caller, command)
            case m.AcceptContinue():
                await self._challenges.accept_continue(caller, command)
            case m.RejectChallenge() | m.RejectContinue():
                self._challenges.reject(caller, command)
            case m.RequestUpdate() | m.RequestReplay():
                await self._reports.data(caller, command)
            case m.RequestGameInfo(match_id):
                await self._reports.game_info(caller, match_id)
            case m.RequestPlayerInfo(name):
                await self._reports.player_info(caller, name)
            case m.Board(match_id):
                await self._reports.board(caller, match_id)

    def _notify(self, caller: Caller, event: Event) -> None:
        match event:
            case Moved():
                matches.tell_moved(caller, event)
            case Started():
                matches.tell_started(caller, event, self._builders)
            case Ended():
                matches.tell_ended(caller, event)
            case Invited(table):
                challenges.tell_invited(caller, table)
            case TableClosed():
                challenges.tell_closed(caller, event)
            case Said():
                chat.tell_said(caller, event)


def _refusal(
    refusal: Refused, shape: type[m.Phrase] | None, fields: dict[str, Any], nick: str
) -> list[m.Reply]:
    """Each command has its own way of being refused, if enough of it could be read."""
    why = m.message(str(refusal))
    if shape is m.Move and "id" in fields:
        return [m.MoveRejected(fields["id"], why.text)]
    if shape is m.Resign and refusal.reason is Reason.NOT_PLAYING:
        return [m.HoldGame(fields["id"])]
    if shape is m.Identify:
        return [m.BadName(m.Text(nick)), why]
    if "opponent" in fields:
        return [why, m.CancelChallenge(fields["opponent"][:64])]
    return [why]
