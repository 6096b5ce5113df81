"""Who is in a group, and in which team."""

from collections.abc import Mapping
from functools import partial

from sqlalchemy import Connection

from gamehub.courses.classlists import naming
from gamehub.courses.classlists.recognition import fingerprint_of
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, printable
from gamehub.store import accounts, groups, notices, teams

# No password has this for its hash.
_NO_PASSWORD = "!"


def checked_name(text: str) -> str:
    text = text.strip()
    if printable(text) != text or len(text) > 40 or "/" in text or not any(map(str.isalnum, text)):
        message = "A group's name has up to 40 characters, with a letter or a digit and no slash."
        raise Refused(Reason.BAD_NAME, message)
    return text


def existing(connection: Connection, group: str) -> str:
    """Return a group's own spelling, or raise `Refused`."""
    if (found := groups.find(connection, group)) is None:
        raise Refused(Reason.BAD_NAME, f"There is no group called {printable(group)[:64]}.")
    return found


def member(connection: Connection, group: str, name: str) -> Identity:
    found = (each for each in groups.members(connection, group) if each.answers_to(name))
    if (account := next(found, None)) is None:
        raise Refused(Reason.BAD_NAME, f"{printable(name)[:64]} is not in the group {group}.")
    return account


def bots(connection: Connection, group: str) -> dict[Identity, Identity]:
    """Return each member with the hosted bot that it hands in."""
    members = groups.members(connection, group)
    team_of = teams.of(connection, members)
    return {each: team_of.get(each, each).bot for each in members}


def add(connection: Connection, group: str, name: str, team: str | None, now: float) -> str:
    """Put an account in a group, which this may begin, or a member in another ``team``."""
    account, group = accounts.existing(connection, name).identity, checked_name(group)
    if account not in groups.members(connection, group):
        groups.add(connection, group, account, fingerprint_of(account.name))
    elif team is None:
        raise Refused(Reason.BAD_NAME, f"{account.name} is in the group {group} already.")
    set_teams(connection, group, {} if team is None else {account: team}, now)
    return f"{account.name} is in the group {group}."


def remove(connection: Connection, group: str, name: str, now: float) -> str:
    account = member(connection, existing(connection, group), name)
    groups.remove(connection, group, account)
    notices.post(connection, notices.Change.COURSES)
    return f"{account.name} is no longer in the group {group}."


def set_teams(
    connection: Connection, group: str, labels: Mapping[Identity, str], now: float
) -> None:
    """Members with one label are one team. An empty label stands for no team."""
    key, ids = groups.key(group), dict[str, int | None]()
    for label in dict.fromkeys(filter(str.strip, labels.values())):
        ids[label] = teams.find(connection, key, label) or _new_team(connection, group, label, now)
    for account, label in labels.items():
        teams.assign(connection, account, ids.get(label))
    notices.post(connection, notices.Change.COURSES)


def _new_team(connection: Connection, group: str, label: str, now: float) -> int | None:
    shown = naming.pseudonym() if groups.has_pseudonyms(connection, group) else label.strip()
    title = shown if shown.lower().startswith(("team", "group")) else f"Team {shown}"
    (name,) = naming.choose([title], partial(accounts.is_taken, connection))
    team = accounts.add(connection, name, _NO_PASSWORD, now).identity
    teams.add(connection, groups.key(group), label, team)
    return team.account_id
