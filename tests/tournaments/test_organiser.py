"""The organiser's powers, and what is refused."""

import pytest

from gamehub.foundation.errors import Refused
from gamehub.store import accounts, groups, tournaments
from gamehub.store.tournament_records import Stage
from gamehub.tournaments import entries, organiser, rulings
from gamehub.tournaments.matchmaker import RELEASE_AFTER
from tests.hub.scenes import stored

TOKEN = "ghub" + "a" * 28


def admit(venue, name, reason=""):
    venue.order(entries.admit, name, venue.hub.config, reason)


def published_rulings(venue):
    return [ruling["text"] for ruling in venue.report["rulings"]]


def complaint(act, *arguments, **keywords):
    with pytest.raises(Refused) as caught:
        act(*arguments, **keywords)
    return str(caught.value)


@pytest.mark.parametrize(
    ("format", "names", "terms", "expected"),
    [
        ("swiss", "ann", {}, "It needs at least 2 entrants, and has 1."),
        ("swiss", "ann ben ann", {}, "ann is named twice."),
        ("swiss", "ann ben cat dan", {"rounds": 4}, "Too many rounds: 4 entrants can play 3"),
        ("swiss", "ann ben", {"rounds": 0}, "A Swiss has 1 to 50 rounds"),
        ("knockout", "ann ben", {"rounds": 1}, "Only a Swiss has a number of rounds"),
        ("swiss", "ann ben", {"clock": "soon"}, "clock"),
        ("swiss", "ann ben", {"games": 0}, "A pairing has 1 to 100 matches."),
        ("swiss", "ann ben", {"wait": float("nan")}, "The wait is more than 0 seconds"),
        ("swiss", "ann ben", {"duration": 9}, "Only a ladder runs for a set time."),
        ("swiss", "ann ben", {"game": "chess"}, "There is no game 'chess'; there are race"),
        ("swiss", "ann ben", {"options": {"seats": 3}}, "A match is to have two seats"),
        ("swiss", "ann ben", {"options": {"seats": 9}}, "There are 1 to 3 seats."),
        ("swiss", "ann ben", {"title": "a\nb"}, "A title is one line"),
        ("swiss", "ann ben", {"group": "none"}, "There is no group called none."),
        ("swiss", "ann Guest12", {}, "There is no account called Guest12."),
        ("swiss", "ann b\x1b", {}, "A name is 1 to 64 printable characters."),
        ("swiss", f"ann {TOKEN}", {}, "An entrant is given by its name, not by its token."),
        ("round-robin", " ".join(map(str, range(225))), {}, "That would be 50,400 matches"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_terms_change_nothing(venue, format, names, terms, expected):
    assert expected in complaint(venue.create, format, names, **terms)
    assert venue.rig.read(tournaments.search, list(Stage)) == []


def test_where_accounts_are_required_a_name_must_be_one(open_venue):
    venue = open_venue(accounts={"required": True})

    def enrol(connection):
        for name in ("Ann", "Ben"):
            account = accounts.add(connection, name, "", 0)
            groups.add(connection, "class", account.identity, groups.Fingerprint(name, "", name))

    venue.rig.run(venue.hub.store.write(enrol))
    assert complaint(venue.create, "swiss", "ann cat") == "There is no account called cat."
    venue.create("swiss", "ann houseeasy", group="Class")
    assert list(venue.points) == ["Ann", "HouseEasy", "Ben"]


def test_nobody_is_in_two_running_tournaments_of_one_game(venue):
    venue.start("round-robin", "ann ben")
    venue.start("round-robin", "ann ben", "postal")
    assert complaint(venue.start, "swiss", "cat ben", "race") == (
        "ben is in tournament 1, which is under way."
    )
    assert venue.status == "open"
    venue.start("round-robin", "cat dan")
    assert complaint(admit, venue, "ann") == "ann is in tournament 1, which is under way."


def test_each_action_has_its_time(venue):
    venue.create("swiss", "ann ben")
    assert complaint(venue.order, organiser.pause) == "Tournament 1 has not started."
    venue.order(organiser.start)
    assert complaint(venue.order, organiser.start) == "Tournament 1 is running."
    assert complaint(venue.order, organiser.stop).startswith("Only a ladder is stopped.")
    venue.order(organiser.cancel)
    assert complaint(venue.order, organiser.resume) == "Tournament 1 is cancelled."
    for venue.id in (2, -1, 10**30, -(10**30)):
        assert complaint(venue.order, organiser.start) == f"There is no tournament {venue.id}."


def test_a_cancelled_tournament_lets_its_matches_finish(venue):
    venue.start("round-robin", "ann ben")
    venue.ask("ann ben")
    venue.order(organiser.cancel)
    venue.win("ben")
    venue.ask("ann ben")
    venue.rig.advance(RELEASE_AFTER)
    assert (venue.statuses, venue.rooms[0].purpose) == (["played", "pending"], None)


def test_the_withdrawn_finishes_its_match_and_forfeits_the_rest(venue):
    venue.start("round-robin", "ann ben cat")
    venue.ask("ann ben")
    venue.order(entries.withdraw, "ann", "copied code")
    venue.win("ann")
    assert venue.points == {"cat": 2, "ann": 1, "ben": 1}
    assert venue.lobby.tables.entered(venue.players["ann"]) is None
    admit(venue, "ann", "it was not")
    assert venue.place("ann")["withdrawn"] is None
    assert published_rulings(venue) == [
        "ann was withdrawn: copied code",
        "ann was admitted: it was not",
    ]


@pytest.mark.parametrize("format", ["round-robin", "swiss"])
def test_a_late_entrant_plays(venue, format):
    venue.start(format, "ann ben cat")
    admit(venue, "dan")
    venue.play_out("dan ann ben cat")
    assert venue.status == "finished"
    assert venue.points["dan"] == {"round-robin": 6, "swiss": 2}[format]


def test_a_knockout_admits_nobody_late(venue):
    venue.start("knockout", "ann ben cat")
    assert complaint(admit, venue, "dan") == "A knockout admits nobody once it has started."


def test_a_match_is_played_again_even_after_the_end(venue):
    venue.start("round-robin", "ann ben", games=1)
    assert complaint(venue.order, rulings.replay, 1, "why") == "Pairing 1 has yet to be played."
    venue.play_out("ann ben")
    assert complaint(venue.order, rulings.replay, 1, " ").startswith("Give a reason")
    venue.order(rulings.replay, 1, f"a power cut {TOKEN}")
    venue.play_out("ben ann")
    assert (venue.status, venue.points) == ("finished", {"ben": 1, "ann": 0})
    assert published_rulings(venue) == [
        "ann v ben (pairing 1) is to be played again: a power cut [token]"
    ]


def test_a_running_match_is_broken_off_by_a_ruling(venue):
    venue.start("round-robin", "ann ben")
    for _ in range(4):
        venue.ask("ann ben")
        (room,) = venue.rooms
        venue.order(rulings.replay, 1, "a false start")
        assert stored(venue.rig, room.id)["status"] == "interrupted"
    venue.ask("ann ben")
    venue.order(rulings.set_result, 1, "draw", "agreed")
    assert (venue.playing, venue.statuses) == ([], ["ruled", "pending"])
    assert complaint(venue.order, rulings.set_result, 2, "cat", "why") == (
        "The result of pairing 2 is ben, ann, draw or nobody."
    )
    venue.order(rulings.set_result, 2, "ben", "ann is ill")
    assert (venue.status, venue.points) == ("finished", {"ben": 1.5, "ann": 0.5})
    assert venue.report["pairings"][1]["result"]["reason"] == "ann is ill"


def test_a_knockout_follows_a_ruling_until_the_next_round_is_begun(venue):
    venue.start("knockout", "ann ben cat", games=1)
    venue.play_out("ben cat")
    venue.order(rulings.set_result, 1, "cat", "wrong bot")
    assert [each["players"] for each in venue.report["pairings"]] == [
        ["cat", "ben"],
        ["ann", "cat"],
    ]
    venue.ask("ann")
    assert venue.playing == ["ann cat"]
    assert complaint(venue.order, rulings.replay, 1, "why").startswith("That could change who")


def test_a_ruling_wins_over_a_start_that_it_crosses(venue):
    venue.start("round-robin", "ann ben cat", games=1)
    venue.rig.run(venue.hub.store.write(rulings.set_result, 1, 1, "cat", "why", 0))
    venue.ask("ben cat")
    venue.rig.advance(1)
    assert (venue.playing, venue.statuses[0]) == ([], "ruled")
    assert all(player.tables for player in venue.players.values())


def test_a_large_swiss_is_paired_by_the_hub_and_not_under_the_write_lock(venue):
    venue.create("swiss", " ".join(f"p{number}" for number in range(202)), games=1)

    def start(connection, id, now):
        organiser.start(connection, id, now)
        assert not tournaments.existing(connection, id).pairings

    venue.order(start)
    assert (venue.status, len(venue.statuses)) == ("running", 101)
