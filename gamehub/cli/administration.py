"""The arguments of the subcommands that look after a hub. Other modules do their work."""

from argparse import ArgumentTypeError
from pathlib import Path

from gamehub.cli.parser import CA_HELP, Commands, Parser
from gamehub.foundation.names import printable, scrub


def register_people(commands: Commands) -> None:
    """Declare the subcommands for accounts, tokens and moderation."""
    actions = Commands(commands.add("account", "add, change, remove and list accounts"))
    for name, summary, run in (
        ("add", "make an account, with a password from the terminal or standard input", "add"),
        ("passwd", "change a password, from the terminal or standard input", "change_password"),
        ("remove", "delete an account; its matches stay in the history", "remove"),
        ("release", "free a name that is bound to a lost key", "release"),
        ("promote", "make an account a moderator and organiser", "set_moderator"),
        ("demote", "make a moderator a plain account again", "set_moderator"),
    ):
        actions.add(name, summary, f"account:{run}").add_argument(
            "name", metavar="NAME", type=_name
        )
    actions.add("list", "print the accounts' names, one a line", "account:list_all")
    importing = actions.add("import", "make an account for each row of a class list", "classes:run")
    importing.add_argument("file", metavar="FILE", help="the list, as CSV, .xlsx, .ods or .xls")
    importing.add_argument("--group", required=True, type=_group, help="the class's name")
    add_list_options(importing)
    about = "the column that puts those with the same cell in one team, which shares a bot"
    importing.add_argument("--team-column", metavar="HEADING", help=about)
    about = "give the accounts made-up names, so that the list is the only key"
    importing.add_argument("--pseudonyms", action="store_true", help=about)
    about = "take members who are not in the list out of the group"
    importing.add_argument("--sync", action="store_true", help=about)
    about = "mail each new account a link with which to choose its password"
    importing.add_argument("--invite", action="store_true", help=about)
    about = "write the logins to a new CSV file that Excel can open, and do not print them"
    importing.add_argument("--output", metavar="FILE", type=Path, help=about)
    about = "print who would get which account, and add nobody"
    importing.add_argument("--dry-run", action="store_true", help=about)

    actions = Commands(commands.add("token", "make, list and revoke an account's tokens"))
    summary = "print a new token, by which a program plays as the account"
    add = actions.add("add", summary, "token:add")
    add.add_argument("name", metavar="NAME", type=_name)
    add.add_argument("--label", metavar="TEXT", default="", help="to tell it from the others")
    about = "let it also hand in bots and read their logs; it then works over HTTP only"
    add.add_argument("--submit", action="store_true", help=about)
    listing = actions.add("list", "print each token's number, date and label", "token:list_all")
    listing.add_argument("name", metavar="NAME", type=_name)
    summary = "withdraw a token, and disconnect whoever uses it"
    revoke = actions.add("revoke", summary, "token:revoke")
    revoke.add_argument("name", metavar="NAME", type=_name, nargs="?")
    revoke.add_argument("which", metavar="TOKEN", help="the token, its number, or 'all' of NAME's")

    ban = commands.add("ban", "keep a name, an address or a network out", "moderation:impose")
    mute = commands.add("mute", "stop a name's chat and challenges", "moderation:impose")
    unban = commands.add("unban", "end a ban", "moderation:lift")
    unmute = commands.add("unmute", "end a mute", "moderation:lift")
    kick = commands.add("kick", "disconnect a name, which may come back", "moderation:kick")
    commands.add("bans", "print the bans and mutes that are in force", "moderation:list_all")
    for parser in (ban, unban):
        about = "a name, an address such as 192.0.2.7, or a network such as 192.0.2.0/24"
        parser.add_argument("who", metavar="WHO", type=_name, help=about)
    for parser in (mute, unmute, kick):
        parser.add_argument("who", metavar="NAME", type=_name)
    for parser in (ban, mute):
        about = "such as 30m, 2h or 7d; without it there is no end"
        parser.add_argument("--for", dest="duration", metavar="TIME", help=about)
    for parser in (ban, mute, kick):
        parser.add_argument("--reason", metavar="TEXT", default="", help="the player is told this")
    ban.add_argument("--force", action="store_true", help="even if it covers this machine")
    mute.set_defaults(force=False)


def register_upkeep(commands: Commands) -> None:
    """Declare the subcommands for the hub's health, database and configuration."""
    summary = "show whether a hub is healthy, and who is on it"
    parser = commands.add("status", summary, "status:show")
    parser.add_argument(
        "url", metavar="URL", nargs="?", help="its web address (default: the configured one)"
    )
    parser.add_argument("--ca-file", metavar="FILE", default="", help=CA_HELP)

    summary = "copy the database to a file, even while the hub runs"
    parser = commands.add("backup", summary, "backup:back_up")
    parser.add_argument(
        "path",
        metavar="PATH",
        type=Path,
        nargs="?",
        default=Path(),
        help="a new file, or a folder in which to make one (default: this folder)",
    )
    summary = "fill a new SQLite or PostgreSQL database from a backup or a stopped hub's file"
    parser = commands.add("restore", summary, "backup:restore")
    parser.add_argument("path", metavar="FILE", type=Path)

    summary = "check a configuration file without starting"
    parser = commands.add("check-config", summary, "check:run")
    parser.add_argument("file", metavar="FILE", nargs="?", help="the same as --config FILE")


def add_list_options(parser: Parser) -> None:
    """Declare the options that say how to read a class list."""
    about = "the column of names, by heading or number; repeat it for each part of a name, in order"
    parser.add_argument("--column", metavar="HEADING", action="append", help=about)
    parser.add_argument("--no-headings", action="store_true", help="the first row is a person")
    parser.add_argument("--encoding", metavar="NAME", help="of a CSV file, such as cp1250")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")


def _name(text: str) -> str:
    if printable(text) != text:
        raise ArgumentTypeError(f"{scrub(text)!r} is not a name")
    return text


def _group(text: str) -> str:
    text = text.strip()
    if printable(text) != text or len(text) > 40 or "/" in text or not any(map(str.isalnum, text)):
        raise ArgumentTypeError("use up to 40 characters, with a letter or a digit and no slash")
    return text
