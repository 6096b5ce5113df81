import pytest

from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import Malformed


@pytest.mark.parametrize(
    ("spelling", "base", "next_time", "words"),
    [
        ("5+3", 300, 4, "5 minutes each, and 3 seconds more after each move"),
        ("1+0", 60, 1, "1 minute each"),
        ("0.05+.5", 3, 1.5, "3 seconds each, and 0.5 seconds more after each move"),
        ("2s/move", 2, 2, "2 seconds for each move"),
        ("0.5s/move", 0.5, 0.5, "0.5 seconds for each move"),
        ("none", 0, 1, "no clock"),
    ],
)
def test_spellings(spelling, base, next_time, words):
    control = TimeControl.parse(spelling)
    assert (str(control), control.base, bool(control)) == (spelling, base, base > 0)
    assert (control.after_move(1), control.describe()) == (next_time, words)


def test_two_spellings_of_one_clock_are_equal():
    assert TimeControl.parse("5.0+3") == TimeControl.parse("5+3") != TimeControl.parse("5+2")


BAD = "5 5+ +3 -1+3 5+-3 5+3+1 5+3s 2s 2/move 0+0 0+1 0s/move 0.0001s/move nan+1 infs/move 1e3+1"


@pytest.mark.parametrize(
    "text", [*BAD.split(), "", "5+3\n", "\u0665+3", "1441+0", "1+86401", "9" * 400 + "+1"]
)
def test_bad_spellings(text):
    with pytest.raises(Malformed, match="clock"):
        TimeControl.parse(text)
