"""An outside engine that speaks the Go Text Protocol."""

import reprlib
import shlex
import shutil
import time
from collections.abc import Sequence
from typing import Any

from gamehub.bots.notation import GtpNotation, notation_for
from gamehub.bots.process import LineProcess, ProcessFailed, Silent
from gamehub.errors import SetupError
from gamehub.interfaces import IGame, IllegalMove, IState, Move

PATIENCE = 120
"""The seconds after which an engine that has not answered is taken to be stuck."""


def gtp_notation(game: IGame) -> GtpNotation:
    notation = notation_for(game)
    if not isinstance(notation, GtpNotation):
        raise SetupError(f"{game.title} has no GTP engines")
    return notation


def split_command(command: str) -> list[str]:
    """Split as a shell would, though none is ever run, and check that the program is there."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise SetupError(f"the engine's command cannot be read: {error}") from None
    if not words:
        raise SetupError("the engine's command is empty")
    if "\0" in command or shutil.which(words[0]) is None:
        raise SetupError(f"there is no program {words[0]}")
    return words


class Engine:
    """Can be asked about any match at any time. After a failure the next move starts it anew.

    ``options`` are those of `LineProcess`.
    """

    def __init__(self, game: IGame, command: str, **options: Any) -> None:
        self._notation = gtp_notation(game)
        self._command = split_command(command)
        self._options = options
        self._process: LineProcess | None = None
        self._sent: list[str] = []
        """The commands that would give the position that it has."""

    def start(self) -> None:
        """Wait until it answers, so that its loading is not part of its first move."""
        # Not every engine knows the command, but a refusal is an answer too.
        self._exchange("name", time.monotonic() + PATIENCE)

    def move(self, state: IState, moves: Sequence[Move], patience: float = PATIENCE) -> Move:
        """Return its legal move after ``moves``, or raise `ProcessFailed`."""
        if (move := self._notation.forced(state)) is not None:
            return move
        try:
            return self._generate(state, moves, time.monotonic() + patience)
        except ProcessFailed:
            self.close()
            raise

    def _generate(self, state: IState, moves: Sequence[Move], deadline: float) -> Move:
        wanted = self._notation.commands(state, moves)
        known = len(self._sent) if wanted[: len(self._sent)] == self._sent else 0
        for command in wanted[known:]:
            self._ask(command, deadline)
        answer = self._ask(f"genmove {self._notation.colour(state)}", deadline)
        if answer.lower() == "resign":
            raise ProcessFailed("resigned")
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
        if self._process is None:
            self._process = LineProcess(self._command, **self._options)
        process = self._process
        process.send(command.encode())
        # An answer runs from a line that begins with its sign to an empty one. Some engines
        # print other things between answers.
        answer = b""
        while (line := process.receive(deadline).strip()) or not answer:
            if not answer and line.startswith((b"=", b"?")):
                answer = line
            elif time.monotonic() > deadline:
                raise Silent("did not answer in time")
        return answer

    def kill(self) -> None:
        """End it from another thread than the one that asks it."""
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process, self._sent = self._process, None, []
        if process is not None:
            process.close()
