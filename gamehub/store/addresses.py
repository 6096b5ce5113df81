"""The addresses from which accounts have lately used the pages, so that a ban can spare them."""

from collections.abc import Collection

from sqlalchemy import Connection, select

from gamehub.foundation.names import Identity
from gamehub.store.dialects import upsert
from gamehub.store.schema import addresses

_KEPT_FOR_EACH = 5


def note(connection: Connection, account: Identity, address: str, now: float) -> None:
    row = {"account_id": account.account_id, "address": address, "seen": now}
    connection.execute(upsert(connection, addresses), row)
    own = addresses.c.account_id == account.account_id
    newest = select(addresses.c.address).where(own).order_by(addresses.c.seen.desc())
    older = addresses.c.address.not_in(newest.limit(_KEPT_FOR_EACH).correlate(None))
    connection.execute(addresses.delete().where(own, older, addresses.c.address != address))


def of(connection: Connection, people: Collection[Identity]) -> list[tuple[Identity, str]]:
    accounts = {each.account_id: each for each in people if each.account_id is not None}
    rows = connection.execute(select(addresses).where(addresses.c.account_id.in_(accounts)))
    return [(accounts[row.account_id], row.address) for row in rows]


def forget(connection: Connection, account: Identity) -> None:
    connection.execute(addresses.delete().where(addresses.c.account_id == account.account_id))
