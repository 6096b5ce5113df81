"""What each subcommand of ``gamehub tournament`` does."""

import json
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from sqlalchemy import Connection

from gamehub.bots.service import Settings as BotSettings
from gamehub.cli import configuration, database
from gamehub.cli.tournament import drawing, export
from gamehub.config import Config
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import Kind
from gamehub.plugins import find_games
from gamehub.store import tournaments
from gamehub.store.sanctions import parse_duration
from gamehub.store.tournament_records import Format, Stage, Tournament
from gamehub.tournaments import entries, organiser, overview
from gamehub.tournaments.terms import Form

_PATIENCE = 2.0
_MOST_NAMED = 10


def run(arguments: Namespace) -> None:
    _BY_NAME[arguments.command](arguments)


def _config(arguments: Namespace) -> Config:
    return configuration.load(arguments.config, bots=BotSettings)


def _create(arguments: Namespace) -> None:
    form = Form(
        game=arguments.game,
        format=Format(arguments.format),
        title=arguments.title,
        players=[name.strip() for name in arguments.players.split(",") if name.strip()],
        group=arguments.group,
        open=arguments.open,
        clock=arguments.clock,
        options=dict(map(_option, arguments.option)),
        games=arguments.games,
        rounds=arguments.rounds,
        wait=arguments.wait,
        duration=None if arguments.duration is None else parse_duration(arguments.duration),
    )
    games, config = find_games(), _config(arguments)

    def create(connection: Connection) -> Tournament:
        new = organiser.create(connection, form, games, config)
        if arguments.start:
            organiser.start(connection, new, time.time())
        return tournaments.existing(connection, new, with_pairings=False)

    # With no --config, a missing database more likely means the wrong folder than a new hub.
    made = database.write(arguments, create, create=arguments.config is not None)
    if plain := [each.name for each in made.entrants if each.identity.kind is Kind.UNVERIFIED]:
        names = ", ".join(plain[:_MOST_NAMED]) + " and more" * (len(plain) > _MOST_NAMED)
        print(f"Anybody can play under these, which are no accounts: {names}.", file=sys.stderr)
    if arguments.start:
        _await_hub(arguments, made.id)
    print(made.id)


def _option(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise SetupError("an option is written KEY=VALUE")
    try:
        return key, json.loads(value)
    except (ValueError, RecursionError):
        return key, value


def _await_hub(arguments: Namespace, id: int) -> None:
    """Wait until a hub has applied the change, so that entrants who connect next see it."""
    deadline = time.monotonic() + _PATIENCE
    with configuration.configured_database(arguments.config) as stored:
        while time.monotonic() < deadline:
            with stored.reading() as connection:
                if tournaments.is_adopted(connection, id):
                    return
            time.sleep(0.05)
    print("No hub has acted on this yet; one will as soon as it runs.", file=sys.stderr)


def _change(arguments: Namespace, query: Callable[..., None], *values: object) -> Tournament:
    def change(connection: Connection) -> Tournament:
        query(connection, arguments.id, *values, time.time())
        return tournaments.existing(connection, arguments.id, with_pairings=False)

    changed = database.write(arguments, change)
    if changed.stage is not Stage.OPEN:
        _await_hub(arguments, changed.id)
    return changed


def _change_stage(arguments: Namespace) -> None:
    changed = _change(arguments, organiser.ACTIONS[arguments.command])
    state = (
        "ends with its running matches" if arguments.command == "stop" else f"is {changed.stage}"
    )
    print(f"Tournament {changed.id} {state}.")


def _withdraw(arguments: Namespace) -> None:
    _change(arguments, entries.withdraw, arguments.name, arguments.reason)
    print(f"Withdrew {arguments.name}.")


def _admit(arguments: Namespace) -> None:
    _change(arguments, entries.admit, arguments.name, _config(arguments), arguments.reason)
    print(f"Admitted {arguments.name}.")


def _replay(arguments: Namespace) -> None:
    _change(arguments, organiser.replay, arguments.pairing, arguments.reason)
    print(f"Pairing {arguments.pairing} is to be played again.")


def _result(arguments: Namespace) -> None:
    _change(arguments, organiser.set_result, arguments.pairing, arguments.winner, arguments.reason)
    print(f"Set the result of pairing {arguments.pairing}.")


def _show(arguments: Namespace) -> None:
    with database.reading(arguments) as connection:
        tournament = tournaments.existing(connection, arguments.id)
    entrant = None if arguments.entrant is None else entries.find(tournament, arguments.entrant)
    if arguments.round is not None and not 1 <= arguments.round <= tournament.last_round:
        raise SetupError(f"tournament {tournament.id} has no round {arguments.round}")
    drawing.show(overview.of(tournament, time.time(), arguments.round, entrant))


def _list(arguments: Namespace) -> None:
    with database.reading(arguments) as connection:
        drawing.show_list(tournaments.search(connection, list(Stage)))


def _export(arguments: Namespace) -> None:
    with database.reading(arguments) as connection:
        tournament = tournaments.existing(connection, arguments.id)
        game = find_games().get(tournament.game)
        if arguments.to is None:
            export.as_json(connection, tournament, game)
        else:
            export.as_files(connection, tournament, game, arguments.to)


_BY_NAME: dict[str, Callable[[Namespace], None]] = {
    **dict.fromkeys(organiser.ACTIONS, _change_stage),
    "create": _create,
    "withdraw": _withdraw,
    "admit": _admit,
    "replay": _replay,
    "result": _result,
    "show": _show,
    "list": _list,
    "export": _export,
}
