"""What the server says on a page's socket. This is private between it and ``static``."""

import msgspec
from autobahn.websocket.protocol import PreparedMessage

from gamehub.hub.events import Said, once_per_event
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import JSON
from gamehub.names import Identity, printable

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
    return {
        "id": table.id,
        "game": table.game.name,
        "options": dict(table.options),
        "title": printable(table.title or table.queue)[:_LONGEST_TITLE],
        "locked": table.password is not None,
        "seats": [each and player(each) for each in table.seats],
    }


def room(room: Room) -> JSON:
    return {
        "id": room.id,
        "game": room.game.name,
        "players": [person(identity) for identity in room.match.players],
    }


@once_per_event
def said(event: Said) -> bytes:
    sender, text = person(event.sender.identity), printable(event.text)
    return frame("said", scope=event.scope.name.lower(), sender=sender, text=text)
