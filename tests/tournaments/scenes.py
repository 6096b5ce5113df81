"""A hub in memory, with an organiser and entrants who have no protocol."""

import msgspec

from gamehub.foundation.timing import wall_time
from gamehub.hub.players import Ability
from gamehub.store import tournaments
from gamehub.tournaments import organiser, report
from gamehub.tournaments.service import POLL_INTERVAL
from gamehub.tournaments.terms import Form, read

ASKS = ~(Ability.ON_CALL | Ability.ADJOURN)


class Venue:
    """Its methods are about the latest tournament, and its game."""

    def __init__(self, rig, game="race", id=1):
        self.rig, self.hub, self.game, self.id = rig, rig.hub, game, id
        self.players = {}

    @property
    def lobby(self):
        return self.hub.lobbies[self.game]

    def create(self, format, names, game=None, **terms):
        self.game = game or self.game
        fields = {"game": self.game, "format": format, "players": names.split(), "seed": 0, **terms}
        form, hub = msgspec.convert(fields, Form), self.hub
        draft = read(form, hub.games, hub.config, wall_time(self.rig.clock))
        self.id = self.rig.run(hub.store.write(organiser.create, draft, form, hub.config))
        return self.id

    def start(self, format, names, game=None, **terms):
        self.create(format, names, game, **terms)
        self.order(organiser.start)

    def order(self, query, *values):
        """Do as a command does, and let the hub notice."""
        self.rig.run(self.hub.store.write(query, self.id, *values, wall_time(self.rig.clock)))
        self.rig.advance(POLL_INTERVAL)

    def enter(self, name, abilities=ASKS, **options):
        if name not in self.players or not self.players[name].present:
            self.players[name] = self.rig.enter(self.game, name, abilities, **options)
        return self.players[name]

    def ask(self, names):
        for name in names.split():
            if not (player := self.enter(name)).rooms:
                self.rig.run(self.lobby.tables.queue(player))

    def leave(self, name):
        self.lobby.leave(self.players[name])
        self.rig.settle()

    @property
    def rooms(self):
        return self.hub.rooms.of(self.game)

    @property
    def playing(self):
        return [" ".join(player.name for player in room.seats) for room in self.rooms]

    def resign(self, name):
        player = self.players[name]
        self.rig.run(player.rooms[0].resign(player))

    def win(self, name):
        """Have an entrant win its race over the board."""
        player = self.players[name]
        room = player.rooms[0]
        for move in (2, 2, 1) if room.seats[0] is player else (1, 1, 1, 2):
            self.rig.run(room.play(room.seats[room.state.turn], move))

    def play_out(self, names):
        """Play on while anybody is paired. Whoever comes first in ``names`` wins."""
        self.ask(names)
        while self.rooms:
            pair = [player.name for player in self.rooms[0].seats]
            self.win(min(pair, key=names.split().index))
            if self.status == "running":
                self.ask(" ".join(pair))

    @property
    def report(self):
        tournament = self.rig.read(tournaments.existing, self.id)
        return msgspec.json.decode(
            msgspec.json.encode(report.of(tournament, wall_time(self.rig.clock)))
        )

    @property
    def status(self):
        return self.report["status"]

    @property
    def points(self):
        return {place["name"]: place["points"] for place in self.report["standings"]}

    @property
    def statuses(self):
        return [pairing["status"] for pairing in self.report["pairings"]]

    def place(self, name):
        return next(place for place in self.report["standings"] if place["name"] == name)
