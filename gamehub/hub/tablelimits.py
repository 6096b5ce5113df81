"""What one player may do to others by way of tables: invite them, come and go, guess passwords."""

from collections.abc import Iterable
from hmac import compare_digest
from math import ceil

from twisted.internet.interfaces import IReactorTime

from gamehub.config import Limits
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.hub.events import Closure
from gamehub.hub.players import Player
from gamehub.hub.rates import Attempts, PlayerAllowances
from gamehub.hub.table import OpenTable, Table

_MINUTE = 60
# One guesser must not lock out the others at its address, nor start afresh under a new name.
_GUESSERS_AT_AN_ADDRESS = 3


class TableLimits:
    """Rate limits that all lobbies share. Only invitations and visits that start no match count."""

    def __init__(self, clock: IReactorTime, limits: Limits) -> None:
        self._clock = clock
        self._invitations = PlayerAllowances(limits.invitations / _MINUTE, limits.invitations)
        self._visits = PlayerAllowances(1, 2 * limits.tables_per_player)
        self._own_guesses = Attempts(limits.wrong_passwords, _MINUTE)
        self._shared_guesses = Attempts(limits.wrong_passwords * _GUESSERS_AT_AN_ADDRESS, _MINUTE)

    def check_invitation(self, host: Player, party: Iterable[Player]) -> None:
        wait = self._invitations.wait(host, self._clock.seconds())
        if wait and _people(party, but=host):
            why = f"Too many of your invitations have come to nothing; wait {ceil(wait)} s."
            raise Refused(Reason.RATE_LIMITED, why)

    def count_invitation(self, table: Table, why: Closure, by: Player | None) -> None:
        """Count a table of reserved seats that is closing unplayed, if that is its host's doing."""
        host = table.host
        guests = _people(table.party, but=host)
        # Two who have challenged each other are both served by one match.
        met = any(guests <= set(room.seats) for room in host.rooms)
        if guests and (why is Closure.DECLINED or (by is host and not met)):
            self.count_unplayed(host)

    def count_unplayed(self, host: Player) -> None:
        self._invitations.spend(host, self._clock.seconds())

    def check_visit(self, player: Player) -> None:
        if self._visits.wait(player, self._clock.seconds()):
            raise Refused(Reason.RATE_LIMITED, "You have got up from too many tables; slow down.")

    def count_visit(self, player: Player) -> None:
        """Count getting up from a table."""
        if not player.is_bot:
            self._visits.take(player, self._clock.seconds())

    def check_password(self, player: Player, table: OpenTable, password: bytes | None) -> None:
        now = self._clock.seconds()
        own = table.id, player.identity.owner
        shared = table.id, origin(player.address) or player.address
        # A private table's key cannot be guessed, so nobody need be locked out for trying.
        counted = table.password is not None and table.key is None
        if counted and not (
            self._own_guesses.take(own, now) and self._shared_guesses.take(shared, now)
        ):
            raise Refused(Reason.RATE_LIMITED, "Too many wrong passwords; wait a minute.")
        if (password is None) != (table.password is None) or not compare_digest(
            password or b"", table.password or b""
        ):
            raise Refused(Reason.BAD_PASSWORD, "That is not the table's password.")
        if counted:
            self._own_guesses.refund(own)
            self._shared_guesses.refund(shared)


def _people(party: Iterable[Player], but: Player) -> set[Player]:
    return {each for each in party if each is not but and each.present and not each.is_bot}
