"""From the arguments to a running client, and from its end to an exit status."""

import os
import signal
import sys
from argparse import Namespace
from contextlib import suppress
from functools import partial
from getpass import getpass
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.error import ReactorNotRunning
from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.cli.play import PASSWORD_VARIABLE, address, bots
from gamehub.cli.play.board import board_for
from gamehub.cli.play.person import Keyboard, Person
from gamehub.cli.play.report import Report, Screen
from gamehub.cli.play.thread import DaemonThread
from gamehub.edge.client import Client, Plan, Unreachable
from gamehub.errors import SetupError
from gamehub.names import printable
from gamehub.parts import load_part


def play(arguments: Namespace) -> int:
    from twisted.internet import reactor

    kind, server = load_part(arguments.game, "client"), arguments.server
    if kind is None:
        raise SetupError(f"{arguments.game.title} has no client")
    if server is None and arguments.config is not None:
        server = address.configured(arguments.config, kind.section or kind.game.name)
    server = f"127.0.0.1:{kind.port}" if server is None else server
    endpoint = address.endpoint_for(reactor, server, kind.port)
    try:
        _play(reactor, arguments, kind, endpoint)
    except Unreachable as error:
        raise SetupError(f"cannot connect to {server}: {error}") from None
    except bots.BotError as error:
        print(f"gamehub: {printable(str(error))}\n{error.details}", end="", file=sys.stderr)
        return 1
    return 0


def _play(
    reactor: Any, arguments: Namespace, kind: type[Client], endpoint: IStreamClientEndpoint
) -> None:
    password = _password(arguments, kind) if arguments.login else None
    plan = Plan(arguments.name, arguments.matches, arguments.against, password, arguments.channel)
    screen = Screen()
    report: Report
    if arguments.bot is None:
        report = person = Person(screen, plan.matches, board_for(kind.game))
        client = kind(reactor, plan, person.choose, report)
        reactor.callWhenRunning(Keyboard(DaemonThread(reactor), person, client.stop).start)
    else:
        report = Report(screen, plan.matches)
        bot = bots.load(kind.game, arguments.bot)
        client = kind(reactor, plan, partial(DaemonThread(reactor).run, bot), report)
    screen.broken.addCallback(lambda _: reactor.callLater(0, client.stop, BrokenPipeError()))
    try:
        with report.showing():
            _run(reactor, client, endpoint)
    finally:
        if client.results:
            report.total(client.results)


def _run(reactor: Any, client: Client, endpoint: IStreamClientEndpoint) -> None:
    """Run the reactor for as long as the client. At a signal, the client first takes its leave."""
    errors: list[BaseException] = []
    ended: Deferred[None] = Deferred()

    async def attend() -> None:
        try:
            await client.run(endpoint)
        except BaseException as error:
            errors.append(error)
        with suppress(ReactorNotRunning):
            reactor.stop()
        ended.callback(None)

    def interrupt() -> Deferred[None]:
        client.stop(KeyboardInterrupt())
        return ended

    reactor.callWhenRunning(lambda: Deferred.fromCoroutine(attend()))
    reactor.addSystemEventTrigger("before", "shutdown", interrupt)
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=_forget_reactor)
    reactor.run()
    if errors:
        raise errors[0]


def _forget_reactor() -> None:
    """With the reactor's signal handlers, a process that a bot forks could never be ended."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD):
        signal.signal(number, signal.SIG_DFL)


def _password(arguments: Namespace, kind: type[Client]) -> str:
    if not kind.has_accounts:
        raise SetupError(f"--login is for IRC: {kind.game.title}'s protocol carries no password")
    if arguments.name is None:
        raise SetupError("--login needs the account's --name")
    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    try:
        password = getpass(f"Password for {arguments.name}: ") if sys.stdin.isatty() else ""
    except (EOFError, UnicodeError):
        password = ""
    if not password:
        raise SetupError(f"--login needs a password, typed or in {PASSWORD_VARIABLE}")
    return password
