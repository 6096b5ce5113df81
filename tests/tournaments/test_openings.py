"""Every pairing gets the same fair openings, whose moves are nobody's."""

import pytest

from gamehub.bots import review
from gamehub.foundation.errors import Refused
from gamehub.hub.players import Ability
from gamehub.hub.replay import Opening
from gamehub.plugins import find_games
from gamehub.tournaments.openings import choose
from tests.games.builtin import GAMES
from tests.hub.scenes import stored
from tests.tournaments.scenes import Venue
from tests.web.bots import Bot


@pytest.fixture
def venue(open_venue):
    return open_venue("web", games=find_games())


@pytest.mark.parametrize("name", GAMES)
def test_every_game_has_different_openings_that_follow_from_the_seed(name):
    game = find_games()[name]
    chosen = choose(game, game.options({}), 4, 2, seed=1)
    assert chosen == choose(game, game.options({}), 4, 2, seed=1)
    assert chosen != choose(game, game.options({}), 4, 2, seed=2)
    first, second = (Opening.of(game, game.options({}), moves) for moves in chosen)
    assert (len(first.steps), first.state == second.state) == (4, False)


def test_lopsided_ones_are_discarded(monkeypatch):
    game = find_games()["othello"]

    def assess(game, state, seats, work):
        return {"chances": [0.5, 0.5] if state[19] == 0 else [0.9, 0.1]}

    monkeypatch.setattr(review, "assess", assess)
    assert choose(game, {}, 1, 1, seed=0) == [[19]]
    with pytest.raises(Refused, match="are fair: 1, of 2 needed"):
        choose(game, {}, 1, 2, seed=0)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"openings": 80}, "Openings of 80 moves end a match of Othello"),
        ({"openings": -1}, "An opening has 0 to 100 moves"),
        ({"openings": 4, "games": 3}, "a multiple of 2"),
        ({"openings": 4, "seed": -1}, "A seed is a whole number"),
    ],
)
def test_impossible_ones_are_refused(venue, terms, expected):
    with pytest.raises(Refused, match=expected):
        venue.create("round-robin", "ann ben", "othello", **terms)


def resign_all(venue, names):
    """Return, for each match in its turn, its players and its moves."""
    played = []
    while venue.status == "running":
        venue.ask(names)
        room = venue.rooms[0]
        played.append((*(each.name for each in room.seats), *(each.move for each in room.steps)))
        venue.resign(room.seats[0].name)
    return played


def test_each_is_played_by_every_pairing_from_both_sides(venue):
    venue.start("round-robin", "ann ben cat", "othello", games=4, openings=3)
    played = resign_all(venue, "ann ben cat")
    openings = {each[2:] for each in played}
    assert (len(set(played)), [len(each) for each in openings]) == (12, [3, 3])


def test_a_play_off_has_one_of_its_own(venue):
    venue.start("knockout", "ann ben", "othello", openings=4)
    assert len(set(resign_all(venue, "ann ben"))) == 4


def test_its_moves_cost_no_time_and_make_no_match_rated(venue):
    venue.start("round-robin", "ann ben", "othello", openings=4, clock="1+5")
    venue.ask("ann ben")
    (room,) = venue.rooms
    assert room.times_left() == [60, 60]
    venue.rig.run(room.play(room.seats[0], next(room.state.moves())))
    venue.resign("ben")
    match = stored(venue.rig, room.id)
    assert (match["opening"], match["times"][:4], match["rated"]) == (4, [0] * 4, False)


def test_a_match_has_none_if_a_seat_cannot_be_told_one(venue):
    venue.start("round-robin", "ann ben", "othello", openings=4)
    venue.enter("ben", Ability.NONE)
    venue.ask("ann ben")
    assert (venue.rooms[0].steps, venue.rooms[0].match.opening) == ([], 0)


def test_http_bots_begin_after_it_and_go_on_after_a_restart(venue, open_venue):
    ann, ben = (Bot(venue.rig, name, "othello") for name in ("ann", "ben"))
    venue.start("round-robin", "ann ben", "othello", openings=3)
    ann.look(), ben.look()
    match_id, ply, legal = ben.sees("match", "ply", "legal")
    assert (ply, ben.move(match_id, ply, legal[0]).status) == (3, 200)
    venue.rig.crash()
    ann.rig = ben.rig = open_venue("web", games=find_games()).rig
    assert ann.status == ben.status == "waiting"
    assert ann.sees("status", "match", "ply") == ("playing", match_id, 4)
    assert Venue(ann.rig, "othello").rooms[0].match.opening == 3


def test_the_seed_is_published_only_from_the_start(venue):
    venue.create("round-robin", "ann ben", "othello", openings=2, seed=7)
    assert (venue.report["openings"], venue.report["seed"]) == (2, None)
    venue.start("round-robin", "ann ben", openings=2, seed=7)
    assert venue.report["seed"] == 7
