"""What happened to a pairing, in words."""

from twisted.logger import Logger

from gamehub.store.tournament_records import Event, Happening, Pairing, Tournament

ROUTINE = Happening.READY, Happening.STARTED

_log = Logger()


def describe(event: Event, name: str | None) -> str:
    """``name`` is that of the event's player."""
    match event.kind:
        case Happening.READY:
            return f"{name} was ready."
        case Happening.STARTED:
            return f"Match {event.match} began."
        case Happening.REFUSED:
            return f"The hub refused a move of {name}, {event.detail}"
        case Happening.TIMEOUT:
            return f"{name} ran out of time."
        case Happening.CUT_OFF if event.match:
            return f"{name} left match {event.match}, or lost its connection."
        case Happening.CUT_OFF:
            return f"{name} was cut off by the hub, and did not come back."
        case Happening.RESTART:
            broken = f", which broke match {event.match} off" if event.match else ""
            return f"The hub restarted or had a fault{broken}."
        case Happening.FORFEIT:
            return f"{name} forfeited, being {event.detail or 'absent for the whole wait'}."
    return event.detail


def log(tournament: Tournament, before: Pairing, after: Pairing) -> None:
    """Log what has happened to a pairing, unless it is routine."""
    new = [each for each in after.events if each not in before.events]
    if any(each.kind not in ROUTINE for each in new):
        for event in new:
            name = None if event.player is None else tournament.entrants[event.player].name
            text, where = describe(event, name), f"{tournament.id}, pairing {after.number}"
            _log.info("tournament {where}: {text}", where=where, text=text)
