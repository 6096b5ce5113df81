"""What the server says on a page's socket. This is private between it and ``static``."""

import msgspec
from autobahn.websocket.protocol import PreparedMessage

from gamehub.foundation.names import Identity, Kind, printable
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Invitation, OpenTable, Table
from gamehub.interfaces import JSON
from gamehub.store.day_tables import DayTable
from gamehub.store.records import Standing, timestamp

_LONGEST_TITLE = 80


def frame(type: str, **fields: JSON) -> bytes:
    """Return a message as its bytes on the wire, which any number of sockets can be sent."""
    payload = msgspec.json.encode({"type": type, **fields})
    prepared = PreparedMessage(payload, isBinary=False, applyMask=False, doNotCompress=True)
    return bytes(prepared.payloadHybi)


def person(identity: Identity) -> JSON:
    return {"name": printable(identity.name), "kind": identity.kind.value}


def player(player: Player) -> JSON:
    return person(player.identity) | {
        "id": player.id,
        "busy": player.busy,
        "chats": Ability.CHAT in player.abilities,
        "challengeable": Ability.CHALLENGE in player.abilities,
    }


def table(table: Table) -> JSON:
    """Describe a table. A private one is only for those who have its key, for that is in it."""
    host_seat: int | None = 0
    title, key, locked = table.queue, None, False
    if isinstance(table, OpenTable):
        title, key, host_seat = table.title or title, table.key, table.host_seat
        locked = table.password is not None and key is None
    elif isinstance(table, Invitation):
        host_seat = table.reserved.index(table.host)
    return {
        "id": table.id,
        "game": table.spec.game.name,
        "options": dict(table.options),
        "title": printable(title)[:_LONGEST_TITLE],
        "locked": locked,
        "key": key,
        "seats": [each and player(each) for each in table.seats],
        "host": printable(table.host.name),
        "hostSeat": host_seat,
        "away": table.host not in table.seats,
        "clock": str(table.terms.clock),
        "rated": table.terms.rated and not any(_plays_unrated(each) for each in table.party),
        "tournament": table.purpose and table.purpose.id,
    }


def day_table(table: DayTable) -> JSON:
    """Describe it as `table` does. Nobody is ever away from it, for nobody need be there."""
    seated = [person(each) for each in table.seated]
    return {
        "id": table.id,
        "game": table.game,
        "options": dict(table.options),
        "key": table.key,
        "seats": seated + [None] * (table.size - len(seated)),
        "host": table.host.name,
        "hostSeat": table.host_seat,
        "guest": table.guest and table.guest.name,
        "clock": str(table.clock),
        "rated": table.rated,
        "expires": timestamp(table.expires),
    }


def _plays_unrated(player: Player) -> bool:
    return player.identity.kind is Kind.GUEST


def room(room: Room) -> JSON:
    return {
        "id": room.id,
        "game": room.game.name,
        "players": [person(identity) for identity in room.match.players],
    }


def rating(standing: Standing | None) -> JSON:
    return standing and {"rating": standing.rating, "provisional": standing.provisional}
