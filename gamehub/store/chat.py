"""What the players of a match by the day have said to each other."""

from typing import NamedTuple

from sqlalchemy import Connection, func, select

from gamehub.store import turns
from gamehub.store.records import Match
from gamehub.store.schema import chat_lines

LONGEST_LINE = 400
LINES_KEPT = 200
"""Of each seat, so that nobody can talk another's lines away."""


class ChatLine(NamedTuple):
    number: int
    seat: int
    date: float
    text: str


def of(connection: Connection, match_id: int) -> list[ChatLine]:
    query = select(*chat_lines.columns[1:]).where(chat_lines.c.match_id == match_id)
    return [ChatLine(*row) for row in connection.execute(query.order_by(chat_lines.c.number))]


def add(connection: Connection, match: Match, seat: int, text: str, date: float) -> None:
    turns.announce(connection, turns.News([match.id], ()))
    number, in_match = chat_lines.c.number, chat_lines.c.match_id == match.id
    last = connection.scalar(select(func.max(number)).where(in_match)) or 0
    connection.execute(chat_lines.insert().values((match.id, last + 1, seat, date, text)))
    own = in_match & (chat_lines.c.seat == seat)
    kept = select(number).where(own).order_by(number.desc()).limit(LINES_KEPT)
    connection.execute(chat_lines.delete().where(own, number.not_in(kept)))
