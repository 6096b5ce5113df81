"""What the server says on a page's socket. This is private between it and ``static``."""

import msgspec
from autobahn.websocket.protocol import PreparedMessage

from gamehub.foundation.names import Identity, Kind, printable
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import JSON
from gamehub.store.records import Standing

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
    """A private table's has its key, and is only for those who have that."""
    return {
        "id": table.id,
        "game": table.game.name,
        "options": dict(table.options),
        "title": printable(table.title or table.queue)[:_LONGEST_TITLE],
        "locked": table.password is not None and table.key is None,
        "key": table.key,
        "seats": [each and player(each) for each in table.seats],
        "host": printable(table.host.name),
        "hostSeat": table.reserved.index(table.host) if table.reserved else table.host_seat,
        "away": table.host not in table.seats,
        "clock": str(table.terms.clock),
        "rated": table.terms.rated and not any(_plays_unrated(each) for each in table.party),
        "tournament": table.tournament,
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
