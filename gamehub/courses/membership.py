"""Who is in a group, and in which team."""

from collections import defaultdict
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
    new_group = groups.find(connection, group) is None
    if account not in groups.members(connection, group):
        known = groups.former(connection, group).get(account)
        groups.add(connection, group, account, known or fingerprint_of(account.name))
    elif team is None:
        raise Refused(Reason.BAD_NAME, f"{account.name} is in the group {group} already.")
    set_teams(connection, group, {} if team is None else {account: team}, now)
    bot = bots(connection, group)[account].name
    return f"{account.name} is in the {'new ' * new_group}group {group}, and hands in {bot}."


def remove(connection: Connection, group: str, name: str, now: float) -> str:
    account = member(connection, existing(connection, group), name)
    groups.remove(connection, group, account)
    notices.post(connection, notices.Change.COURSES)
    return f"{account.name} is no longer in the group {group}."


def set_teams(
    connection: Connection, group: str, labels: Mapping[Identity, str], now: float
) -> None:
    """Members with one label are one team. An empty label stands for no team."""
    ids, key = known_teams(connection, group, labels), groups.key(group)
    named = teams.rosters(connection, key)
    for label, team in ids.items():
        if team is None:
            ids[label] = teams.find(connection, key, label) or _new_team(
                connection, group, label, now
            )
        elif not any(each.answers_to(label) for each in named):
            teams.put(connection, key, label, team)
    for account, label in labels.items():
        teams.assign(connection, account, ids.get(label))
    notices.post(connection, notices.Change.COURSES)


def known_teams(
    connection: Connection, group: str, labels: Mapping[Identity, str]
) -> dict[str, int | None]:
    """Return the team that each label stands for, if it exists.

    A team is known by its latest label, by its name, or by having just these members: a class list
    may label it anew, and it must not lose its bot by that.
    """
    key, labelled = groups.key(group), defaultdict(set)
    rosters = teams.rosters(connection, key)
    for account, label in labels.items():
        labelled[teams.digest(label)].add(account.account_id)

    def like(label: str) -> int | None:
        for team, members in rosters.items():
            if team.answers_to(label) or members == labelled[teams.digest(label)]:
                return team.account_id
        return None

    found = {each: teams.find(connection, key, each) for each in labels.values() if each.strip()}
    taken = set(found.values())
    guessed = {label: like(label) for label, team in found.items() if team is None}
    return found | {label: team for label, team in guessed.items() if team not in taken}


def _new_team(connection: Connection, group: str, label: str, now: float) -> int | None:
    shown = naming.pseudonym() if groups.has_pseudonyms(connection, group) else label.strip()
    title = shown if shown.lower().startswith(("team", "group")) else f"Team {shown}"
    (name,) = naming.choose([title], partial(accounts.is_taken, connection))
    team = accounts.add(connection, name, _NO_PASSWORD, now).identity
    teams.put(connection, groups.key(group), label, team.account_id)
    return team.account_id
