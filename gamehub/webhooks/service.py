"""The ``[webhooks]`` section and its service."""

from twisted.application.service import MultiService

from gamehub.config import Positive, Section
from gamehub.edge.trust import trust_root
from gamehub.errors import SetupError
from gamehub.hub.events import Ended, Event
from gamehub.hub.service import Hub
from gamehub.webhooks.receiver import Receiver
from gamehub.webhooks.sender import Sender


class Settings(Section, frozen=True):
    urls: tuple[str, ...] = ()
    secret: str = ""
    timeout: Positive = 10
    ca_file: str = ""


class Webhooks(MultiService):
    """A `Sender` for each URL, woken whenever a match ends."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        super().__init__()
        if settings.urls and not settings.secret:
            raise SetupError("webhooks.secret is needed to sign what is sent to webhooks.urls")
        trust = trust_root(settings.ca_file, "webhooks.ca_file")
        for number, url in enumerate(dict.fromkeys(settings.urls), 1):
            name = f"webhook {number}"
            receiver = _receiver(hub, name, url, settings, trust)
            Sender(hub.reactor, hub.store, receiver, name).setServiceParent(self)
        hub.rooms.webhooks = [sender.receiver.target for sender in self]
        for lobby in hub.lobbies if settings.urls else ():
            lobby.observers.add(self._observe)

    def _observe(self, event: Event) -> None:
        if isinstance(event, Ended) and event.room.match.result is not None:
            for sender in self:
                sender.nudge()


def _receiver(hub: Hub, name: str, url: str, settings: Settings, trust: object) -> Receiver:
    try:
        return Receiver(hub.reactor, url, settings.secret, settings.timeout, trust)
    except ValueError:
        raise SetupError(f"webhooks.urls: {name} is not an http:// or https:// URL") from None


make_service = Webhooks
