"""What each mail says."""

from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import default
from email.utils import formatdate, make_msgid
from textwrap import fill
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.hub.days import reminders
from gamehub.hub.service import Hub
from gamehub.store.mail import Consent, Recipient, Topic
from gamehub.store.outbox import Owed

# A link that was folded to fit a shorter line would break.
_POLICY = default.clone(max_line_length=998)
_MOST_LISTED = 20
_LINKS = {
    Topic.CONFIRM: (
        "Confirm your address for {name}",
        "The account {name} has given this address, to be told of its matches and to reset its "
        "password. If that was you, confirm it within two days:",
    ),
    Topic.RESET: (
        "A new password for {name}",
        "Somebody has asked for a new password for the account {name}. If that was you, choose one "
        "within an hour. If it was not, do nothing, and the password stays as it is.",
    ),
    Topic.INVITE: (
        "Your account {name}",
        "An account called {name} has been made for you from a class list. Choose its password "
        "within seven days. After that, ask for a new link on the login page.",
    ),
}
_SEVERAL = {
    Topic.TURN: "Your turn in {count} matches",
    Topic.DEADLINE: "Time is running out in {count} matches",
    Topic.CHALLENGE: "{count} challenges wait for you",
    Topic.RESULT: "{count} of your matches have ended",
}


class Letter(NamedTuple):
    subject: str
    body: str


def with_link(site: str, to: Recipient, topic: Topic, token: str) -> Letter:
    """The token is in the link's fragment, which no browser sends to a proxy or its log."""
    subject, text = (each.format(name=to.identity.name) for each in _LINKS[topic])
    return Letter(subject, f"{fill(text)}\n\n{site}/mail#{topic}={token}")


def news(connection: Connection, hub: Hub, owed: Owed, to: Recipient) -> Letter | None:
    """A query. Return None if there is nothing left to tell."""
    if to.consent is not Consent.NEWS:
        return None
    if owed.topic is Topic.RESULT:
        found = reminders.results(connection, hub, to.identity, owed.subjects)
    elif owed.topic is Topic.CHALLENGE:
        found = reminders.challenges_to(connection, hub, to.identity)
    else:
        found = reminders.turns_of(connection, hub, to.identity)
    if not (new := [each for each in found if each.id in owed.subjects]):
        return None
    found = new if owed.topic is Topic.DEADLINE else found
    subject = found[0].headline
    if len(found) > 1:
        subject = _SEVERAL[owed.topic].format(count=len(found))
    elif owed.topic is Topic.DEADLINE:
        subject = f"Time is running out: {subject[0].lower()}{subject[1:]}"
    parts = [f"{each.text}\n{each.url}" for each in found[:_MOST_LISTED]]
    if more := len(found) - len(parts):
        parts.append(f"And {more} more:\n{hub.site_url()}/")
    return Letter(subject, "\n\n".join([f"Hello {to.identity.name},", *parts]))


def encode(
    letter: Letter, sender: Address, to: Recipient, site: str, stop: str, now: float
) -> bytes:
    """``stop`` is the token of the link that stops such mail."""
    message = EmailMessage(_POLICY)
    message["From"], message["To"], message["Subject"] = sender, to.address, letter.subject
    message["Date"], message["Message-ID"] = formatdate(now), make_msgid(domain=sender.domain)
    message["Auto-Submitted"] = "auto-generated"
    message["List-Unsubscribe"] = f"<{site}/mail/stop?token={stop}>"
    message["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    aim = "get no more such mail"
    aim += "" if stop.startswith("news") else ", and take this address from the account"
    text = f"{letter.body}\n\n-- \nTo {aim}:\n{site}/mail#stop={stop}\n"
    message.set_content(text, cte="7bit" if text.isascii() else "base64")
    return message.as_bytes()
