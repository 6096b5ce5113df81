"""Fuzz one of gamehub's own parsers or listeners, in memory. This needs ``pip install atheris``.

    python -m tests.fuzz othello                        for a minute
    python -m tests.fuzz othello -max_total_time=600    any of libFuzzer's flags may follow
    python -m tests.fuzz othello .fuzz/othello/crash-*  run saved inputs again

The corpus, and any input that fails, are kept in .fuzz/NAME. With no NAME, the targets are listed.
"""

import random
import shutil
import sys
import tempfile
from hashlib import sha1
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["gamehub"]):
    from gamehub.plugins import find_components, find_games

    # They are loaded lazily, which would be too late to be instrumented.
    find_components()
    find_games()
    from tests.fuzzing.targets import TARGETS

_DEFAULTS = ["-max_total_time=60", "-max_len=4096", "-timeout=30", "-print_final_stats=1"]


def main(name=None, *arguments):
    if name not in TARGETS:
        sys.exit(f"{__doc__}\nNAME is one of: {' '.join(TARGETS)}")
    folder = Path(".fuzz", name)
    corpus, scratch = folder / "corpus", folder / "scratch"
    corpus.mkdir(parents=True, exist_ok=True)
    # libFuzzer ends the process without letting it tidy up, so each run tidies after the last.
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    tempfile.tempdir = str(scratch.absolute())
    target = TARGETS[name]()
    for seed in target.seeds:
        (corpus / sha1(seed).hexdigest()).write_bytes(seed)

    def mutate(data, longest, seed):
        def scramble(part):
            return atheris.Mutate(part, longest)

        return target.mutate(data, random.Random(seed), scramble)[:longest]

    inputs = [str(corpus)] if all(each.startswith("-") for each in arguments) else []
    flags = [*_DEFAULTS, f"-artifact_prefix={folder}/", *arguments, *inputs]
    atheris.Setup([sys.argv[0], *flags], target.check, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
