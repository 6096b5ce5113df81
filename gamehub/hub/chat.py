"""Chat, which is relayed and never stored. It reaches only those who have `Ability.CHAT`."""

from collections.abc import Iterable

from twisted.internet.interfaces import IReactorTime

from gamehub.config import Limits
from gamehub.errors import Reason, Refused
from gamehub.hub.events import Listener, Said, Scope, tell
from gamehub.hub.players import Ability, Player
from gamehub.hub.rates import Bucket
from gamehub.hub.room import Room
from gamehub.hub.roster import Roster


class Chat:
    """A sender gets no echo, except as a watcher or observer; its protocol may make one."""

    def __init__(
        self, clock: IReactorTime, roster: Roster, limits: Limits, observers: set[Listener]
    ) -> None:
        self._clock = clock
        self._roster = roster
        self._limits = limits
        self._observers = observers

    def to_lobby(self, sender: Player, text: str) -> None:
        self._send(Said(sender, text, Scope.LOBBY), self._roster, self._observers)

    def to_room(self, sender: Player, text: str, room: Room) -> None:
        """Reach a room's watchers, and those of its players who have not moved on to another."""
        players = [each for each in room.players if room in each.rooms or not each.busy]
        self._send(Said(sender, text, Scope.ROOM, room), players, room.watchers)

    def to_group(self, sender: Player, text: str, players: Iterable[Player]) -> None:
        """Reach some players who are together but not in a live room."""
        self._send(Said(sender, text, Scope.ROOM), players, ())

    def whisper(self, sender: Player, text: str, recipient: Player | None) -> None:
        if recipient is None or Ability.CHAT not in recipient.abilities:
            raise Refused(Reason.UNREACHABLE, "That player cannot be reached.")
        self._send(Said(sender, text, Scope.PRIVATE), (), [recipient.listener])

    def _send(self, said: Said, players: Iterable[Player], others: Iterable[Listener]) -> None:
        sender, now = said.sender, self._clock.seconds()
        if sender.chat_allowance is None:
            sender.chat_allowance = Bucket(self._limits.chat_rate, self._limits.chat_burst, now)
        if not sender.chat_allowance.take(now):
            raise Refused(Reason.RATE_LIMITED, "You are chatting too fast.")
        hearers = [p.listener for p in players if p is not sender and Ability.CHAT in p.abilities]
        # One listener may be both a player's and a watcher.
        tell(dict.fromkeys([*hearers, *others]), said)
