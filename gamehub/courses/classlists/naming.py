"""Making accounts' names of people's."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from secrets import choice

from anyascii import anyascii

from gamehub.foundation.errors import Refused
from gamehub.foundation.lookalikes import NameSet
from gamehub.foundation.names import fold, is_guest_name
from gamehub.hub.accounts import check_account_name

_LONGEST_NAME = 22
_QUALITIES = """
Agile Bold Brisk Calm Cosmic Curious Dapper Deft Eager Fleet Fuzzy Gentle Jaunty Keen Lively
Lofty Lucid Mellow Mighty Nimble Plucky Polite Quick Quiet Rapid Shiny Snowy Spry Stout Tidy
Upbeat Witty
"""
_ANIMALS = """
Alpaca Axolotl Bison Cheetah Dingo Dolphin Egret Ferret Gecko Gibbon Hedgehog Ibex Iguana Koala
Lemur Llama Lynx Meerkat Newt Ocelot Okapi Otter Pelican Puffin Quokka Raccoon Sloth Tapir
Toucan Walrus Wombat Zebra
"""


def choose(people: Sequence[str], is_taken: Callable[[str], bool]) -> list[str]:
    """Return a free name for each person. No name with a number added is another person's own."""
    chosen = NameSet()

    def take(name: str) -> bool:
        if free := name not in chosen and not is_taken(name):
            chosen.add(name)
        return free

    candidates = {person: names_for(person) for person in people}
    own = {person: next(names) for person, names in candidates.items()}
    first = [own[person] if take(own[person]) else None for person in people]
    # Those whose own names are the same go through the numbers once between them.
    numbered = {own[person]: names for person, names in candidates.items()}
    return [
        name or next(filter(take, numbered[own[person]]))
        for person, name in zip(people, first, strict=True)
    ]


def names_for(person: str) -> Iterator[str]:
    """Yield valid account names: ``Zoe_van_Dijk``, then ``Zoe_van_Dijk2`` and so on."""
    stem = "_".join(re.findall(r"[A-Za-z0-9]+(?:-[A-Za-z]+)*", anyascii(person).replace("'", "")))
    # Names with "serv" in them are kept for IRC's services.
    while "serv" in fold(stem):
        stem = re.sub(r"(?i)(s[_-]?)e([_-]?r[_-]?v)", r"\1\2", stem)
    if stem[0].isdigit() or is_guest_name(f"{stem[:_LONGEST_NAME]}1"):
        stem = f"p{stem}"
    for base, number in product((stem, "Player"), range(1, 10_000)):
        suffix = str(number) if number > 1 else ""
        name = base[: _LONGEST_NAME - len(suffix)].rstrip("_-") + suffix
        with suppress(Refused):
            check_account_name(name)
            yield name


def pseudonym() -> str:
    """Return a person's name for `choose`, which says nothing of the person."""
    return f"{choice(_QUALITIES.split())} {choice(_ANIMALS.split())}"
