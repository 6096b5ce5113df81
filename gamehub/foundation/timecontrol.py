"""How much time a match allows its seats, and how that is spelled."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache

from gamehub.interfaces import Malformed

_NUMBER = r"([0-9]{1,6}(?:\.[0-9]{1,6})?|\.[0-9]{1,6})"
_INCREMENT = re.compile(rf"{_NUMBER}\+{_NUMBER}")
_PER_MOVE = re.compile(rf"{_NUMBER}s/move")
_DAYS_INCREMENT = re.compile(rf"{_NUMBER}d\+(?:{_NUMBER}d|0)")
_DAYS_PER_MOVE = re.compile(rf"{_NUMBER}d/move")
DAY = 24 * 60 * 60
_MOST_DAYS = 365


@dataclass(frozen=True, slots=True)
class TimeControl:
    """Times are in seconds. Two spellings of the same times are equal, and ``none`` is false."""

    base: float
    increment: float = 0
    per_move: bool = False
    spelling: str = field(default="", compare=False)
    by_day: bool = False
    """Whether it is spelled in days, so that its match needs nobody to be present."""

    @classmethod
    @lru_cache(256)  # Every row of a list of matches has one.
    def parse(cls, text: str) -> TimeControl:
        """Read a spelling, or raise `Malformed`."""
        if text == "none":
            return NONE
        if found := _INCREMENT.fullmatch(text):
            control = cls(round(float(found[1]) * 60, 3), float(found[2]), spelling=text)
        elif found := _PER_MOVE.fullmatch(text):
            control = cls(round(float(found[1]), 3), per_move=True, spelling=text)
        elif found := _DAYS_INCREMENT.fullmatch(text):
            control = cls(_days(found[1]), _days(found[2] or "0"), spelling=text, by_day=True)
        elif found := _DAYS_PER_MOVE.fullmatch(text):
            control = cls(_days(found[1]), per_move=True, spelling=text, by_day=True)
        else:
            raise Malformed(
                "A clock is written as 5+3 (minutes, and seconds added after each move), "
                "as 2s/move, or as none; and in days as 3d/move or 7d+1d."
            )
        if not control:
            raise Malformed("A clock must leave some time for the first move.")
        if max(control.base, control.increment) > DAY * (_MOST_DAYS if control.by_day else 1):
            most = f"{_MOST_DAYS} days" if control.by_day else "a day"
            raise Malformed(f"A clock's times can be {most} at most.")
        return control

    @classmethod
    def parse_live(cls, text: str) -> TimeControl:
        """Read a spelling for a match whose players must be present, or raise `Malformed`."""
        if (control := cls.parse(text)).by_day:
            raise Malformed("A clock in days is for tournaments, the browser and HTTP requests.")
        return control

    def __str__(self) -> str:
        return self.spelling

    def __bool__(self) -> bool:
        return self.base > 0

    def after_move(self, left: float) -> float:
        """Return the time of a seat that has moved with ``left`` remaining."""
        return self.base if self.per_move else left + self.increment

    def describe(self) -> str:
        if not self:
            return "no clock"
        if self.by_day:
            base, more = _count(self.base / DAY, "day"), _count(self.increment / DAY, "day")
            if self.per_move:
                return f"{base} for each move"
            return f"{base} each" + f", and {more} more after each move" * bool(self.increment)
        if self.per_move:
            return f"{_count(self.base, 'second')} for each move"
        each = _count(self.base, "second") if self.base % 60 else _count(self.base / 60, "minute")
        if not self.increment:
            return f"{each} each"
        return f"{each} each, and {_count(self.increment, 'second')} more after each move"


NONE = TimeControl(0, spelling="none")


def _count(amount: float, unit: str) -> str:
    return f"{amount:g} {unit}{'' if amount == 1 else 's'}"


def _days(number: str) -> float:
    return round(float(number) * DAY, 3)
