"""Which mail is to be sent next, the pauses that keep it from being a flood, and its links."""

from collections.abc import Collection
from hashlib import sha256
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.timecontrol import DAY
from gamehub.store import mail
from gamehub.store.dialects import upsert
from gamehub.store.mail import Recipient, Topic
from gamehub.store.schema import mail_links, mail_owed, mail_pauses

HOUR = 3600
LINK_LIFE = {Topic.RESET: HOUR, Topic.CONFIRM: 2 * DAY, Topic.INVITE: 7 * DAY}
MOST_ATTEMPTS = 80
"""With pauses that double up to an hour, that is about three days."""

# Anybody can ask for a link to be sent to any address, so those pauses grow.
_LINK_PAUSES = 60, 900, HOUR, 6 * HOUR
_QUIET_SPELL = DAY
_NEXT = select(mail_owed.c.account_id, mail_owed.c.kind).where(mail_owed.c.due <= bindparam("now"))
_NEXT = _NEXT.order_by(mail_owed.c.due).limit(1)


class Owed(NamedTuple):
    """All that one account is owed on one topic, which is one mail."""

    account_id: int
    topic: Topic
    subjects: Collection[int]
    attempts: int
    to: Recipient | None
    paused_until: float


def next_due(connection: Connection, now: float) -> Owed | None:
    if (first := connection.execute(_NEXT, {"now": now}).first()) is None:
        return None
    rows = connection.execute(select(mail_owed).filter_by(**first._asdict())).all()
    to, topic = mail.recipient(connection, first.account_id), Topic(first.kind)
    return Owed(
        first.account_id,
        topic,
        [row.subject for row in rows],
        max(row.attempts for row in rows),
        to,
        _pause(connection, _key(to, topic), topic)[0] if to else 0,
    )


def _key(to: Recipient, topic: Topic) -> str:
    """News goes only to an address that asked for it, which two accounts may share."""
    return to.identity.owner if topic.is_news else to.mailbox


def _pause(connection: Connection, recipient: str, topic: Topic) -> tuple[float, int]:
    query = select(mail_pauses.c.until, mail_pauses.c.sent)
    until, sent = connection.execute(
        query.filter_by(recipient=recipient, kind=topic.value)
    ).first() or (0, 0)
    return until, sent


def pause(connection: Connection, recipient: str, topic: Topic, until: float, sent: int) -> None:
    row = {"recipient": recipient, "kind": topic.value, "until": until, "sent": sent}
    connection.execute(upsert(connection, mail_pauses), row)


def _rows_of(owed: Owed) -> Any:
    rows = mail_owed.c
    same = (rows.account_id == owed.account_id) & (rows.kind == owed.topic.value)
    return same & rows.subject.in_(owed.subjects)


def drop(connection: Connection, owed: Owed) -> None:
    connection.execute(mail_owed.delete().where(_rows_of(owed)))


def put_off(connection: Connection, owed: Owed, due: float, attempts: int) -> None:
    connection.execute(mail_owed.update().where(_rows_of(owed)).values(due=due, attempts=attempts))


def retry_all(connection: Connection) -> None:
    connection.execute(mail_owed.update().where(mail_owed.c.attempts > 0).values(due=0))


def note_sent(connection: Connection, owed: Owed, to: Recipient, now: float) -> None:
    drop(connection, owed)
    connection.execute(mail_pauses.delete().where(mail_pauses.c.until < now - _QUIET_SPELL))
    key = _key(to, owed.topic)
    sent = _pause(connection, key, owed.topic)[1]
    seconds = HOUR if owed.topic.is_news else _LINK_PAUSES[min(sent, len(_LINK_PAUSES) - 1)]
    pause(connection, key, owed.topic, now + seconds, sent + 1)


def add_link(connection: Connection, to: Recipient, topic: Topic, token: str, now: float) -> None:
    """It replaces the account's earlier link of that topic."""
    if mail.recipient(connection, to.identity.account_id) != to:
        raise Refused(Reason.UNAVAILABLE, "The account's address or password has just changed.")
    own = {"account_id": to.identity.account_id, "kind": topic.value}
    connection.execute(mail_links.delete().filter_by(**own))
    link = {"digest": _digest(token), "password_hash": to.password_hash}
    connection.execute(mail_links.insert(), own | link | {"expires": now + LINK_LIFE[topic]})


def find_link(
    connection: Connection, token: str, topics: Collection[Topic], now: float
) -> Recipient:
    """Return whom a link was sent to, or raise `Refused`."""
    query = select(mail_links).where(mail_links.c.kind.in_([topic.value for topic in topics]))
    link = connection.execute(query.filter_by(digest=_digest(token))).first()
    to = link and link.expires > now and mail.recipient(connection, link.account_id)
    if not (link and to and to.password_hash == link.password_hash):
        raise _dead_link()
    return to


def use_link(
    connection: Connection, token: str, topics: Collection[Topic], now: float
) -> Recipient:
    """Do as `find_link`, but only once."""
    to = find_link(connection, token, topics, now)
    if not connection.execute(mail_links.delete().filter_by(digest=_digest(token))).rowcount:
        raise _dead_link()
    # The mailbox's owner has asked for this one, and may ask again at once.
    connection.execute(mail_pauses.delete().filter_by(recipient=to.mailbox))
    return to


def _dead_link() -> Refused:
    return Refused(
        Reason.FORBIDDEN, "That link has been used, replaced by a newer one, or is too old."
    )


def _digest(token: str) -> bytes:
    return sha256(token.encode(errors="replace")).digest()
