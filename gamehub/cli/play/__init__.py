"""``gamehub play``: a person or a bot plays on any server that speaks a game's protocol."""

import os
from argparse import ArgumentTypeError
from pathlib import Path

from gamehub.cli.parser import CA_HELP, Commands
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import is_token
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IGame, Malformed

PASSWORD_VARIABLE = "GAMEHUB_PASSWORD"
TOKEN_VARIABLE = "GAMEHUB_TOKEN"
BOTS = "easy, medium, hard, random, FILE.py:FUNCTION, exec:COMMAND, gtp:COMMAND, or a path"
STARTERS = {"python": "bot.py", "java": "Bot.java", "cpp": "bot.cpp", "javascript": "bot.js"}


def register(commands: Commands) -> None:
    summary = "play a game yourself, or have a bot play it"
    add = commands.add("play", summary, "play.session:play").add_argument
    add("game", metavar="GAME", type=game_argument, nargs="?", help="the name of an installed game")
    add(
        "--server",
        metavar="ENDPOINT",
        help="a hub's URL, HOST, HOST:PORT or a client endpoint such as tls:HOST:PORT "
        "(default: this machine)",
    )
    add("--name", help=f"the name to play under (default: ${TOKEN_VARIABLE}'s, or a made-up one)")
    add(
        "--bot",
        help=f"{BOTS} (default: you play)",
    )
    add("--matches", metavar="N", type=count_argument, help="how many to play (default: 1)")
    add("--tournament", metavar="ID", type=count_argument, help="play all of one's matches in it")
    add("--web", metavar="URL", help="the hub's site, for a tournament played by a protocol")
    add(
        "--clock",
        type=clock_argument,
        help="such as 5+3 or 2s/move, to ask for (default: the hub's)",
    )
    add("--against", metavar="NAME", help="whom to challenge, where the protocol has challenges")
    add(
        "--login",
        action="store_true",
        help=f"on IRC, NAME is an account: ask for its password, or use ${PASSWORD_VARIABLE}",
    )
    add("--channel", help="on IRC, where GameServ is (default: the game's usual one)")
    add("--ca-file", metavar="FILE", default="", help=CA_HELP)

    actions = Commands(commands.add("bot", "begin a bot of your own"))
    add = actions.add("new", "write a bot that plays at once", "starters:new").add_argument
    add("game", metavar="GAME", type=game_argument, help="the name of an installed game")
    add("folder", metavar="FOLDER", type=Path, help="a new or an empty one")
    add("--language", choices=STARTERS, default="python", help="default: python")


def game_argument(name: str) -> IGame:
    from gamehub.plugins import find_games

    games = find_games(report=lambda problem: None)
    if name not in games:
        raise ArgumentTypeError(f"invalid choice: {name!r} (choose from {', '.join(games)})")
    return games[name]


def count_argument(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def clock_argument(text: str) -> TimeControl:
    try:
        return TimeControl.parse_live(text)
    except Malformed as error:
        raise ArgumentTypeError(str(error)) from None


def given_token() -> str | None:
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    if token and not is_token(token):
        raise SetupError(f"{TOKEN_VARIABLE} is no token: that is ghub and 28 letters and digits")
    return token or None
