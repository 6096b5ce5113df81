"""A person at a terminal: the board is shown, and moves are typed."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from rich.console import Console
from twisted.internet.defer import Deferred

from gamehub.cli.play.report import Report
from gamehub.cli.play.thread import DaemonThread
from gamehub.edge.client import Match, Result
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable
from gamehub.interfaces import IllegalMove, Malformed, Move
from gamehub.terminal.board import Board

_COMMANDS = "The commands are moves, board, help and quit."
_MOVES_SHOWN = 40
_LONGEST_LINE = 1024


class Person(Report):
    def __init__(self, console: Console, matches: int | None, board: Board) -> None:
        super().__init__(console, matches)
        self._board = board
        self._match: Match | None = None
        self._last: Move = None
        self._drawn: Any = None
        self._answer: Deferred[Move] | None = None
        self._turn: Deferred[None] | None = None
        self._prompted = self._instructed = False
        self.time_left: Callable[[], float | None] = lambda: None

    @contextmanager
    def showing(self) -> Iterator[None]:
        """There is no progress bar: it would draw over what is being typed."""
        try:
            yield
        finally:
            self._end_line()

    @property
    def to_move(self) -> bool:
        return self._answer is not None and not self._answer.called

    async def turn(self) -> None:
        """Wait until a move is wanted."""
        while not self.to_move:
            self._turn = Deferred()
            await self._turn

    def choose(self, state: Any) -> Deferred[Move] | Move:
        if (move := self._board.forced(state)) is not None:
            return move
        self._draw(state, to_move=True)
        if not self._instructed:
            self._instructed = True
            self._help()
        answer: Deferred[Move] = Deferred()
        self._answer = answer
        self._prompt()
        if (turn := self._turn) is not None:
            self._turn = None
            turn.callback(None)
        return answer

    def typed(self, line: str, echoed: bool) -> None:
        if not echoed:
            self.console.print(printable(line))
        self._prompted = False
        match line.lower():
            case "":
                pass
            case "help" | "?":
                self._help()
            case "board" if self._match is not None:
                self._draw(self._match.state, self.to_move)
            case _ if self._match is None or self._answer is None or not self.to_move:
                self._say("It is not your turn." if self._match else "No match has begun.")
            case "moves":
                self._list_moves(self._match.state)
            case text:
                self._try(self._match.state, text, self._answer)
        self._prompt()

    def _try(self, state: Any, text: str, answer: Deferred[Move]) -> None:
        try:
            move = self._board.read(text)
            state.play(move)
        except (Malformed, IllegalMove) as error:
            example = self._board.write(next(state.moves()))
            self._say(f"{self._board.explain(error, state)} You could play {example}.", "yellow")
        else:
            answer.callback(move)

    def _list_moves(self, state: Any) -> None:
        moves = [self._board.write(move) for move in islice(state.moves(), _MOVES_SHOWN + 1)]
        self._say(", ".join(moves[:_MOVES_SHOWN]) + (" and more" if moves[_MOVES_SHOWN:] else ""))

    def _help(self) -> None:
        self._say(f"{self._board.help} {_COMMANDS}")

    def began(self, match: Match) -> None:
        super().began(match)
        self._match, self._last = match, None
        self._say(f"You play {self._board.role(match)} against {match.opponent}.", "bold")
        if match.state.turn != match.seat:
            self._draw(match.state, to_move=False)

    def moved(self, match: Match, seat: int, move: Move) -> None:
        self._last = move
        who = "You" if seat == match.seat else match.names[seat]
        self._say(f"{who} {self._board.tell(move)}.")
        # A word, such as an offer, changes nothing on the board.
        if seat == match.seat and match.state.turn != seat and not isinstance(move, str):
            self._draw(match.state, to_move=False)

    def ended(self, result: Result) -> None:
        self._match = None
        self._end_line()
        if self._drawn != result.match.state:
            self._draw_for(result.match, result.match.state, to_move=False)
        super().ended(result)

    def note(self, text: str) -> None:
        self._end_line()
        super().note(text)
        self._prompt()

    def _draw(self, state: Any, to_move: bool) -> None:
        if self._match is not None:
            self._draw_for(self._match, state, to_move)

    def _draw_for(self, match: Match, state: Any, to_move: bool) -> None:
        self._end_line()
        self._drawn = state
        self.console.print()
        self.console.print(self._board.draw(state, self._last, to_move))
        self._say(self._board.status(match))

    def _say(self, text: str, style: str | None = None) -> None:
        self._end_line()
        self.console.print(printable(text), style=style, soft_wrap=not self.console.is_terminal)

    def _prompt(self) -> None:
        if self.to_move and not self._prompted:
            self._prompted = True
            left = self.time_left()
            clock = "" if left is None else f" ({left // 60:.0f}:{int(left % 60):02} left)"
            self.console.print(f"Your move{clock}: ", style="bold", end="")

    def _end_line(self) -> None:
        """Get off the prompt's line."""
        if self._prompted:
            self._prompted = False
            self.console.print()


class Keyboard:
    """Hands lines to a person: a terminal's as they are typed, and a pipe's as they are wanted."""

    def __init__(
        self, thread: DaemonThread, person: Person, stop: Callable[[BaseException | None], None]
    ) -> None:
        if sys.stdin is None:
            raise SetupError("there is no input; give --bot to have a bot play")
        self._thread = thread
        self._person = person
        self._stop = stop

    def start(self) -> None:
        Deferred.fromCoroutine(self._listen()).addCallbacks(
            self._stop, lambda f: self._stop(f.value)
        )

    async def _listen(self) -> None:
        # Unbuffered: Python aborts at exit if a thread is still waiting inside sys.stdin.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as stream:
            live = stream.isatty()
            while True:
                if not live:
                    await self._person.turn()
                data: bytes = await self._thread.run(stream.readline, _LONGEST_LINE)
                line = data.decode("utf-8-sig", "replace").strip()
                if not (data or live):
                    raise SetupError("the input has ended; give --bot to have a bot play")
                if not data or line.lower() in ("quit", "exit"):
                    return
                self._person.typed(line, echoed=live)
