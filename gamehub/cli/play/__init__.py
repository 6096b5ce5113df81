"""``gamehub play``: a person or a bot plays on any server that speaks a game's protocol."""

from argparse import ArgumentTypeError, Namespace

from gamehub.cli.parser import Commands

GAMES = ("othello", "connect4", "atom4", "blokus", "thud")
PASSWORD_VARIABLE = "GAMEHUB_PASSWORD"


def register(commands: Commands) -> None:
    add = commands.add("play", "play a game yourself, or have a bot play it", _play).add_argument
    add("game", metavar="GAME", choices=GAMES, help=", ".join(GAMES))
    add(
        "--server",
        metavar="ENDPOINT",
        help="HOST, HOST:PORT or a client endpoint such as tls:HOST:PORT (default: this machine)",
    )
    add("--name", help="the name to play under (default: a made-up one)")
    add("--bot", help="easy, medium, hard, random or FILE.py:FUNCTION (default: you play)")
    add("--matches", metavar="N", type=_count, default=1, help="how many to play (default: 1)")
    add("--against", metavar="NAME", help="whom to challenge, in Othello, Connect Four or Thud")
    add(
        "--login",
        action="store_true",
        help=f"in Thud, NAME is an account: ask for its password, or use ${PASSWORD_VARIABLE}",
    )
    add("--channel", help="in Thud, where GameServ is (default: #Thudgame)")


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def _play(arguments: Namespace) -> int:
    from gamehub.cli.play.session import play

    return play(arguments)
