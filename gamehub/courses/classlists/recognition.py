"""Finding the people of a class list among the members who came from earlier lists.

Only digests of those lists are stored. A member's ``id`` has one for each column of ids, as
``number0:DIGEST email0:DIGEST``. Release 2 stored a single digest, with no label.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from hashlib import sha256
from itertools import product
from typing import NamedTuple

from anyascii import anyascii

from gamehub.courses.classlists.headings import Role
from gamehub.courses.classlists.records import Person, quoted, some
from gamehub.foundation.names import Identity, fold
from gamehub.store.groups import Fingerprint

_Ids = dict[str, str]
"""Digests by their labels."""
_Links = set[tuple[str, str]]
"""Pairs of labels, of this list's and of the members', that stand for the same kind of id."""

_MOST_COMPARED = 20


class Recognised(NamedTuple):
    members: list[Identity | None]
    """Who each person is, or None for a newcomer."""
    fingerprints: list[Fingerprint]
    """What to store for each person. A member keeps the ids that this list does not have."""
    guesses: list[str]
    unsure: list[int]
    """The people who were told from a namesake only by their order."""


class _Signs(NamedTuple):
    names: list[str]
    ids: _Ids
    rows: list[str]


def recognise(people: Sequence[Person], members: dict[Identity, Fingerprint]) -> Recognised:
    """Go by the surest sign first: the whole row, an id and the name, an id, and the name."""
    listed = _signs(people)
    known = {who: _Signs([each.name], _parse(each.id), [each.row]) for who, each in members.items()}
    links = _links(listed, list(known.values()))
    found: list[Identity | None] = [None] * len(people)

    def compared(person: _Signs, member: _Signs) -> list[tuple[str, bool]]:
        both = ((a, b) for a, b in links if a in person.ids and b in member.ids)
        return [(a, person.ids[a] == member.ids[b]) for a, b in both]

    def shares_id(person: _Signs, member: _Signs) -> bool:
        results = compared(person, member)
        # Twins may have one address, but never one number.
        numbers = [equal for label, equal in results if label.startswith(Role.NUMBER)]
        return any(numbers or [equal for _, equal in results])

    def match(
        signs: Callable[[_Signs], Iterable[Hashable]], fits: Callable[[_Signs, _Signs], bool]
    ) -> list[int]:
        """Give each person who is left the first free member that has one of its signs."""
        taken, matched = set(found), []
        waiting = defaultdict(list)
        for who, member in known.items():
            for sign in signs(member):
                waiting[sign].append(who)
        for at, person in enumerate(listed):
            free = (who for sign in signs(person) for who in waiting[sign] if who not in taken)
            if found[at] is None:
                found[at] = next((who for who in free if fits(person, known[who])), None)
                taken.add(found[at])
                matched += [at] if found[at] else []
        return matched

    match(lambda each: each.rows, lambda *_: True)
    match(lambda each: product(each.ids.values(), each.names), shares_id)
    renamed = match(lambda each: each.ids.values(), shares_id)
    by_name = match(lambda each: each.names, lambda *both: not compared(*both))

    names = Counter(each.names[0] for each in known.values())
    here = Counter(each.names[0] for each in listed)
    unsure = [at for at in by_name if max(each[listed[at].names[0]] for each in (names, here)) > 1]
    doubts = {
        "Knew these by an id, though the name differs": renamed,
        "Told these from a namesake only by their order": unsure,
        "Knew these by name alone, for the lists have no kind of id in common": [
            at
            for at in by_name
            if listed[at].ids and members[found[at]].id  # type: ignore[index]
        ],
        "Took these for namesakes of members": [
            at for at, each in enumerate(listed) if not found[at] and names[each.names[0]]
        ],
    }
    guesses = [
        f"{doubt}: {some([f'{quoted(people[at].name)} (line {people[at].line})' for at in whom])}."
        for doubt, whom in doubts.items()
        if whom
    ]
    prints = [
        _fingerprint(each, known[who].ids if who else {}, links)
        for each, who in zip(listed, found, strict=True)
    ]
    rows = Counter(each.rows[0] for each in listed)
    twins = [at for at, each in enumerate(listed) if rows[each.rows[0]] > 1]
    return Recognised(found, prints, guesses, [*unsure, *twins])


def fingerprint_of(name: str) -> Fingerprint:
    """Return what to store for a member who comes from no list."""
    return Fingerprint(_digest(_plain(name)), "", "")


def _links(listed: list[_Signs], known: list[_Signs]) -> _Links:
    """Two lists may number their students differently, even under the same heading.

    Two columns are of one kind if they agree about somebody. Failing that, two of student numbers,
    or two of addresses, are of one kind unless they disagree about most of the list.
    """
    by_name = defaultdict(list)
    for member in known:
        by_name[member.names[0]].append(member)
    agreed: _Links = set()
    differing: Counter[tuple[str, str]] = Counter()
    for person in listed:
        pairs: _Links = set()
        for member in [each for name in person.names for each in by_name[name][:_MOST_COMPARED]]:
            for a, b in product(person.ids, member.ids):
                (agreed if person.ids[a] == member.ids[b] else pairs).add((a, b))
        differing.update(pairs)
    ours = {label for each in listed for label in each.ids} - {a for a, _ in agreed}
    theirs = {label for each in known for label in each.ids} - {b for _, b in agreed}
    # Release 2 took a column of numbers before any other.
    unlabelled = min(ours, key=lambda label: (not label.startswith(Role.NUMBER), label), default="")
    most = max(1, min(len(listed), len(known)) / 2)
    return agreed | {
        (a, b)
        for a, b in product(ours, theirs)
        if a == (b or unlabelled) and differing[a, b] <= most
    }


def _signs(people: Sequence[Person]) -> list[_Signs]:
    counts: Counter[Role] = Counter()
    labels = {}
    for role, column in sorted({code[:2] for person in people for code in person.ids}):
        labels[column] = f"{role}{counts[role]}"
        counts[role] += 1
    return [
        _Signs(
            [_digest(_plain(name)) for name in _orders(person.name)],
            {labels[code.column]: _digest(code.value) for code in person.ids},
            # The next list may have its columns in another order.
            [_digest("\n".join(sorted(map(_plain, row.cells)))) for row in person.rows],
        )
        for person in people
    ]


def _orders(name: str) -> list[str]:
    """The next list may put the family name first."""
    words = name.split()
    return [" ".join(words[at:] + words[:at]) for at in range(min(len(words), 6))]


def _fingerprint(person: _Signs, earlier: _Ids, links: _Links) -> Fingerprint:
    """A column keeps the label under which the members have it already."""
    ids = dict(earlier)
    for label, digest in person.ids.items():
        linked = sorted(b for a, b in links if a == label and b)
        if digest not in ids.values():
            own = linked[0] if linked else label
            ids[own if linked or own not in ids else f"{own}+"] = digest
    stored = " ".join(f"{label}:{digest}".lstrip(":") for label, digest in ids.items())
    return Fingerprint(person.names[0], stored, person.rows[0])


def _parse(stored: str) -> _Ids:
    return {label: digest for label, _, digest in (each.rpartition(":") for each in stored.split())}


def _plain(text: str) -> str:
    return fold(anyascii(text))


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:32]
