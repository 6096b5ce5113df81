"""Comparing names as they are drawn, by Unicode's list of confusable characters (UTS 39)."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files

from gamehub.foundation.names import fold

# Besides Unicode's format characters: variation selectors, fillers and the blank Braille cell.
_BLANK = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0"
    "\U000e0100-\U000e01ef]"
)
# I is the capital of i and is drawn like l, whose capital is L. No other two of these are alike.
_DISTINCT = ({"i", "l"}, {"i", "L"}, {"I", "L"})


def load() -> None:
    """Read Unicode's list now, which takes too long for the reactor or a write transaction."""
    _prototypes()


def drawn(name: str) -> str:
    """Return the same for all names that look the same. Case counts."""
    return " ".join("".join(map(_prototype, unicodedata.normalize("NFKD", name))).split())


def skeleton(name: str) -> str:
    """Return a key to look names up by. Those that are `alike` share it, or else their `fold`."""
    return _letters(name).lower().replace("i", "l")


def alike(one: str, other: str) -> bool:
    """Tell whether two names are the same, or look it, but for their case and punctuation."""
    if fold(one) == fold(other):
        return True
    pairs = zip(_letters(one), _letters(other), strict=False)
    return skeleton(one) == skeleton(other) and all({*pair} not in _DISTINCT for pair in pairs)


class NameSet:
    """Names, to which any name belongs that is `alike` one of them."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._folds: set[str] = set()
        self._by_skeleton: dict[str, list[str]] = defaultdict(list)
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._folds.add(fold(name))
        self._by_skeleton[skeleton(name)].append(name)

    def __contains__(self, name: str) -> bool:
        similar = self._by_skeleton.get(skeleton(name), ())
        return fold(name) in self._folds or any(alike(name, each) for each in similar)


@lru_cache(maxsize=256)
def _letters(name: str) -> str:
    letters = "".join(map(_caseless, unicodedata.normalize("NFKD", name)))
    return "".join(each for each in letters if unicodedata.category(each)[0] in "LMN")


def _caseless(character: str) -> str:
    shape = _prototype(character)
    if shape == "l" and character.isupper():
        return "I"
    return shape if shape == "L" else "".join(map(_prototype, shape.lower()))


def _prototype(character: str) -> str:
    if unicodedata.category(character) == "Cf" or _BLANK.match(character):
        return ""
    return _prototypes().get(character, character)


@cache
def _prototypes() -> dict[str, str]:
    """The package lists each pair both ways round, so the prototype is the one with many."""
    data = json.loads((files("confusable_homoglyphs") / "confusables.json").read_bytes())
    table = {}
    for key, (first, *others) in data.items():
        # It wraps right-to-left characters in marks of direction.
        character, shape = key.strip("\u200e"), first["c"].strip("\u200e")
        is_prototype = len(data[first["c"]]) > 1 or len(shape) > 1 or shape < character
        if len(character) == 1 and not others and is_prototype:
            table[character] = unicodedata.normalize("NFD", shape)
    return table
