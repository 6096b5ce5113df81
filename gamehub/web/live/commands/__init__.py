"""What a page can ask for on its socket. Each command is answered, with ``done`` or ``refused``."""

from typing import Any

from gamehub.web.live.commands.base import Ping, View
from gamehub.web.live.commands.days import DayFill, DayJoin, DayOpen, DayRematch, DayWithdraw
from gamehub.web.live.commands.playing import Abort, Hint, Move, Query, Rematch, Resign, TakeBack
from gamehub.web.live.commands.seating import (
    Accept,
    Challenge,
    Claim,
    Concede,
    Fill,
    Held,
    Join,
    Open,
    PlayOn,
    Queue,
    Ready,
    Resume,
    Withdraw,
)
from gamehub.web.live.commands.study import Explore, Learn
from gamehub.web.live.commands.talking import Block, Blocked, Say, Talk, Unblock

__all__ = ["ANY", "Move", "Ping"]

ANY: Any = (
    (Ping | View | Explore | Learn)
    | (Move | Query | Abort | Resign | Rematch | TakeBack | Hint)
    | (Say | Talk | Block | Unblock | Blocked)
    | (Queue | Ready | Open | Challenge | Join | Fill | Accept | Withdraw)
    | (Held | Resume | Claim | Concede | PlayOn)
    | (DayOpen | DayJoin | DayFill | DayRematch | DayWithdraw)
)
