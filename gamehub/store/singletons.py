"""Values of which a database has one each: counters, and the server's own secrets."""

from sqlalchemy import Connection, select

from gamehub.store.dialects import upsert
from gamehub.store.schema import counters, secrets


def reserve(connection: Connection, counter: str, count: int) -> range:
    """Take the next ``count`` numbers, from 1 up, which nobody will be given again."""
    connection.execute(upsert(connection, counters, overwrite=False), {"name": counter, "value": 0})
    last = connection.execute(
        counters.update()
        .where(counters.c.name == counter)
        .values(value=counters.c.value + count)
        .returning(counters.c.value)
    ).scalar_one()
    return range(last - count + 1, last + 1)


def secret(connection: Connection, name: str, candidate: bytes) -> bytes:
    """Return the secret called ``name``, storing ``candidate`` if there is none yet."""
    row = {"name": name, "value": candidate}
    connection.execute(upsert(connection, secrets, overwrite=False), row)
    return bytes(
        connection.execute(select(secrets.c.value).where(secrets.c.name == name)).scalar_one()
    )
