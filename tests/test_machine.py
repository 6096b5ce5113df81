"""Users of every protocol do things in any order, while the disk stalls and fails.

Their matches have clocks, tournaments are held among them, and the hub stops and crashes.

``GAMEHUB_MACHINE_RUNS=500 pytest tests/test_machine.py --timeout=0`` searches further, unseeded.
A failure prints every line that was said. It is not shrunk, as each attempt needs a new database.
"""

import os
from itertools import count, islice
from random import Random

import pytest
from hypothesis import HealthCheck, Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from gamehub.store import history
from gamehub.store.records import Status
from gamehub.tournaments import organiser
from tests.bots.conftest import processes  # noqa: F401
from tests.harness import Rig
from tests.peers import NATIVES, Http, Web
from tests.tournaments.scenes import Venue

RUNS = int(os.environ.get("GAMEHUB_MACHINE_RUNS", 0))
MOVE_TIMEOUT = 10
GRACE = 4

anybody = st.integers(0, 7)
# Whatever is not settled happens in the same instant as the next thing.
settled = st.sampled_from([True, True, False])


class Machine(RuleBasedStateMachine):
    def __init__(self, game, url, log):
        super().__init__()
        self.game, self.url, self.log = game, url, log
        self.rig = None

    @initialize(
        autofill=st.booleans(),
        tables=st.sampled_from([None, 1, 2]),
        clock=st.sampled_from(["none", "8+1"]),
    )
    def start(self, autofill, tables, clock):
        sections = {
            "clocks": {"default": clock},
            "limits": {"move_timeout": MOVE_TIMEOUT},
            "web": {"grace": GRACE},
            "bots": {"house_bot_after": 3 if autofill else None, "house_bot_level": "easy"},
            "othello": {"reply_delay": 0},
            "atom4": {"tables": tables},
        }
        components = {self.game, "web", "bots", "tournaments"}
        components |= {"ircd"} if self.game == "thud" else set()
        wanted = {"clocks", "limits", *components}
        used = {name: section for name, section in sections.items() if name in wanted}
        self.build = lambda now=1_800_000_000: Rig(self.url, components, used, now=now)
        self.rig = rig = self.build()
        self.lobby = rig.hub.lobbies[self.game]
        self.at_rest = self.leftovers()
        self.told = {}
        self.tournament = None
        self.peers = [NATIVES[self.game](rig, self.game, f"peer{n}") for n in range(4)]
        self.peers += [Web(rig, self.game, None) for _ in range(2)]
        self.peers += [Http(rig, self.game, f"bot{n}") for n in range(2)]
        self.all_connect()

    def all_connect(self):
        for peer in self.peers:
            peer.connect()
            self.rig.settle()

    def leftovers(self):
        hub, tables = self.rig.hub, list(self.lobby.tables)
        # A stored table waits for its players, and a private one has a timer for its expiry.
        expiring = [each for each in tables if each.stored and each.public]
        return {
            "players": [each.name for each in self.lobby.players],
            "tables": [each for each in tables if not each.stored],
            "rooms": len(hub.rooms),
            "timers": len(self.rig.timers) - len(expiring),
            "observers": len(self.lobby.observers),
            "connections": hub.admission.connections,
        }

    @rule(seed=st.integers(0, 10**6), lines=st.sampled_from([4, 12, 1]), settle=settled)
    def speak(self, seed, lines, settle):
        chance = Random(seed)
        for peer in chance.choices(self.peers, k=lines):
            if not peer.connected:
                note(f"  # {peer} connects")
                peer.connect()
            elif kinds := list(filter(None, peer.script())):
                line = chance.choice(chance.choice(kinds))
                note(f"  # {peer}: {line}")
                peer.send(line)
            if settle:
                self.rig.settle()
            self.the_clients_lists_are_right()

    @rule(turns=st.sampled_from([1, 2, 9]), choice=st.integers(0, 3), settle=settled)
    def move(self, turns, choice, settle):
        for _ in range(turns):
            for room in self.rig.hub.rooms.of(self.game):
                for peer in self.peers:
                    if room.live and peer.connected and room.seats[room.state.turn] is peer.player:
                        *_, move = islice(room.state.moves(), choice + 1)
                        peer.send(peer.move(room, move))
            if settle:
                self.rig.settle()

    @rule(number=anybody, settle=settled)
    def disconnect(self, number, settle):
        self.peers[number].disconnect()
        if settle:
            self.rig.settle()

    @rule(seconds=st.sampled_from([0, 1, 1, 3, MOVE_TIMEOUT]))
    def wait(self, seconds):
        self.rig.advance(seconds)

    @rule(slow=st.booleans(), failing=st.sampled_from([False, False, False, True]))
    def change_the_disk(self, slow, failing):
        self.the_rooms_are_as_stored()
        (self.rig.break_store if failing else self.rig.heal_store)()
        (self.rig.hold_writes if slow else self.rig.release_writes)()

    @precondition(lambda self: self.tournament is None)
    @rule(format=st.sampled_from(["round-robin", "knockout"]))
    def hold_a_tournament(self, format):
        self.change_the_disk(slow=False, failing=False)
        venue = Venue(self.rig, self.game)
        venue.start(format, "peer0 bot0 bot1", games=1, wait=5)
        self.tournament = venue.id

    @rule(crash=st.booleans(), really=st.sampled_from([False, False, True]))
    def restart(self, crash, really):
        if not really:
            return
        note(f"  # the hub {'crashes' if crash else 'stops'}")
        self.note_what_was_told()
        self.rig.heal_store()
        (self.rig.crash if crash else self.rig.stop)()
        self.rig = self.build(self.rig.clock.seconds())
        self.lobby = self.rig.hub.lobbies[self.game]
        self.the_rooms_are_as_stored()
        for peer in self.peers:
            peer.turn_to(self.rig)
        self.all_connect()

    def note_what_was_told(self):
        self.told |= {room.id: list(room.steps) for room in self.rig.hub.rooms.of(self.game)}

    def the_tournament_ends(self):
        venue = Venue(self.rig, self.game, self.tournament)
        for _ in range(30):
            if venue.report["delay"]:
                venue.order(organiser.resume)
            if venue.status == "running":
                self.rig.advance(5)
        assert venue.status == "finished"
        assert not {"pending", "playing"} & set(venue.statuses)

    @invariant()
    def all_is_well(self):
        self.nothing_has_failed_but_the_disk()
        self.the_clients_lists_are_right()
        self.players_tables_and_rooms_agree()
        self.note_what_was_told()

    def the_clients_lists_are_right(self):
        for peer in self.peers:
            peer.check()

    def nothing_has_failed_but_the_disk(self):
        failures = [each for each in self.log.flush() if "disk is full" not in str(each.value)]
        assert not failures, failures[0].getTraceback()

    def players_tables_and_rooms_agree(self):
        for player in self.lobby.players:
            assert len(player.rooms) <= player.capacity
            assert all(player in table.party for table in player.tables)
            assert all(table.full or table in self.lobby.tables for table in player.tables)
            assert all(room.id in self.rig.hub.rooms for room in player.rooms)
        for table in self.lobby.tables:
            assert table.stored or any(each.present for each in table.players)
            assert all(table in each.tables for each in table.party if each.present)
            if table.listed:
                assert all(each.present for each in table.players)
                assert not any(each.busy for each in table.players)

    def the_rooms_are_as_stored(self):
        playing = self.rig.read(history.search, status=Status.PLAYING)
        rooms = self.rig.hub.rooms.of(self.game)
        assert {match.id for match in playing} == {room.id for room in rooms}
        for room in rooms:
            assert len(self.rig.read(history.load, room.id)[1]) == len(room.steps)
        for match_id, steps in self.told.items():
            stored = self.rig.read(history.load, match_id)[1]
            assert [step.seat for step in stored[: len(steps)]] == [step.seat for step in steps]

    def teardown(self):
        if self.rig is None:
            return
        try:
            for peer in self.peers:
                peer.disconnect()
            self.change_the_disk(slow=False, failing=False)
            if self.tournament:
                self.the_tournament_ends()
            # Less than the time for a move, which must not be what clears a room away.
            self.rig.advance(GRACE + 3)
            self.nothing_has_failed_but_the_disk()
            self.the_rooms_are_as_stored()
            assert self.leftovers() == self.at_rest
        finally:
            self.rig.heal_store()
            self.rig.stop()


@pytest.mark.usefixtures("start_hub", "processes")
@pytest.mark.parametrize("game", NATIVES)
def test_nothing_is_lost_and_nothing_is_left(game, tmp_path, log):
    urls = (f"sqlite:///{tmp_path}/{number}.db" for number in count())
    run_state_machine_as_test(
        lambda: Machine(game, next(urls), log),
        settings=settings(
            max_examples=RUNS or 8,
            stateful_step_count=60,
            derandomize=not RUNS,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
