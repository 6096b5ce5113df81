import pytest

from gamehub.games.blokus import Move, State, polyominoes
from gamehub.games.blokus.protocol import messages as m
from tests.games.blokus.protocol.dialogue import CLIENT_MAGIC, counted


class Seat:
    def __init__(self, hub, name):
        self.socket = hub.connect("blokus")
        self.socket.send(CLIENT_MAGIC + counted(b'REG:1"%c' % name))
        self.until(m.YouAre)

    def say(self, message):
        self.socket.send(m.encode(message))

    def hear(self):
        count = b""
        while not count.endswith(b"~"):
            count += self.socket.stream.read(1) or pytest.fail("the connection closed")
        return m.parse_server(self.socket.stream.read(int(count[:-1])))

    def until(self, kind):
        while not isinstance(message := self.hear(), kind):
            pass
        return message


def play_a_match(hub, players, size, clients):
    """Play the largest piece that fits until the end. House bots may take the other seats."""
    seats = [Seat(hub, name) for name in b"abcd"[:clients]]
    seats[0].say(m.NewGame(False, players, size, b"e2e"))
    for seat in seats[1:]:
        seat.say(m.JoinOpen(seat.until(m.GameListed).id))
        assert seat.until(m.JoinStat).status == 0
    assert [seat.until(m.Begin).seat for seat in seats] == list(range(clients))
    state, moves = State.new(players, size), 0
    while state.outcome is None:
        for number, seat in enumerate(seats):
            fourth = state.fourth if players == 3 else None
            assert seat.until(m.Turn) == m.Turn(number == state.turn, state.colour, fourth)
        if state.turn < clients:
            piece, transform, x, y = next(state.placements(max(state.placeable())))
            seats[state.turn].say(m.Play(b"%d" % piece, polyominoes.reflections(transform), x, y))
        (played,) = {seat.hear() for seat in seats}
        transform = polyominoes.combined(played.transform)
        state = state.play(Move(int(played.piece), transform, played.x, played.y))
        moves += 1
    assert {seat.hear() for seat in seats} == {m.Done(state.scores if players > 1 else ())}
    for seat in seats:
        seat.socket.close()
    return moves


def test_one_two_three_and_four_players(run_hub):
    hub = run_hub()
    for players in (1, 2, 3, 4):
        assert play_a_match(hub, players, size=5, clients=players) > 40
    hub.log.wait_for(r"match \d+ finished", count=4)


def test_house_bots_take_the_free_seats(run_hub):
    hub = run_hub(bots={"house_bot_after": 0, "house_bot_level": "easy"})
    assert play_a_match(hub, players=3, size=2, clients=1) >= 4
    hub.log.wait_for(r"blokus, a v House\w+ v House")


@pytest.mark.slow
@pytest.mark.timeout(600)
def test_a_whole_match_with_the_largest_pieces(run_hub):
    assert play_a_match(run_hub(), players=4, size=8, clients=4) > 1000
