"""Challenges by name, for the protocols that have them as an extension."""

from gamehub.edge.extensions import C, Extension
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.events import Closure, Event, Invited, TableClosed
from gamehub.hub.players import Ability, Player
from gamehub.hub.table import Table


class ChallengeExtension(Extension[C]):
    """A protocol defines `handle`, and the two things that a client may have to be told."""

    abilities = Ability.CHALLENGE

    def challenged_by(self, name: str) -> None:
        raise NotImplementedError

    def turned_down_by(self, name: str) -> None:
        raise NotImplementedError

    async def challenge(self, player: Player, name: str, denials: set[Reason]) -> None:
        """Challenge somebody, or raise `Refused`. ``denials`` count as being turned down."""
        self.lobby.tables.check_free(player)
        name = self.connection.name_from_client(name)
        try:
            if (opponent := self.lobby.players.named(name)) is None:
                raise Refused(Reason.UNREACHABLE, "Nobody of that name is here.")
            await self.lobby.invitations.challenge(player, opponent)
        except Refused as refusal:
            if refusal.reason not in denials:
                raise
            self.turned_down_by(self.connection.name_to_echo(name))

    async def answer(self, player: Player, name: str, *, accept: bool) -> Table | None:
        """Answer the challenge from ``name``. Return None if there is none."""
        invitations, host = self.lobby.invitations, self.lobby.players.named(name)
        table = invitations.between(host, player) if host else None
        if table and accept:
            await invitations.accept(player, table)
        elif table:
            invitations.decline(player, table)
        return table

    def notify(self, event: Event) -> None:
        player = self.connection.player
        match event:
            case Invited(table):
                self.challenged_by(table.host.name)
            # Only a challenger waits for an answer, and not to a challenge that it ended itself.
            case TableClosed(table, why, by) if table.host is player and by is not player:
                if why is not Closure.STARTED and not table.public:
                    (opponent,) = (each for each in table.party if each is not player)
                    self.turned_down_by(opponent.name)
