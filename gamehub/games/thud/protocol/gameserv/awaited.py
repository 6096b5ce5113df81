"""What an account is told, when it logs in, of its matches by the day in any game."""

from sqlalchemy import Connection

from gamehub.foundation.names import Identity
from gamehub.hub.days import reminders
from gamehub.hub.service import Hub

# Each line waits for the IRC network's send rate.
_MOST_LINES = 5


def where(connection: Connection, hub: Hub, account: Identity) -> list[str]:
    """A query."""
    found = reminders.turns_of(connection, hub, account)
    found += reminders.challenges_to(connection, hub, account)
    lines = [f"{each.text} {each.url}" for each in found[:_MOST_LINES]]
    if more := len(found) - len(lines):
        lines.append(f"And {more} more: {hub.site_url() or ''}/")
    return lines
