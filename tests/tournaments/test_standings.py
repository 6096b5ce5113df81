"""The tie-breaks against gacrux, which computes FIDE's."""

from decimal import Decimal
from random import Random

import pytest
from gacrux.tiebreak import tiebreak

from gamehub.store.tournament_records import Verdict, Withdrawal
from gamehub.tournaments.standings import standings
from tests.tournaments.fields import WIN, at_random, field, play_out, play_round

SCORES = {"W": Decimal(1), "D": Decimal("0.5"), "L": Decimal(0), "Z": Decimal(0), "P": "W"}


def gacrux(tournament, names, rounds):
    """Return each entrant's rank and figures. ``rounds`` gives a pairing's round."""
    games = []
    for pairing in tournament.pairings.values():
        played = pairing.verdict is not Verdict.FORFEIT
        letters = {1: "P" if pairing.verdict is Verdict.BYE else "W", 0.5: "D", 0: "ZL"[played]}
        game = {"id": pairing.number, "round": rounds(pairing), "played": played, "rated": False}
        for side, index, points in zip(
            ("white", "black"), pairing.players, pairing.points, strict=False
        ):
            game[side] = {"cid": index + 1, "result": letters[points]}
        games.append(game)
    event = {
        "tournamentType": "",
        "numRounds": max(game["round"] for game in games),
        "scoreSystem": {"game": SCORES},
        "competitors": [{"cid": n + 1} for n in range(len(tournament.entrants))],
        "gameList": games,
    }
    swiss = tournament.format == "swiss"
    wanted = {"tiebreak": names, "check": False, "swiss": swiss, "pre_determined": not swiss}
    found = tiebreak(event, -1, wanted).compute_tiebreaks(event, wanted)["competitors"]
    return {each["cid"] - 1: (each["rank"], *map(float, each["tiebreakScore"])) for each in found}


@pytest.mark.parametrize("seed", range(60))
def test_round_robin(seed):
    random = Random(seed)
    tournament = field("round-robin", random.randint(3, 10), games=1 + seed % 2)
    play_round(tournament, at_random(random), lambda: random.random() < 0.1)

    def rounds(pairing):
        return (pairing.round - 1) * tournament.games + pairing.number % tournament.games + 1

    theirs = gacrux(tournament, ["PTS", "DE", "SB"], rounds)
    for row in standings(tournament):
        rank, points, _, sonneborn_berger = theirs[row.index]
        assert (row.rank, row.points) == (rank, points)
        assert list(row.figures.values())[1] == sonneborn_berger


@pytest.mark.parametrize("seed", range(60))
def test_swiss_with_byes_forfeits_and_comings_and_goings(seed):
    random = Random(seed)
    tournament = field("swiss", random.randint(10, 17), games=1, rounds=5)
    play_round(tournament, at_random(random))  # FIDE does not rank last one who has never played.
    for _ in range(4):
        index = random.randrange(4)
        withdrawn = random.choice([None, Withdrawal.LEFT])
        tournament.entrants[index] = tournament.entrants[index]._replace(withdrawn=withdrawn)
        play_round(tournament, at_random(random), lambda: random.random() < 0.15)
    ours = {
        row.index: (row.rank, row.points, *row.figures.values()) for row in standings(tournament)
    }
    assert ours == gacrux(tournament, ["PTS", "BH", "SB"], lambda pairing: pairing.round)


def test_those_whom_nothing_separates_share_a_rank():
    tournament = field("round-robin", 3)
    play_out(tournament, lambda players: WIN)
    rows = [(row.rank, row.points, row.wins, row.losses) for row in standings(tournament)]
    assert rows == [(1, 2, 2, 2)] * 3
