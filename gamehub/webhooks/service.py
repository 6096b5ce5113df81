"""The ``[webhooks]`` section and its service."""

from collections.abc import Sequence

from sqlalchemy import Connection
from twisted.application.service import MultiService

from gamehub.config import Positive, Section
from gamehub.edge.trust import trust_root
from gamehub.foundation.errors import SetupError
from gamehub.hub.events import Ended, Event, Forfeited
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.store import history
from gamehub.webhooks.receiver import Receiver
from gamehub.webhooks.sender import Load, Sender


class Settings(Section, frozen=True):
    urls: tuple[str, ...] = ()
    tournament_urls: tuple[str, ...] = ()
    secret: str = ""
    timeout: Positive = 10
    ca_file: str = ""


class Webhooks(MultiService):
    """A `Sender` for each URL, woken whenever what it announces has ended."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        super().__init__()
        self._hub = hub
        self._settings = settings
        self._trust = trust_root(settings.ca_file, "webhooks.ca_file")
        self._for_matches = self._add("urls", "webhook", "match", _match)
        hub.rooms.recorder.webhooks = _targets(self._for_matches)
        for lobby in hub.lobbies if settings.urls else ():
            lobby.observers.add(self._observe)
        hub.days.observers.append(lambda news: self._nudge() if news.ended else None)
        self._for_tournaments = self._add(
            "tournament_urls", "tournament webhook", "tournament", self._tournament
        )

    def startService(self) -> None:
        # The tournaments' component may have been made after this one.
        if tournaments := self._hub.tournaments:
            tournaments.webhooks = _targets(self._for_tournaments)
            tournaments.end_observers += [sender.nudge for sender in self._for_tournaments]
        super().startService()

    def _tournament(self, connection: Connection, id: int) -> JSON:
        return self._hub.tournaments and self._hub.tournaments.describe(connection, id)

    def _add(self, key: str, title: str, event: str, load: Load) -> list[Sender]:
        hub, settings, senders = self._hub, self._settings, []
        for number, url in enumerate(dict.fromkeys(getattr(settings, key)), 1):
            if not settings.secret:
                raise SetupError(
                    f"webhooks.secret is needed to sign what is sent to webhooks.{key}"
                )
            name = f"{title} {number}"
            try:
                receiver = Receiver(
                    hub.reactor, url, settings.secret, settings.timeout, self._trust, event
                )
            except ValueError:
                why = f"{name} is not an http:// or https:// URL"
                raise SetupError(f"webhooks.{key}: {why}") from None
            senders.append(Sender(hub.reactor, hub.store, receiver, name, load))
            senders[-1].setServiceParent(self)
        return senders

    def _observe(self, event: Event) -> None:
        if isinstance(event, Forfeited) or (isinstance(event, Ended) and event.room.match.result):
            self._nudge()

    def _nudge(self) -> None:
        for sender in self._for_matches:
            sender.nudge()


def _targets(senders: Sequence[Sender]) -> list[str]:
    return [sender.receiver.target for sender in senders]


def _match(connection: Connection, match_id: int) -> JSON:
    found = history.load(connection, match_id)
    return found and found[0].to_json(found[1])


make_service = Webhooks
