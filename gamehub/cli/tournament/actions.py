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
from gamehub.store import audit, tournaments
from gamehub.store.sanctions import parse_duration
from gamehub.store.tournament_records import Format, Stage, Tournament
from gamehub.tournaments import entries, organiser, overview, rulings, terms
from gamehub.tournaments.terms import Form

_PATIENCE = 2.0
_MOST_NAMED = 10


def run(arguments: Namespace) -> None:
    _BY_NAME[arguments.command](arguments)


def _config(arguments: Namespace) -> Config:
    return configuration.load(arguments.config, bots=BotSettings)


def _create(arguments: Namespace) -> None:
    players = [name.strip() for name in arguments.players.split(",") if name.strip()]
    form = Form(
        game=arguments.game,
        players=players,
        group=arguments.group,
        hosted=arguments.hosted,
        **_terms(arguments),
    )
    config = _config(arguments)
    draft = terms.read(form, find_games(), config, time.time())

    def create(connection: Connection) -> Tournament:
        new = organiser.create(connection, draft, form, config)
        audit.record(connection, audit.OPERATOR, time.time(), "create", f"tournament {new}")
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
        _say_who_is_left_out(arguments, made.id)
    print(made.id)


def _say_who_is_left_out(arguments: Namespace, id: int) -> None:
    """At a tournament's start, that is its only ruling."""
    for ruling in database.read(arguments, tournaments.existing, id).rulings:
        print(ruling.text, file=sys.stderr)


def _terms(arguments: Namespace) -> dict[str, Any]:
    """Return the fields of a `Form` that the options give."""
    plain = "title", "open", "clock", "games", "openings", "seed", "rounds", "wait", "at"
    given = {name: getattr(arguments, name) for name in plain}
    given["format"] = arguments.format and Format(arguments.format)
    given["options"] = arguments.option and dict(map(_option, arguments.option))
    given["duration"] = None if arguments.duration is None else parse_duration(arguments.duration)
    given = {name: value for name, value in given.items() if value is not None}
    return given | {"at": None} if arguments.at == "never" else given


def _edit(arguments: Namespace) -> None:
    if not (changes := _terms(arguments)):
        raise SetupError("give a term to change, such as --rounds 3")
    with database.reading(arguments) as connection:
        tournament = tournaments.existing(connection, arguments.id, with_pairings=False)
    form = terms.amended(tournament, changes)
    draft = terms.read(form, find_games(), _config(arguments), time.time())
    _change(arguments, organiser.edit, draft)
    print(f"Changed tournament {tournament.id}.")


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


def _change(arguments: Namespace, query: Callable[..., str | None], *values: object) -> str:
    """Return what has been done in words, or else the tournament's stage."""

    def change(connection: Connection, id: int, now: float) -> tuple[str, Stage]:
        done = query(connection, id, *values, now) or ""
        audit.record(connection, audit.OPERATOR, now, arguments.command, f"tournament {id}", done)
        return done, tournaments.existing(connection, id, with_pairings=False).stage

    done, stage = database.write(arguments, change, arguments.id, time.time())
    if stage is not Stage.OPEN:
        _await_hub(arguments, arguments.id)
    return done or stage


def _change_stage(arguments: Namespace) -> None:
    stage = _change(arguments, organiser.ACTIONS[arguments.command])
    if arguments.command == "start":
        _say_who_is_left_out(arguments, arguments.id)
    state = "ends with its running matches" if arguments.command == "stop" else f"is {stage}"
    print(f"Tournament {arguments.id} {state}.")


def _withdraw(arguments: Namespace) -> None:
    _change(arguments, entries.withdraw, arguments.name, arguments.reason)
    print(f"Withdrew {arguments.name}.")


def _admit(arguments: Namespace) -> None:
    config, name = _config(arguments), arguments.name
    doubt = not arguments.yes and database.read(
        arguments, entries.doubt, arguments.id, name, config
    )
    # A script has nobody to ask, and gets a warning instead.
    if doubt and sys.stdin.isatty():
        print(f"{doubt}\nAdmit it? [y/N] ", end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise SetupError(f"{name} has not been admitted")
    _change(arguments, entries.admit, name, config, arguments.reason)
    if doubt and not sys.stdin.isatty():
        print(f"{doubt} If it is mistyped, `gamehub tournament strike` it.", file=sys.stderr)
    print(f"Admitted {name}.")


def _strike(arguments: Namespace) -> None:
    print(_change(arguments, entries.strike, arguments.name, arguments.reason))


def _disqualify(arguments: Namespace) -> None:
    print(_change(arguments, rulings.disqualify, arguments.name, arguments.reason))


def _replay(arguments: Namespace) -> None:
    if (since := arguments.forfeits_since) is not None:
        print(_change(arguments, rulings.replay_forfeits, since, arguments.reason))
        return
    _change(arguments, rulings.replay, arguments.pairing, arguments.reason)
    print(f"Pairing {arguments.pairing} is to be played again.")


def _result(arguments: Namespace) -> None:
    _change(arguments, rulings.set_result, arguments.pairing, arguments.winner, arguments.reason)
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
    "edit": _edit,
    "admit": _admit,
    "strike": _strike,
    "disqualify": _disqualify,
    "replay": _replay,
    "result": _result,
    "show": _show,
    "list": _list,
    "export": _export,
}
