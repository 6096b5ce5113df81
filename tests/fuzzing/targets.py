"""Every fuzz target, by the name that ``python -m tests.fuzz`` takes."""

import re
from functools import partial

from gamehub.edge.framing import Lines
from gamehub.games.atom4.protocol import messages as atom4
from gamehub.games.atom4.protocol.words import make_framer
from gamehub.games.blokus.protocol import messages as blokus
from gamehub.games.blokus.protocol import octets
from gamehub.games.connect4.protocol import messages as connect4
from gamehub.games.othello.protocol import messages as othello
from gamehub.games.thud.protocol import messages as thud
from gamehub.irc import line as ircline
from gamehub.plugins import find_games
from tests.fuzzing import hosting, mail, parsers, scripts, texts
from tests.fuzzing.listeners import BearerDoor, Door, Scripts, SocketDoor

_LINES = partial(Lines, 65536)


def _line(data):
    return data + b"\n"


def _counted(data):
    return octets.frame(re.sub(rb"<([^>]*)>", lambda found: octets.STRING.write(found[1]), data))


def _irc_line(data):
    return re.sub(b"^!", b"PRIVMSG GameServ :", data) + b"\r\n"


def _reader(make_framer, parse):
    def read(client, data):
        # An encrypted connection's lines are Base64.
        if getattr(client.protocol, "cipher", None) is None:
            for frame in parsers.frames(make_framer, data, len(data) or 1):
                parse(frame)

    return read


def _read_irc(client, data):
    *lines, rest = data.split(b"\r\n")
    assert rest == b""
    for each in lines:
        assert len(each) <= ircline.LONGEST_LINE
        assert not set(each) & set(b"\0\r\n")
        line = ircline.parse(each)
        if line.source.startswith("GameServ!") and line.command == "PRIVMSG":
            target, text = line.params
            if ircline.is_channel(target):
                assert re.match("(\xef\xbb\xbf)?<", text), "chat must not pass for a command"
            else:
                thud.parse_reply(text)


def _game(name, messages, make_framer, wrap, seeds, directions=("command", "reply")):
    both = [getattr(messages, f"parse_{each}") for each in directions]
    door = Door(name, wrap, _reader(make_framer, both[1]))
    return {
        name: partial(parsers.Codec, name, make_framer, messages.encode, *both),
        f"{name}-server": partial(Scripts, door, seeds),
        f"{name}-stand-in": partial(hosting.StandIns, name, wrap, seeds),
    }


def _no_fault(client, data):
    assert b"HTTP/1.1 500" not in data


_MAIL = {
    "mail": {"server": "smtp://127.0.0.1:25", "sender": "hub@example.org"},
    "web": {"public_url": "http://hub.test", "grace": 1},
}
_IRC = Door("ircd", _irc_line, _read_irc)
_COMMANDS = sorted({re.sub(rb"\$.", b"1", step[1:]) for each in scripts.SOCKET for step in each})

TARGETS = {
    **_game("othello", othello, _LINES, _line, scripts.OTHELLO),
    **_game("connect4", connect4, _LINES, _line, scripts.CONNECT4),
    **_game("atom4", atom4, make_framer, _line, scripts.ATOM4, ("client", "server")),
    **_game("blokus", blokus, octets.CountedLines, _counted, scripts.BLOKUS, ("client", "server")),
    "noise": parsers.Handshakes,
    "thud": parsers.Phrases,
    "thud-replay": parsers.Replays,
    "thud-server": partial(Scripts, _IRC, scripts.THUD, ["thud"]),
    "irc": parsers.IrcLines,
    "irc-server": partial(Scripts, _IRC, scripts.IRC),
    "socket": partial(parsers.Commands, _COMMANDS),
    "socket-server": partial(Scripts, SocketDoor(), scripts.SOCKET),
    "http-server": partial(Scripts, Door("web"), scripts.HTTP),
    "http-play": partial(Scripts, BearerDoor(), scripts.PLAY),
    "proxy": texts.ProxyHeaders,
    "words": texts.Words,
    "endpoints": texts.Endpoints,
    "class-list": texts.ClassLists,
    "tournament": texts.TournamentForms,
    "assignment": texts.AssignmentForms,
    "upload": hosting.Uploads,
    "program": hosting.ProgramLines,
    "runner": hosting.RunnerRequests,
    "address": mail.Addresses,
    "smtp": mail.Replies,
    "mail-links": partial(Scripts, Door("web", read=_no_fault), scripts.MAIL, ["mail"], _MAIL),
    **{f"{name}-moves": partial(parsers.Moves, name) for name in find_games()},
}
