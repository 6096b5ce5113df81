"""From the arguments to a running client, and from its end to an exit status."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from getpass import getpass
from typing import Any

from twisted.internet.defer import Deferred, succeed
from twisted.internet.task import deferLater

from gamehub.bots import choosers
from gamehub.bots.program import History
from gamehub.bots.timeleft import TimeLeft
from gamehub.cli.play import PASSWORD_VARIABLE, TOKEN_VARIABLE, address, given_token
from gamehub.cli.play.building import built
from gamehub.cli.play.http import HttpClient
from gamehub.cli.play.person import Keyboard, Person
from gamehub.cli.play.report import Report, Screen
from gamehub.cli.play.series import Series, Setup
from gamehub.cli.play.thread import DaemonThread
from gamehub.cli.play.tournament import Entrant
from gamehub.cli.reactor import run
from gamehub.edge.api import Api
from gamehub.edge.client import Choose, Client, ClientError, Match, Plan, Result, Unreachable
from gamehub.edge.trust import trust_root
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable
from gamehub.foundation.timecontrol import NONE
from gamehub.interfaces import IGame, Move
from gamehub.parts import load_part
from gamehub.plugins import find_games
from gamehub.terminal.board import board_for


def play(arguments: Namespace) -> int:
    from twisted.internet import reactor

    session = _Session(reactor, arguments)
    try:
        with session.cleanup:
            session.run()
    except Unreachable as error:
        raise SetupError(f"cannot connect to {session.server}: {error}") from None
    except choosers.BotError as error:
        session.complain(error)
    return int(session.failed)


class _Session:
    def __init__(self, reactor: Any, arguments: Namespace) -> None:
        self.server = ""
        """What is being connected to, for a message."""
        self.failed = False
        self._reactor = reactor
        self._arguments = arguments
        self.cleanup = ExitStack()
        self._token = given_token()
        self._trust = trust_root(arguments.ca_file, "--ca-file")
        self._screen = Screen()
        self._thread = DaemonThread(reactor)
        self._bot: choosers.Bot | None = None
        self._client: Client
        self._stop: Callable[[BaseException | None], None]

    def run(self) -> None:
        _check(self._arguments, self._token)
        if self._arguments.tournament is None:
            series, setup = Series(), self._prepare(self._arguments.game)
            setup.new_client(setup.plan)  # It refuses a plan that its protocol cannot carry out.
            self._stop = series.stop
            main: Any = partial(series.run, setup)
        else:
            main = partial(self._play_tournament, self._entrant())
        self._screen.broken.addCallback(
            lambda _: self._reactor.callLater(0, self._stop, BrokenPipeError())
        )
        if sys.platform != "win32":
            os.register_at_fork(after_in_child=_forget_reactor)
        # At a signal, the client first takes its leave.
        run(self._reactor, main, lambda: self._stop(KeyboardInterrupt()))

    def complain(self, error: choosers.BotError) -> None:
        self.failed = True
        print(f"gamehub: {printable(str(error))}\n{error.details}", end="", file=sys.stderr)

    def _entrant(self) -> Entrant:
        arguments = self._arguments
        url = arguments.web or address.web_beside(arguments.server, arguments.config)
        self.server = address.shown(url)
        api = Api(address.site(self._reactor, url, self._trust), self._token, lambda _: None)
        name = None if self._token else arguments.name
        entrant = Entrant(self._reactor, api, arguments.tournament, name)
        self._stop = entrant.stop
        return entrant

    async def _play_tournament(self, entrant: Entrant) -> None:
        name, given = (await entrant.entry()).game, self._arguments.game
        if given is not None and given.name != name:
            raise SetupError(f"that is a tournament of {name}, not {given.name}")
        if (game := given or find_games(report=lambda problem: None).get(name)) is None:
            raise SetupError(f"that is a tournament of {name}, which is not installed")
        await entrant.run(self._prepare(game))

    def _prepare(self, game: IGame) -> Setup:
        arguments, reactor = self._arguments, self._reactor
        kind = load_part(game, "client")
        server = address.server_for(game, kind, arguments.server, arguments.config)
        self.server = address.shown(server)
        over_http = address.is_url(server)
        if over_http and (self._token is None or arguments.login):
            raise SetupError(
                f"playing over HTTP takes a token, from the account page, in {TOKEN_VARIABLE}"
            )
        if over_http:
            site = address.site(reactor, server, self._trust)
            endpoint, sociable = site.endpoint, arguments.tournament is None
            make: Any = partial(HttpClient, game, site, sociable=sociable)
        else:
            endpoint = address.endpoint_for(reactor, server, kind.port, self._trust)
            make = partial(kind, reactor)
        plan = Plan(
            arguments.name,
            arguments.matches or 1,
            arguments.against,
            _password(arguments, kind) if arguments.login else None,
            arguments.channel,
            None if arguments.login else self._token,
            arguments.clock,
            timed=True,
        )
        choose, report = self._player(game, None if arguments.tournament else plan.matches)
        if over_http:
            make = partial(make, with_moves=self._bot is None or self._bot.wants_moves)

        def new_client(plan: Plan) -> Client:
            self._client = make(plan, choose, report)
            if bot := self._bot:
                self._client.busy = lambda: self._thread.busy or bot.spent
                self._client.concluded = partial(self._tell_result, bot)
            return self._client

        self.cleanup.callback(report.total, report.results)
        self.cleanup.enter_context(report.showing())
        return Setup(plan, new_client, endpoint, report, partial(self._prepare_bot, report))

    def _history(self, match: Match) -> History:
        client = self._client
        options = client.game.options({}) if match.options is None else match.options
        steps = zip(match.movers, match.moves, strict=False)
        made = [(seat, move) for seat, move in steps if move is not None]
        return History(len(match.names), options, client.time_control or NONE, made)

    def _tell_result(self, bot: choosers.Bot, result: Result) -> None:
        if not self._thread.busy:
            bot.follow(self._history(result.match))
            bot.end(result.ranks)

    def _prepare_bot(self, report: Report) -> Deferred[None]:
        """Wait until the bot has ended its last thought and is loaded, while no clock runs."""
        if self._bot is None:
            return succeed(None)
        if self._thread.busy:
            report.note("Waiting for the bot to be ready for another match.")
            self._bot.interrupt()
        return self._thread.run(self._bot.begin, None)

    def _player(self, game: IGame, matches: int | None) -> tuple[Choose, Report]:
        thread = self._thread
        if self._arguments.bot is None:
            person = Person(self._screen, matches, board_for(game))
            person.time_left = lambda: self._client.time_left()
            keyboard = Keyboard(thread, person, lambda error: self._stop(error))
            self._reactor.callWhenRunning(keyboard.start)
            return person.choose, person
        self._bot = bot = choosers.load(
            game, self.cleanup.enter_context(built(self._arguments.bot))
        )
        self.cleanup.callback(bot.close)

        def ask(state: Any) -> Deferred[Move]:
            client = self._client
            control, seconds = client.time_control, client.time_left()
            left = TimeLeft.under(control, seconds) if control and seconds is not None else None
            moves = tuple(client.match.moves) if client.match else ()
            if client.match:
                bot.follow(self._history(client.match))
            return thread.run(bot, state, moves, left).addErrback(self._lose_one_match)

        # A turn later, as the line that tells the clock may follow the one that starts the match.
        return partial(deferLater, self._reactor, 0, ask), Report(self._screen, matches)

    def _lose_one_match(self, failure: Any) -> Any:
        """In a tournament, a bot that has failed is back for its next match."""
        if self._arguments.tournament is None or not failure.check(choosers.BotError):
            return failure
        self.complain(failure.value)
        raise ClientError("the bot has failed, and gives this match up")


def _check(arguments: Namespace, token: str | None) -> None:
    if arguments.tournament is None:
        if arguments.game is None:
            raise SetupError("name a GAME, or a --tournament")
        if arguments.web is not None:
            raise SetupError("--web is for a --tournament; to play over HTTP, give --server URL")
        return
    for option in ("matches", "against"):
        if getattr(arguments, option) is not None:
            raise SetupError(f"--{option} does not go with --tournament, which does the pairing")
    if not (token or arguments.name):
        raise SetupError(f"--tournament needs the entrant's {TOKEN_VARIABLE}, or its --name")


def _forget_reactor() -> None:
    """With the reactor's signal handlers, a process that a bot forks could never be ended."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD):
        signal.signal(number, signal.SIG_DFL)


def _password(arguments: Namespace, kind: type[Client]) -> str:
    if not kind.has_accounts:
        raise SetupError(
            f"--login is for IRC: {kind.game.title}'s protocol carries no password, "
            f"so put a token in {TOKEN_VARIABLE}"
        )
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
