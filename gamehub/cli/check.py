"""``gamehub check-config``: all that a start checks, short of opening a port or the database."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import suppress

from gamehub.cli.parser import Commands
from gamehub.errors import SetupError


def register(commands: Commands) -> None:
    parser = commands.add("check-config", "check a configuration file without starting", _check)
    parser.add_argument("file", metavar="FILE", nargs="?", help="the same as --config FILE")


def _check(arguments: Namespace) -> None:
    from twisted.internet import reactor

    from gamehub import tap
    from gamehub.edge.listener import Listener, NotInherited

    path = arguments.file or arguments.config
    hub = tap.load(reactor, path)
    for service in _walk(hub):
        if isinstance(service, Listener):
            for description in service.descriptions:
                with suppress(NotInherited):
                    service.parse(description)
    if hub.warnings:
        raise SetupError("; ".join(hub.warnings))
    print(f"{path or 'The default configuration'} is valid.")


def _walk(service: object) -> Iterator[object]:
    yield service
    if isinstance(service, Iterable):
        for child in service:
            yield from _walk(child)
