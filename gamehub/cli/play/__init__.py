"""``gamehub play``: a person or a bot plays on any server that speaks a game's protocol."""

from argparse import ArgumentTypeError, Namespace

from gamehub.cli.parser import Commands
from gamehub.interfaces import IGame

PASSWORD_VARIABLE = "GAMEHUB_PASSWORD"


def register(commands: Commands) -> None:
    add = commands.add("play", "play a game yourself, or have a bot play it", _play).add_argument
    add("game", metavar="GAME", type=_game, help="the name of an installed game")
    add(
        "--server",
        metavar="ENDPOINT",
        help="HOST, HOST:PORT or a client endpoint such as tls:HOST:PORT (default: this machine)",
    )
    add("--name", help="the name to play under (default: a made-up one)")
    add("--bot", help="easy, medium, hard, random or FILE.py:FUNCTION (default: you play)")
    add("--matches", metavar="N", type=_count, default=1, help="how many to play (default: 1)")
    add("--against", metavar="NAME", help="whom to challenge, where the protocol has challenges")
    add(
        "--login",
        action="store_true",
        help=f"on IRC, NAME is an account: ask for its password, or use ${PASSWORD_VARIABLE}",
    )
    add("--channel", help="on IRC, where GameServ is (default: the game's usual one)")


def _game(name: str) -> IGame:
    from gamehub.plugins import find_games

    games = find_games(report=lambda problem: None)
    if name not in games:
        raise ArgumentTypeError(f"invalid choice: {name!r} (choose from {', '.join(games)})")
    return games[name]


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def _play(arguments: Namespace) -> int:
    from gamehub.cli.play.session import play

    return play(arguments)
