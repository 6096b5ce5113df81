"""``python -m benchmarks [NAME...]``: run the hub's benchmarks on loopback. Linux only."""

import argparse
import resource

from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from benchmarks import (
    archive,
    blokus,
    chores,
    course,
    crowds,
    days,
    games,
    hosting,
    httpplay,
    kills,
    memory,
    moves,
    postgres,
    tournaments,
    visitor,
    watchers,
)

BENCHMARKS = {
    each.__name__: each
    for each in (
        moves.cpu,
        moves.latency,
        crowds.starts,
        crowds.burst,
        crowds.full,
        postgres.postgres,
        httpplay.http_latency,
        httpplay.http_waiting,
        visitor.visitor,
        games.games,
        watchers.watchers,
        blokus.blokus,
        memory.idle,
        memory.pests,
        memory.finished,
        archive.archive,
        chores.chores,
        kills.kills,
        kills.kills_mixed,
        tournaments.round_robin,
        tournaments.swiss,
        tournaments.strengths,
        hosting.hosted_overhead,
        hosting.hosted_start,
        hosting.hosted_crowded,
        hosting.hosted_many,
        course.marking,
        days.days,
    )
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))

    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, refresh_per_second=1, transient=True) as progress:
        task = progress.add_task("", total=len(names))
        for name in names:
            progress.update(task, description=BENCHMARKS[name].__doc__)
            for what, figure in BENCHMARKS[name]():
                print(f"{what:<68}{figure}", flush=True)
            progress.advance(task)


main()
