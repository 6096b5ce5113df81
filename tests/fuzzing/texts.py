"""Fuzz targets for what operators, organisers, proxies and engines write."""

import csv
import io
import tempfile
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

from twisted.internet.testing import MemoryReactorClock

from gamehub.bots.notation import notation_for
from gamehub.cli import classlist
from gamehub.config import Config
from gamehub.courses import terms as assignment_terms
from gamehub.edge import endpoints, proxy
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.lookalikes import alike
from gamehub.foundation.names import holds_token, scrub
from gamehub.foundation.spreadsheet import to_csv
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IllegalMove, Malformed
from gamehub.plugins import find_games
from gamehub.store import sanctions
from gamehub.store.records import timestamp
from gamehub.tournaments import terms
from gamehub.web.request import decode
from tests.fuzzing.parsers import Documents, Target


class ProxyHeaders(Target):
    seeds = (
        b"PROXY TCP4 192.0.2.7 192.0.2.1 5000 4444\r\nHELLO",
        b"PROXY TCP6 2001:db8::7 2001:db8::1 5000 4444\r\n",
        b"PROXY UNKNOWN\r\n",
        b"\r\n\r\n\0\r\nQUIT\n\x21\x11\0\x0c" + bytes(range(12)),
    )

    def check(self, data):
        try:
            header = proxy.read_header(data)
        except ValueError:
            return
        if header is not None:
            assert proxy.read_header(data[: header.length]) == header
            assert proxy.read_header(data[: header.length - 1]) is None


class Words(Target):
    """A clock, a duration, whom to ban, a name, and an engine's move."""

    seeds = (
        *b"5+3 .5s/move 3d/move 7d+.5d none 1h30m".split(),
        *b"192.0.2.0/24 ::ffff:192.0.2.7 AIice d3 a20,b20".split(),
        b"ghub" + b"a" * 28,
    )

    def __init__(self):
        games = [game for game in find_games().values() if notation_for(game)]
        self.engines = [(notation_for(game), game.start(game.options({}))) for game in games]

    def check(self, data):
        text = data.decode(errors="surrogateescape")
        with suppress(Malformed):
            clock = TimeControl.parse(text)
            assert (TimeControl.parse(str(clock)), bool(clock)) == (clock, text != "none")
        with suppress(Refused):
            assert sanctions.parse_duration(text) >= 0
        with suppress(Refused):
            sanctions.network_of(text)
        assert alike(text, text)
        assert not holds_token(scrub(text))
        for notation, state in self.engines:
            with suppress(ValueError, IllegalMove):
                state.play(notation.read(text))


class Endpoints(Target):
    """They are only read: nothing is connected to, and nothing listens."""

    seeds = (b"tcp:4444:interface=\\:\\:1", b"haproxy:tcp6:1", b"tcp:localhost:4444:timeout=3")

    def check(self, data):
        text = data.decode(errors="surrogateescape")
        with suppress(ValueError):
            server = endpoints.parse_server(text)
            assert 0 <= int(server.fields.get("port", 0)) <= 65535
        # The other kinds open the files that they name.
        if text.startswith("tcp:"):
            with suppress(ValueError):
                endpoints.client_endpoint(MemoryReactorClock(), text)


class ClassLists(Target):
    seeds = (
        'Class 4b\n\nName;E-mail\n"van Dijk, Zoë";z@example.org\n=1+1;x\n'.encode("cp1252"),
        "First name\tLast name\tID\nAnn\tLee\t007\n".encode("utf-16"),
        b'Student,ID\n    Points Possible,\n"Lee, Ann",1\n"Student, Test",2\n',
    )

    def __init__(self):
        self._folder = tempfile.TemporaryDirectory(prefix="gamehub-fuzz-")

    def close(self):
        self._folder.cleanup()

    def check(self, data):
        (path := Path(self._folder.name, "class.csv")).write_bytes(data)
        with suppress(SetupError):
            listed = classlist.read(str(path), None)
            header, people = listed.header, listed.people
            assert all(each.name and len(each.cells) == len(header) for each in people)
            written = to_csv([header, *(each.cells for each in people)])
            cells = [cell for row in csv.reader(io.StringIO(written)) for cell in row]
            assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


class TournamentForms(Documents):
    seeds = (
        b'{"game":"othello","format":"swiss","title":"Cup","rounds":3,"clock":"5+3","wait":9}',
        b'{"game":"blokus","format":"ladder","options":{"players":4},"duration":60,"games":1}',
        b'{"game":"othello","format":"knockout","at":"2027-03-01T14:00+01:00","seed":7}',
    )

    def __init__(self):
        self.games, self.config = find_games(), Config({}, {})

    def check(self, data):
        with suppress(Refused):
            form = decode(data, terms.Form)
            assert terms.read(form, self.games, self.config, 1_800_000_000).seats >= 2


class AssignmentForms(Documents):
    seeds = (
        b'{"game":"connect4","group":"4b","due":"+14d","beat":["HouseEasy:0.9:50"],"rank":20}',
        b'{"game":"othello","group":"a","due":"2028-03-01T23:59Z","clock":"1+1","games":2}',
    )

    def __init__(self):
        self.games = find_games()

    def check(self, data):
        # To choose the openings would be nearly all of the work.
        with suppress(Refused), patch.object(assignment_terms.series, "fair_openings"):
            form = decode(data, assignment_terms.Form)
            read = assignment_terms.read(form, self.games.get(form.game), 1_800_000_000)
            assert timestamp(read.due) > "2027"
