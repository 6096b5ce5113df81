"""From a class list to a group: the steps that the command and the page share."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.courses import membership
from gamehub.courses.classlists import naming
from gamehub.courses.classlists.headings import Role, key
from gamehub.courses.classlists.recognition import Recognised, recognise
from gamehub.courses.classlists.records import ClassList, quoted, some
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.spreadsheet import to_csv
from gamehub.store import accounts, enrolment, groups, mail, teams, tokens
from gamehub.store.dialects import Rows
from gamehub.store.enrolment import Enrolment, Newcomer
from gamehub.store.groups import Fingerprint

LOGIN_HEADINGS = "account", "password", "token"


class Wishes(NamedTuple):
    group: str
    team_column: str | None = None
    pseudonyms: bool = False
    sync: bool = False
    """Whether members who are not in the list leave the group."""
    invite: bool = False
    """Whether newcomers get a link by mail, in place of a password from the teacher."""


class Plan(NamedTuple):
    wishes: Wishes
    """With the group as it is spelled and set already, if it exists."""
    listed: ClassList
    members: dict[Identity, Fingerprint]
    found: Recognised
    names: list[str]
    """Each person's account, whether that exists or is to be made."""
    teams: list[str] | None
    addresses: dict[int, str]
    """Where each newcomer who is to be invited gets mail, by its place in the list."""
    movers: list[Identity]
    """The members whose team changes."""

    @property
    def new(self) -> list[int]:
        return [at for at, member in enumerate(self.found.members) if member is None]

    @property
    def leavers(self) -> list[Identity]:
        listed = set(self.found.members)
        return [each for each in self.members if self.wishes.sync and each not in listed]

    def revised_members(self) -> Rows:
        """Return what this list says of the members, so that the next can match either."""
        return [
            groups.row(self.wishes.group, member, fingerprint)
            for member, fingerprint in zip(self.found.members, self.found.fingerprints, strict=True)
            if member in self.members and member and fingerprint.id != self.members[member].id
        ]

    def newcomers(self, passwords: Sequence[tuple[str, str]]) -> tuple[list[Newcomer], str]:
        """``passwords`` come with their hashes. Return the table of logins too."""
        logins, made = {}, []
        for at, (password, password_hash) in zip(self.new, passwords, strict=False):
            logins[at] = "" if at in self.addresses else password, (token := tokens.new_secret())
            made.append(Newcomer(self.names[at], password_hash, token, self.found.fingerprints[at]))
        rows = (
            [*person.cells, self.names[at], *logins.get(at, ("", ""))]
            for at, person in enumerate(self.listed.people)
        )
        return made, to_csv([[*self.listed.header, *LOGIN_HEADINGS], *rows])

    def summary(self, done: bool) -> list[str]:
        added, everybody, sentences = len(self.new), len(self.names), []
        if added and not self.wishes.pseudonyms:
            sentences.append(
                "Their names will be public, as their accounts'. Pseudonyms avoid that."
            )
        if self.leavers:
            names = some([each.name for each in self.leavers])
            sentences.append(f"{'Took' if done else 'Would take'} out of the group: {names}.")
        if self.movers:
            names = some([each.name for each in self.movers])
            sentences.append(f"These change teams, and so have another bot from now on: {names}.")
        if self.wishes.invite and added:
            uninvited = [self.names[at] for at in self.new if at not in self.addresses]
            sentences.append(
                f"The hub {'will' if done else 'would'} mail {len(self.addresses)} of them a link."
            )
            if uninvited:
                why = "having no usable e-mail address of their own, need their passwords from you"
                sentences.append(f"These, {why}: {some(uninvited)}.")
        known = f"; {everybody - added} had accounts already" * (added < everybody)
        verb = "Added" if done else "Would add"
        return [*sentences, f"{verb} {added} to the group {self.wishes.group}{known}."]


def plan(connection: Connection | None, wishes: Wishes, listed: ClassList) -> Plan:
    """With no ``connection``, there is no database yet."""
    members = groups.fingerprints(connection, wishes.group) if connection else {}
    if connection and members:
        wishes = _as_stored(connection, wishes)
    former = groups.former(connection, wishes.group) if connection else {}
    found = recognise(listed.people, members | former)
    if wishes.sync and members and not any(found.members):
        message = f"Nobody in that list is in the group {wishes.group}. Is it another group's?"
        raise Refused(Reason.BAD_OPTIONS, message)
    pairs = zip(listed.people, found.members, strict=True)
    new = [
        naming.pseudonym() if wishes.pseudonyms else who.name for who, known in pairs if not known
    ]
    is_taken = partial(accounts.is_taken, connection) if connection else lambda name: False
    free = iter(naming.choose(new, is_taken))
    names = [member.name if member else next(free) for member in found.members]
    addresses = _addresses(listed) if wishes.invite else {}
    invited = {at: address for at, address in addresses.items() if not found.members[at]}
    labels = _teams(listed, wishes.team_column)
    known = {who: label for who, label in zip(found.members, labels or (), strict=False) if who}
    movers = _movers(connection, wishes.group, known) if connection else []
    return Plan(wishes, listed, members, found, names, labels, invited, movers)


def _movers(connection: Connection, group: str, labels: dict[Identity, str]) -> list[Identity]:
    before, after = teams.of(connection, labels), membership.known_teams(connection, group, labels)
    return [
        who
        for who, label in labels.items()
        if (before[who].account_id != after.get(label) if who in before else label in after)
    ]


def _addresses(listed: ClassList) -> dict[int, str]:
    """A login may be an address too, as in Canvas's lists, but an e-mail column comes first."""
    found = {}
    for at, person in enumerate(listed.people):
        for each in sorted(person.ids, key=lambda each: each.role is Role.EMAIL):
            with suppress(Refused):
                found[at] = mail.checked(person.cells[each.column])
    if not found:
        raise Refused(
            Reason.BAD_OPTIONS, "The list has no e-mail addresses to send invitations to."
        )
    return found


def _as_stored(connection: Connection, wishes: Wishes) -> Wishes:
    group = membership.existing(connection, wishes.group)
    pseudonyms = groups.has_pseudonyms(connection, group)
    if wishes.pseudonyms and not pseudonyms:
        message = f"The group {group} has its members' own names. For pseudonyms, begin another."
        raise Refused(Reason.BAD_OPTIONS, message)
    return wishes._replace(group=group, pseudonyms=pseudonyms)


def _teams(listed: ClassList, heading: str | None) -> list[str] | None:
    if heading is None:
        return None
    found = [at for at, each in enumerate(listed.header) if key(each) == key(heading) != ""]
    found = found or [at for at in range(len(listed.header)) if str(at + 1) == heading]
    if len(found) != 1:
        headings = some([quoted(each) for each in listed.header if each])
        message = f"The list has no one column {quoted(heading)} for the teams; it has {headings}."
        raise Refused(Reason.BAD_OPTIONS, message)
    return [person.cells[found[0]] for person in listed.people]


def commit(connection: Connection, plan: Plan, ready: Enrolment, now: float) -> None:
    """The last transaction, before which nothing counts."""
    group, numbers = plan.wishes.group, iter(ready.numbers)
    if ready.accounts:
        enrolment.add(connection, ready)
    if plan.wishes.pseudonyms:
        groups.keep_pseudonyms(connection, group)
    for member, fingerprint in zip(plan.found.members, plan.found.fingerprints, strict=True):
        if member and member not in plan.members:
            groups.add(connection, group, member, fingerprint)
    for each in plan.leavers:
        groups.remove(connection, group, each)
    pairs = zip(plan.found.members, plan.names, strict=True)
    people = [member or Identity.account(name, next(numbers)) for member, name in pairs]
    mail.invite(connection, {people[at]: address for at, address in plan.addresses.items()})
    membership.set_teams(connection, group, dict(zip(people, plan.teams or (), strict=False)), now)


def commit_at_once(
    connection: Connection, plan: Plan, newcomers: list[Newcomer], now: float
) -> None:
    numbers = enrolment.reserve(connection, len(newcomers))
    ready = enrolment.prepare(plan.wishes.group, len(plan.members), newcomers, numbers, now)
    if newcomers:
        enrolment.put_tokens(connection, ready.tokens)
    if rows := [*plan.revised_members(), *ready.members]:
        groups.put(connection, rows)
    commit(connection, plan, ready, now)
