"""Chat as pages show it, and its latest lines, which a reload would otherwise lose."""

from collections import OrderedDict, deque
from collections.abc import Iterable, Reversible
from dataclasses import dataclass

from gamehub.foundation.names import printable
from gamehub.hub.events import Said, Scope, once_per_event
from gamehub.hub.room import Room
from gamehub.interfaces import JSON
from gamehub.store.chat import ChatLine
from gamehub.web.live import messages

WATCHERS = "watchers"

# Some protocols allow a line of 64 kB.
_LONGEST_LINE = 500
_LINES_KEPT = 100
_MATCHES_KEPT = 1000
_HISTORY_BYTES = 16 * 1024


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    speaker: str
    scope: str
    fields: dict[str, JSON]
    frame: bytes


def line(said: Said, scope: str) -> Line:
    text = printable(said.text[:_LONGEST_LINE]) + "…" * (len(said.text) > _LONGEST_LINE)
    fields = {"scope": scope, "sender": messages.person(said.sender.identity), "text": text}
    return Line(said.sender.name, scope, fields, messages.frame("said", **fields))


@once_per_event
def heard(said: Said) -> Line:
    return line(said, said.scope.name.lower())


def kept(room: Room, lines: Iterable[ChatLine]) -> list[Line]:
    """Return the stored chat of a match by the day."""
    return [line(Said(room.seats[each.seat], each.text, Scope.ROOM), "room") for each in lines]


class Transcript(deque[Line]):
    def __init__(self) -> None:
        super().__init__(maxlen=_LINES_KEPT)

    def add(self, line: Line) -> None:
        """Several listeners may each add the same line."""
        if not self or self[-1] is not line:
            self.append(line)


def history(lines: Reversible[Line]) -> bytes:
    """Return the message that replaces a page's chat with the latest of ``lines``."""
    latest: deque[JSON] = deque()
    size = 0
    for each in reversed(lines):
        size += len(each.frame)
        if size > _HISTORY_BYTES:
            break
        latest.appendleft(each.fields)
    return messages.frame("history", lines=list(latest))


class MatchChats:
    """In memory only, for the matches in which somebody spoke last."""

    def __init__(self) -> None:
        self._transcripts: OrderedDict[int, Transcript] = OrderedDict()

    def of(self, match_id: int) -> Iterable[Line]:
        return self._transcripts.get(match_id, ())

    def add(self, match_id: int, line: Line) -> None:
        self._transcripts.setdefault(match_id, Transcript()).add(line)
        self._transcripts.move_to_end(match_id)
        if len(self._transcripts) > _MATCHES_KEPT:
            self._transcripts.popitem(last=False)
