"""The bans, mutes, blocks and lapsed logins in force, in memory so that asking costs nothing."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, name_key
from gamehub.foundation.timing import wall_time
from gamehub.hub.admission import parse_address
from gamehub.store.blocks import Blocked
from gamehub.store.sanctions import Penalty, Sanction, network_of

# A login that was read before it lapsed may be used a little after, but not this long after.
_LAPSES_KEPT_FOR = 600


class _Running(NamedTuple):
    sanction: Sanction
    ends: float
    """By the steady clock."""


class Restrictions:
    def __init__(self, clock: IReactorTime, accounts_required: bool) -> None:
        self._accounts_required = accounts_required
        self.stored_blocks: dict[str, Blocked] = {}
        self.passing_blocks: dict[str, Blocked] = {}
        """Those of guests and unverified names, which the name's next user must not get."""
        self._clock = clock
        self._ends: dict[Sanction, float] = {}
        self._names: dict[Penalty, dict[str, _Running]] = {kind: {} for kind in Penalty}
        self._networks: dict[tuple[int, int], dict[int, _Running]] = {}
        """By the IP version and the number of host bits, and then by the other bits."""
        self._lapsed: dict[str, tuple[str, float]] = {}

    def set_sanctions(self, sanctions: Iterable[Sanction]) -> None:
        offset = self._clock.seconds() - wall_time(self._clock)
        self._ends = {
            each: self._ends.get(each, inf if each.until is None else each.until + offset)
            for each in sanctions
        }
        self._names, self._networks = {kind: {} for kind in Penalty}, {}
        for sanction, ends in self._ends.items():
            running = _Running(sanction, ends)
            if network := network_of(sanction.target):
                bits = network.max_prefixlen - network.prefixlen
                same_size = self._networks.setdefault((network.version, bits), {})
                same_size[int(network.network_address) >> bits] = running
            else:
                self._names[sanction.kind][name_key(sanction.target)] = running

    def lapse(self, subject: str, text: str) -> None:
        """Refuse an identity's owner, or a login's credential, with ``text``."""
        now = self._clock.seconds()
        while self._lapsed and self._lapsed[oldest := next(iter(self._lapsed))][1] < now:
            del self._lapsed[oldest]
        self._lapsed[subject] = text, now + _LAPSES_KEPT_FOR

    def check(
        self,
        identity: Identity | None = None,
        address: str | None = None,
        credential: str | None = None,
    ) -> None:
        """Refuse somebody who is banned, or whose login is no more."""
        if ban := (identity and self.on_name(Penalty.BAN, identity.name)) or self._on(address):
            raise Refused(Reason.BANNED, ban.sentence)
        for subject in (identity.owner if identity else None, credential):
            if subject in self._lapsed:
                raise Refused(Reason.LOGGED_OUT, self._lapsed[subject][0])

    def check_may_play(self, identity: Identity) -> None:
        if self._accounts_required and not identity.verified:
            message = "Only accounts may play here. Log in, or give your token as your name."
            raise Refused(Reason.FORBIDDEN, message)

    def on_name(self, kind: Penalty, name: str) -> Sanction | None:
        names = self._names[kind]
        return self._unless_over(names.get(name_key(name))) if names else None

    def _on(self, address: str | None) -> Sanction | None:
        if self._networks and (ip := parse_address(address)):
            for (version, bits), bans in self._networks.items():
                if version == ip.version and (ban := self._unless_over(bans.get(int(ip) >> bits))):
                    return ban
        return None

    def _unless_over(self, running: _Running | None) -> Sanction | None:
        return running.sanction if running and running.ends > self._clock.seconds() else None

    def blocked_by(self, identity: Identity) -> Blocked:
        owner = identity.owner
        return self.stored_blocks.get(owner) or self.passing_blocks.get(owner) or {}

    def blocks(self, listener: Identity, name: str) -> bool:
        blocked = self.blocked_by(listener)
        return bool(blocked) and name_key(name) in blocked
