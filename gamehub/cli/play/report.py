"""What is printed while matches are played: notes, results, progress and the total."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import TextIOWrapper

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from twisted.internet.defer import Deferred

from gamehub.edge.client import Match, Observer, Result, Verdict
from gamehub.foundation.names import printable, scrub
from gamehub.interfaces import Move

_STYLES = {Verdict.WON: "green", Verdict.LOST: "red"}
_WAITING = "Waiting"


class Screen(Console):
    """Standard output. Names and notes come from others, so no text is taken for markup."""

    def __init__(self) -> None:
        super().__init__(markup=False, highlight=False, emoji=False, soft_wrap=True)
        self.broken: Deferred[None] = Deferred()
        """Fires when nobody is reading any more, as in ``| head``."""
        if isinstance(self.file, TextIOWrapper):
            self.file.reconfigure(errors="replace")

    def on_broken_pipe(self) -> None:
        self.quiet = True
        if not self.broken.called:
            self.broken.callback(None)


class Report(Observer):
    def __init__(self, console: Console, matches: int | None) -> None:
        self.console = console
        self.results: list[Result] = []
        self._moves = 0
        self._notes: list[str] = []
        self._greeting = ""
        self._progress = Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=console,
            transient=True,
            refresh_per_second=4,
            disable=not console.is_terminal,
        )
        self._task = self._progress.add_task(_WAITING, total=matches)

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Show a bar below the other lines, if they go to a terminal."""
        if self._progress.disable:
            yield
        else:
            with self._progress:
                yield

    def note(self, text: str) -> None:
        # A challenge that is repeated gets the same answer each time.
        if text not in self._notes and text != self._greeting:
            # In a tournament it logs in for each match.
            if text.startswith("Playing "):
                self._greeting = text
            self._notes = [*self._notes[-3:], text]
            self.console.print(printable(scrub(text)), style="dim")

    def began(self, match: Match) -> None:
        self._moves, self._notes = 0, []
        self._show(match)

    def moved(self, match: Match, seat: int, move: Move) -> None:
        self._moves += 1
        self._show(match)

    def _show(self, match: Match) -> None:
        description = f"Move {self._moves + 1} against {printable(match.opponent)}"
        self._progress.update(self._task, description=description)

    def ended(self, result: Result) -> None:
        self.results.append(result)
        self._progress.update(self._task, completed=len(self.results), description=_WAITING)
        line = f"Match {len(self.results)}: {describe(result)}"
        self.console.print(printable(line), style=_STYLES.get(result.verdict))

    def total(self, results: Sequence[Result]) -> None:
        if not results:
            return
        counts = Counter(result.verdict for result in results)
        shown = [each for each in Verdict if each is not Verdict.ABORTED or counts[each]]
        self.console.print(f"Total: {', '.join(f'{counts[v]} {v}' for v in shown)}.", style="bold")


def describe(result: Result) -> str:
    match, scores = result.match, result.scores
    text = f"{result.verdict} against {match.opponent}"
    if result.early:
        return f"{text}." if result.verdict is Verdict.ABORTED else f"{text}, {result.ending}."
    return f"{text}, {scores[match.seat]} to {match.rival_score(scores)}." if scores else f"{text}."
