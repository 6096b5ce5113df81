"""The hub's figures, for Prometheus and for ``gamehub status``."""

from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Histogram, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from gamehub.foundation.errors import Reason
from gamehub.foundation.timing import Timer
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON

_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
_LAG_INTERVAL = 0.5
_BY_GAME = {
    "players": "Players in the lobby, house bots aside.",
    "tables": "Tables that wait for players.",
    "rooms": "Matches being played.",
}


def census(hub: Hub) -> list[JSON]:
    """Count what each game has now."""
    return [
        {
            "name": lobby.game.name,
            "title": lobby.game.title,
            "players": lobby.players.listing(len),
            "tables": sum(1 for _ in lobby.tables),
            "rooms": len(hub.rooms.of(lobby.game.name)),
        }
        for lobby in sorted(hub.lobbies, key=lambda lobby: lobby.game.name)
    ]


class Metrics(Collector):
    """`render` reads live state, so it belongs to the reactor's thread."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._timer = Timer(hub.reactor)
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)
        self._commits = self._histogram("commit", "Time that a group of writes took to commit.")
        self._lag = self._histogram("reactor_lag", "How late a twice-a-second timer fired.")

    def _histogram(self, name: str, meaning: str) -> Histogram:
        name = f"gamehub_{name}_seconds"
        return Histogram(name, meaning, buckets=_BUCKETS, registry=self._registry)

    def start(self) -> None:
        self._hub.store.commit_observers.append(self._commits.observe)
        self._set_timer()

    def stop(self) -> None:
        self._timer.cancel()

    def _set_timer(self) -> None:
        clock = self._hub.reactor
        self._timer.set(_LAG_INTERVAL, self._tick, clock.seconds() + _LAG_INTERVAL)

    def _tick(self, due: float) -> None:
        self._lag.observe(max(0.0, self._hub.reactor.seconds() - due))
        self._set_timer()

    def render(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        hub = self._hub
        yield GaugeMetricFamily(
            "gamehub_connections", "Open connections.", hub.admission.connections
        )
        games = census(hub)
        for key, meaning in _BY_GAME.items():
            gauge = GaugeMetricFamily(f"gamehub_{key}", meaning, labels=["game"])
            for game in games:
                gauge.add_metric([game["name"]], game[key])
            yield gauge
        yield CounterMetricFamily("gamehub_moves", "Moves stored.", hub.rooms.recorder.moves)
        refusals = CounterMetricFamily("gamehub_refusals", "Refusals sent.", labels=["reason"])
        for reason in Reason:
            refusals.add_metric([reason.name.lower()], hub.refusals[reason])
        yield refusals
