"""Tournaments that are played out on paper."""

from msgspec.structs import replace

from gamehub.foundation.names import Identity, Kind
from gamehub.store.tournament_records import Entrant, Format, Tournament, Verdict, ranks_for
from gamehub.tournaments.formats import next_pairings

WIN, DRAW, LOSS = (1, 0), (0.5, 0.5), (0, 1)


def field(format, size, **terms):
    entrants = [Entrant(Identity.of(Kind.UNVERIFIED, f"p{n}")) for n in range(size)]
    return Tournament(game="race", format=Format(format), entrants=entrants, **terms)


def play_round(tournament, result, forfeited=lambda: False):
    """Pair what can be paired and give each match its ``result(players)``."""
    step = next_pairings(tournament)
    for pairing in step.pairings:
        if pairing.points is None:
            points = result(pairing.players)
            verdict = Verdict.FORFEIT if points != DRAW and forfeited() else None
            match, ranks = (None, ()) if verdict else (pairing.number, ranks_for(points))
            pairing = replace(pairing, points=points, verdict=verdict, match=match, ranks=ranks)
        tournament.pairings[pairing.number] = pairing
    return step


def play_out(tournament, result):
    """Return the note with which it ends."""
    while (step := play_round(tournament, result)).pairings:
        pass
    return step.note


def by_seed(players):
    return WIN if players[0] < players[1] else LOSS


def at_random(random):
    return lambda players: random.choice([WIN, WIN, DRAW, LOSS, LOSS])
