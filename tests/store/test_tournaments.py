from gamehub.foundation.names import Identity, Kind
from gamehub.store import tournaments
from gamehub.store.tournament_records import (
    Entrant,
    Format,
    Pairing,
    Ruling,
    Tournament,
    Verdict,
    Withdrawal,
)

AWKWARD = 'a "power" cut \\ [1] ⚡'


def add(connection, names=()):
    entrants = [Entrant(Identity.of(Kind.UNVERIFIED, name)) for name in names]
    tournament = Tournament(game="race", format=Format.SWISS, entrants=entrants)
    tournaments.add(connection, tournament)
    return tournament


def test_one_without_entrants_is_read_as_it_was_written(connection):
    tournament = add(connection)
    assert tournaments.load(connection, tournament.id) == tournament


def test_one_is_read_whole_and_in_order_however_it_was_written(connection):
    add(connection, ["another"])
    tournament = add(connection, ["007", "null", AWKWARD])
    tournament.entrants[0] = tournament.entrants[0]._replace(withdrawn=Withdrawal.ABSENT)
    tournaments.put_entrant(connection, tournament.id, 0, tournament.entrants[0])
    pairings = [
        Pairing(1, 1, (0, 1), verdict=Verdict.RULED, points=(0.5, 0.5), reason=AWKWARD),
        Pairing(2, 1, (2,), verdict=Verdict.BYE, points=(2,)),
        Pairing(10, 2, (2, 0)),
    ]
    tournaments.put_pairings(connection, tournament.id, reversed(pairings))
    ruling = Ruling(1_800_000_000.5, AWKWARD)
    tournaments.add_ruling(connection, tournament, ruling)

    found = tournaments.load(connection, tournament.id)
    assert found.entrants == tournament.entrants
    assert list(found.pairings.values()) == pairings
    assert found.rulings == [ruling]
