"""The link in every mail by which its reader stops such mail. It needs no login."""

import hmac
from secrets import token_bytes

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.timecontrol import DAY
from gamehub.store import mail, outbox, singletons
from gamehub.store.mail import Consent, Recipient, Topic

_NO_CONFIRMATIONS_FOR = 30 * DAY


def token(connection: Connection, to: Recipient, topic: Topic) -> str:
    what = "news" if topic.is_news else "all"
    return _signed(connection, f"{what}.{to.identity.account_id}.{to.mailbox}")


def stop(connection: Connection, token: str, now: float) -> None:
    """News stops for the account. Any other mail's link also takes the address from it."""
    claim = token.rpartition(".")[0]
    if not (token.isascii() and hmac.compare_digest(token, _signed(connection, claim))):
        raise Refused(Reason.FORBIDDEN, "That link is not whole. Copy all of it from the mail.")
    what, account_id, mailbox = claim.split(".")
    to = mail.recipient(connection, int(account_id))
    to = to if to and to.mailbox == mailbox else None
    if what == "all":
        outbox.pause(connection, mailbox, Topic.CONFIRM, now + _NO_CONFIRMATIONS_FOR, 0)
        if to:
            mail.forget(connection, to.identity)
    elif to and to.consent is Consent.NEWS:
        mail.set_consent(connection, to.identity, Consent.NO_NEWS)


def _signed(connection: Connection, claim: str) -> str:
    key = singletons.secret(connection, "mail", token_bytes())
    return f"{claim}.{hmac.new(key, claim.encode(), 'sha256').hexdigest()[:32]}"
