"""An outside engine that speaks the Go Text Protocol."""

import re
import reprlib
import shlex
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from gamehub.bots.notation import GtpNotation, notation_for
from gamehub.bots.process import LineProcess, ProcessFailed, Silent
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import IGame, IllegalMove, IState, Move

PATIENCE = 120
"""The seconds after which an engine that has not answered is taken to be stuck."""

_ANSWER = re.compile(rb"[=?](?![=?]).*")
# An engine's first answer may follow, on the same line, a prompt or the end of a banner.
_FIRST_ANSWER = re.compile(rb"(?<![^\s.:>\w])[=?](?:[\s\w].*)?$")
_NO_LIMIT = "time_settings 0 1 0"
# GTP counts whole seconds. A clock that has only just started is not told as a second less.
_ROUNDING = 0.05


def gtp_notation(game: IGame) -> GtpNotation:
    notation = notation_for(game)
    if not isinstance(notation, GtpNotation):
        raise SetupError(f"{game.title} has no GTP engines")
    return notation


def split_command(command: str, whose: str = "engine") -> list[str]:
    """Split as a shell would, though none is ever run, and check that the program is there."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise SetupError(f"the {whose}'s command cannot be read: {error}") from None
    if not words:
        raise SetupError(f"the {whose}'s command is empty")
    if "\0" in command or shutil.which(words[0]) is None:
        raise SetupError(f"there is no program {words[0]}")
    return words


def launcher(command: str, **options: Any) -> Callable[[], LineProcess]:
    """Return what starts an engine's command. ``options`` are those of `LineProcess`."""
    return partial(LineProcess, split_command(command), **options)


class Engine:
    """Can be asked about any match at any time. After a failure the next move starts it anew."""

    def __init__(self, game: IGame, launch: Callable[[], LineProcess]) -> None:
        self._notation = gtp_notation(game)
        self._opening = game.start(game.options({}))
        self._launch = launch
        self._process: LineProcess | None = None
        self._sent: list[str] = []
        """The commands that would give the position that it has."""
        self._time_settings = _NO_LIMIT

    def start(self) -> None:
        """Have it running, with a clear board, so that its loading is not part of a move."""
        if self._process is not None:
            self._sent = []
            with suppress(ProcessFailed), self._closing_on_failure():
                self._set_up(self._opening, [], time.monotonic() + PATIENCE)
        with self._closing_on_failure():
            self._set_up(self._opening, [], time.monotonic() + PATIENCE)

    def move(
        self,
        state: IState,
        moves: Sequence[Move],
        left: TimeLeft | None = None,
        patience: float = PATIENCE,
    ) -> Move | None:
        """Return its legal move after ``moves``, or None to resign; or raise `ProcessFailed`."""
        if (move := self._notation.forced(state)) is not None:
            return move
        began = time.monotonic()
        with self._closing_on_failure():
            self._set_up(state, moves, began + patience)
            self._tell_clock(state, left and left.after(time.monotonic() - began), began + patience)
            return self._generate(state, moves, began + patience)

    @contextmanager
    def _closing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except ProcessFailed:
            self.close()
            raise

    def _set_up(self, state: IState, moves: Sequence[Move], deadline: float) -> None:
        if self._process is None:
            self._process = self._launch()
            self._skip_banner(deadline)
        wanted = self._notation.commands(state, moves)
        known = len(self._sent) if wanted[: len(self._sent)] == self._sent else 0
        if not known and self._time_settings != _NO_LIMIT:
            self._time_settings = ""  # Each match is told its own.
        for command in wanted[known:]:
            self._ask(command, deadline)
        self._sent = wanted

    def _skip_banner(self, deadline: float) -> None:
        """Read past all that it prints as it starts, some of which may look like an answer.

        It is asked its name until it has said the same twice. That is its answer, even if it is
        a refusal, and is due once for each time of asking. Not every engine takes commands' ids.
        """
        heard: list[bytes] = []
        while len(heard) < 2 or heard[-1] != heard[-2]:
            self._send("name")
            heard.append(self._receive(deadline, _FIRST_ANSWER.search)[-1])
        for _ in range(len(heard) - 2):
            self._receive(deadline)

    def _tell_clock(self, state: IState, left: TimeLeft | None, deadline: float) -> None:
        """An engine may refuse these commands. GTP has no increment, so that counts once earned."""
        settings = _NO_LIMIT
        if left is not None:
            base = max(1, int(left.base or left.seconds + _ROUNDING))
            settings = f"time_settings 0 {base} 1" if left.per_move else f"time_settings {base} 0 0"
        if settings != self._time_settings:
            self._exchange(settings, deadline)
            self._time_settings = settings
        if left is not None:
            colour, seconds = self._notation.colour(state), int(left.seconds + _ROUNDING)
            self._exchange(f"time_left {colour} {seconds} {left.per_move:d}", deadline)

    def _generate(self, state: IState, moves: Sequence[Move], deadline: float) -> Move | None:
        answer = self._ask(f"genmove {self._notation.colour(state)}", deadline)
        if answer.lower() == "resign":
            return None
        try:
            move = self._notation.read(answer.lower())
            self._sent = self._notation.commands(state.play(move), [*moves, move])
        except (ValueError, IllegalMove) as error:
            raise ProcessFailed(
                f"played {reprlib.repr(answer)}, which is illegal. {error}"
            ) from None
        return move

    def _ask(self, command: str, deadline: float) -> str:
        answer = self._exchange(command, deadline)
        text = answer[1:].decode(errors="replace").strip()
        if answer.startswith(b"?"):
            raise ProcessFailed(f"refused {command!r}: {text[:200]}")
        return text

    def _exchange(self, command: str, deadline: float) -> bytes:
        self._send(command)
        return self._receive(deadline)[0]

    def _send(self, command: str) -> None:
        assert self._process is not None
        self._process.send(command.encode())

    def _receive(
        self, deadline: float, find: Callable[[bytes], re.Match[bytes] | None] = _ANSWER.match
    ) -> list[bytes]:
        """Read to an answer's empty line. Return the first and last lines that could begin it.

        Some engines print other things between answers.
        """
        assert self._process is not None
        answers: list[bytes] = []
        while (line := self._process.receive(deadline).strip()) or not answers:
            if found := find(line):
                answers = [*answers[:1], found[0]]
            if time.monotonic() > deadline:
                raise Silent("did not answer in time")
        return answers

    def kill(self) -> None:
        """End it from another thread than the one that asks it."""
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process, self._sent = self._process, None, []
        self._time_settings = _NO_LIMIT
        if process is not None:
            process.close()
