"""A whole duel: a thread referees each job, and the results are counted in their order."""

import json
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from queue import SimpleQueue
from secrets import randbelow
from threading import Event, Thread

from gamehub.bots.choosers import BotError
from gamehub.bots.notation import notation_for
from gamehub.cli.duel import referee
from gamehub.cli.duel.contestant import Contestant
from gamehub.cli.duel.referee import Played, Terms
from gamehub.cli.duel.results import Results
from gamehub.cli.play.building import built
from gamehub.foundation.errors import SetupError

_MATCHES = 100
_MATCHES_FOR_SPRT = 20_000


def duel(arguments: Namespace) -> int:
    try:
        with built(arguments.first) as first, built(arguments.second) as second:
            return _duel(arguments, (first, second))
    except BotError as error:
        print(error.details, end="", file=sys.stderr)
        raise


def _duel(arguments: Namespace, bots: Sequence[str]) -> int:
    game, names, folder = arguments.game, (arguments.first, arguments.second), arguments.records
    if game.seats(game.options({})) < 2:
        raise SetupError(f"{game.title} has no second seat")
    seed = randbelow(10**6) if arguments.seed is None else arguments.seed
    terms = Terms(game, seed, arguments.openings, arguments.clock)
    matches = arguments.matches or (_MATCHES_FOR_SPRT if arguments.sprt else _MATCHES)
    results, status = Results(terms, names, arguments.sprt), 0
    if folder:
        with _writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    jobs = _Jobs(terms, bots, matches, min(matches, arguments.jobs or _cores()))
    try:
        with closing(jobs), results.progress(matches) as show:
            for played in jobs.in_order():
                results.add(played)
                if folder:
                    _write_record(folder, terms, names, played)
                show()
                if results.verdict:
                    break
    except KeyboardInterrupt:
        status = 130
        for played in jobs.early.values():
            results.add(played)
            if folder:
                _write_record(folder, terms, names, played)
    if failure := results.first_failure():
        print(
            f"{results.warning()}\n\n{failure}", file=sys.stderr if arguments.json else sys.stdout
        )
    print(json.dumps(results.to_json()) if arguments.json else results.to_text())
    return status


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Jobs:
    def __init__(self, terms: Terms, names: Sequence[str], matches: int, jobs: int) -> None:
        self.early: dict[int, Played] = {}
        """The matches that have ended before one with a lower number."""
        self._terms = terms
        self._matches = matches
        self._numbers = iter(range(matches))
        self._ended: SimpleQueue[Played | Exception] = SimpleQueue()
        self._over = Event()
        self._pairs = [[Contestant(terms.game, name) for name in names] for _ in range(jobs)]
        self._threads = [Thread(target=self._run, args=[each], daemon=True) for each in self._pairs]

    def in_order(self) -> Iterator[Played]:
        """So that neither the number of jobs nor the length of a match sways where a test stops."""
        for thread in self._threads:
            thread.start()
        for number in range(self._matches):
            while number not in self.early:
                if isinstance(ended := self._ended.get(), Exception):
                    raise ended
                self.early[ended.number] = ended
            yield self.early.pop(number)

    def _run(self, pair: list[Contestant]) -> None:
        try:
            # A bot that cannot even be loaded is a mistake in the command, not a loser.
            for contestant in pair:
                contestant.start()
            for number in self._numbers:
                if self._over.is_set():
                    break
                self._ended.put(referee.play(self._terms, number, pair))
        except Exception as error:
            self._ended.put(error)
        finally:
            for contestant in pair:
                contestant.close()

    def close(self) -> None:
        self._over.set()
        for pair in self._pairs:
            for contestant in pair:
                contestant.kill()
        for thread in self._threads:
            if thread.is_alive():
                thread.join()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SetupError(f"cannot write {path}: {error.strerror}") from None


def _write_record(folder: Path, terms: Terms, names: Sequence[str], played: Played) -> None:
    game, players = terms.game, [names[bot] for bot in played.bots]
    options, notation, outcome = game.options({}), notation_for(game), played.outcome
    if notation and notation.covers(options):
        moves = [game.decode_move(move) for move in played.moves]
        text, extension = notation.record(played.state, moves, players), notation.extension
    else:
        match = {"game": game.name, "options": options, "players": players, "moves": played.moves}
        result = {"winner": outcome.winner, "ranks": outcome.ranks, "reason": outcome.reason}
        text, extension = json.dumps(match | {"result": result}), "json"
    path = folder / f"{game.name}-{terms.seed}-{played.number + 1:05}.{extension}"
    with _writing(path):
        path.write_text(text + "\n", encoding="utf-8", errors="replace")
