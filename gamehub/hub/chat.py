"""Live chat, which is relayed and never stored. It reaches only those who have `Ability.CHAT`."""

from collections.abc import Iterable

from twisted.internet.interfaces import IReactorTime

from gamehub.config import Limits
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, scrub
from gamehub.hub.admission import origin
from gamehub.hub.events import Listener, Said, Scope, tell
from gamehub.hub.players import Ability, Player
from gamehub.hub.rates import Allowances, PlayerAllowances
from gamehub.hub.room import Room
from gamehub.hub.roster import Roster

_SECONDS_OF_BYTES_AT_ONCE = 16
_LONGEST_ENTRY_DELAY = 30


class Chat:
    """A sender gets no echo, except as a watcher or observer; its protocol may make one.

    A watcher or an observer stands for any number of people, and must apply their blocks itself.
    """

    def __init__(
        self, clock: IReactorTime, roster: Roster, limits: Limits, observers: set[Listener]
    ) -> None:
        self._clock = clock
        self._roster = roster
        self._observers = observers
        self._lines = PlayerAllowances(limits.chat_rate, limits.chat_burst)
        burst = limits.chat_bytes * _SECONDS_OF_BYTES_AT_ONCE
        self._bytes = PlayerAllowances(limits.chat_bytes, burst)
        self._renames = PlayerAllowances(limits.chat_rate, limits.chat_burst)
        self._entries_by_name = Allowances(5, 50)
        self._entries_by_origin = Allowances(20, limits.connections_per_address)

    def to_lobby(self, sender: Player, text: str) -> None:
        self._send(Said(sender, text, Scope.LOBBY), self._roster, self._observers)

    def to_room(self, sender: Player, text: str, room: Room) -> None:
        """Reach a room's watchers, and those of its players who have not moved on to another."""
        players = [each for each in room.players if room in each.rooms or not each.busy]
        self._send(Said(sender, text, Scope.ROOM, room), players, room.watchers)

    def to_group(self, sender: Player, text: str, players: Iterable[Player]) -> None:
        """Reach some players who are together but not in a live room."""
        self._send(Said(sender, text, Scope.ROOM), players, ())

    def to_listeners(
        self, sender: Player, text: str, listeners: Iterable[Listener], room: Room | None = None
    ) -> None:
        self._send(Said(sender, text, Scope.ROOM, room), (), listeners)

    def whisper(self, sender: Player, text: str, recipient: Player | None) -> None:
        if recipient is None or Ability.CHAT not in recipient.abilities:
            raise Refused(Reason.UNREACHABLE, "That player cannot be reached.")
        sender.check_may_address(recipient)
        self._send(Said(sender, text, Scope.PRIVATE), (), [recipient.listener])

    def charge(self, sender: Player, text: str) -> None:
        """Count text that will reach other people against the limits of chat, or refuse it."""
        sender.check_may_address()
        now = self._clock.seconds()
        if self._bytes.wait(sender, now) or not self._lines.take(sender, now):
            raise Refused(Reason.RATE_LIMITED, "You are chatting too fast.")
        # On credit, so that the longest line can be sent however low the limit is.
        self._bytes.spend(sender, now, len(text.encode(errors="replace")))

    def charge_rename(self, player: Player, identity: Identity) -> None:
        """Count a change of name of which others are told, or refuse it."""
        # A name can be a message too, and a new one would end the mute.
        if not identity.verified and identity != player.identity:
            player.check_may_address()
        if not self._renames.take(player, self._clock.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You are changing your name too often.")

    def entry_delay(self, identity: Identity | None, address: str | None) -> float:
        """Count an arrival of which everybody is told, and return how long it must wait."""
        now, counted = self._clock.seconds(), []
        if identity is not None and identity.kind is not Kind.GUEST:
            counted.append((self._entries_by_name, identity.owner))
        if source := origin(address):
            counted.append((self._entries_by_origin, source))
        # Else a flood of connections that hang up at once could run up a debt of hours.
        if any(each.wait(key, now) > _LONGEST_ENTRY_DELAY for each, key in counted):
            raise Refused(Reason.RATE_LIMITED, "You are coming and going too often.")
        return max((each.spend(key, now) for each, key in counted), default=0)

    def _send(self, said: Said, players: Iterable[Player], others: Iterable[Listener]) -> None:
        sender = said.sender
        self.charge(sender, said.text)
        said.text = scrub(said.text)
        hearers = [
            each.listener
            for each in players
            if each is not sender and Ability.CHAT in each.abilities and not each.blocks(sender)
        ]
        # One listener may be both a player's and a watcher.
        tell(dict.fromkeys([*hearers, *others]), said)
