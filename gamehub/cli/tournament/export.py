"""A tournament with the records of all its matches, one at a time: there may be thousands."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import msgspec
from sqlalchemy import Connection

from gamehub.bots.records import Record, record
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import JSON, IGame
from gamehub.store import history
from gamehub.store.records import Status
from gamehub.store.tournament_records import Tournament
from gamehub.tournaments import report


def _matches(
    connection: Connection, tournament: Tournament, game: IGame | None
) -> Iterator[tuple[JSON, Record]]:
    for pairing in tournament.pairings.values():
        if pairing.match and pairing.match_status is Status.FINISHED:
            found = history.load(connection, pairing.match)
            assert found is not None
            match, steps = found
            yield match.to_json(steps), record(game, match, steps)


def _summary(tournament: Tournament) -> bytes:
    return msgspec.json.encode(report.of(tournament, time.time()))


def as_json(connection: Connection, tournament: Tournament, game: IGame | None) -> None:
    """Print what the API gives, and ``matches``, each on a line."""
    write, separator = sys.stdout.buffer.write, b"\n"
    write(_summary(tournament).removesuffix(b"}") + b',"matches":[')
    for match, (text, extension, _) in _matches(connection, tournament, game):
        notated = None if extension == "json" else text.rstrip("\n")
        write(separator + msgspec.json.encode(match | {"record": notated}))
        separator = b",\n"
    write(b"\n]}\n")


def as_files(connection: Connection, tournament: Tournament, game: IGame | None, to: str) -> None:
    folder, count = Path(to), 0
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise SetupError(f"{folder} is not empty")
        (folder / "standings.csv").write_bytes(report.standings_csv(tournament).encode())
        (folder / "tournament.json").write_bytes(_summary(tournament) + b"\n")
        for match, (text, extension, _) in _matches(connection, tournament, game):
            (folder / f"{tournament.game}-{match['id']}.{extension}").write_bytes(text.encode())
            count += 1
    except OSError as error:
        raise SetupError(f"cannot write to {folder}: {error.strerror}") from None
    print(f"Wrote the standings and {count:,} record{'s' * (count != 1)} to {folder}.")
