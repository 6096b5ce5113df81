from typing import ClassVar

from tests.games.limits import ListenerLimits


class TestLimits(ListenerLimits):
    component = "othello"
    settings: ClassVar = {"reply_delay": 0}
    login = b"HELLO~c\nLOGIN~%b\n"
    question = b"LIST\n"
    full = b"ERROR~The server is full.\n"
    login_too_slow = b"ERROR~You took too long to log in.\n"
    line_too_long = b"ERROR~A line may have at most 8192 bytes.\n"
    name_too_long = b"ALREADYLOGGEDIN\n"
