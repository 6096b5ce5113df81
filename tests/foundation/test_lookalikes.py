import pytest

from gamehub.foundation.errors import Refused
from gamehub.foundation.lookalikes import alike


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Alice", "\N{CYRILLIC CAPITAL LETTER A}lice"),
        ("Alice", "AIice"),
        ("Alice", "A1ice"),
        ("Alice", "a_LICE"),
        ("Alice", "Al\N{ZERO WIDTH JOINER}ice"),
        ("Alice", "\N{FULLWIDTH LATIN CAPITAL LETTER A}lice"),
        ("Bob", "B\N{GREEK SMALL LETTER OMICRON}b"),
        ("BOB", "B0B"),
        ("Tom", "Torn"),
        ("Zoë", "Zoe\N{COMBINING DIAERESIS}"),
    ],
)
def test_names_that_are_drawn_alike(one, other):
    assert (alike(one, other), alike(other, one)) == (True, True)


@pytest.mark.parametrize(
    ("one", "other"),
    [("Alice", "Алиса"), ("Ali", "All"), ("Lan", "Ian"), ("bot1", "bot2"), ("太郎", "次郎")],
)
def test_names_that_are_not(one, other):
    assert (alike(one, other), alike(other, one)) == (False, False)


@pytest.mark.parametrize("name", ["AIice", "H0useEasy", "HouseMediurn"])
def test_no_account_is_made_that_looks_like_another(start_hub, name):
    rig = start_hub()
    rig.run(rig.hub.accounts.register("Alice", "password"))
    with pytest.raises(Refused):
        rig.run(rig.hub.accounts.register(name, "password"))
