"""Nobody gains by absence, or by being out; and an organiser's mistakes can be undone."""

from collections import Counter

import pytest

from gamehub.foundation.errors import Refused
from gamehub.store import accounts, tournaments
from gamehub.tournaments import entries, organiser, rulings, terms
from tests.tournaments.fields import by_seed, field, play_out
from tests.tournaments.scenes import Venue
from tests.tournaments.test_organiser import admit


def table(venue, *keys):
    keys = keys or ("rank", "points")
    return [(each["name"], *(each[key] for key in keys)) for each in venue.report["standings"]]


def test_a_bye_is_worth_nothing_to_one_who_never_comes(venue):
    venue.start("swiss", "ann ben cat", rounds=1)
    venue.play_out("ann ben")
    assert table(venue) == [("ann", 1, 2), ("ben", 2, 0), ("cat", 3, 0)]


def test_a_bye_counts_for_one_who_was_there(venue):
    venue.start("swiss", "ann ben cat", rounds=1)
    venue.play_out("cat ann ben")
    assert table(venue)[-1] == ("ben", 3, 0)
    assert venue.points["cat"] == 2


@pytest.mark.parametrize("format", ["round-robin", "swiss", "knockout", "ladder"])
def test_those_who_never_played_rank_last(venue, format):
    venue.start(format, "dan ann ben" if format != "swiss" else "ann ben dan", wait=5)
    venue.play_out("ann ben")
    venue.rig.advance(30)
    venue.play_out("ann ben") if format != "ladder" else None
    assert table(venue, "rank", "strength")[-1] == ("dan", 3, None)


def test_in_a_knockout_the_opponent_of_the_withdrawn_goes_on(venue):
    venue.start("knockout", "ann ben", games=1)
    venue.ask("ann ben")
    venue.order(entries.withdraw, "ann", "")
    venue.win("ann")
    assert (venue.status, table(venue, "rank")) == ("finished", [("ben", 1), ("ann", 2)])


def test_a_knockout_whose_finalists_both_lose_has_no_winner(venue):
    venue.start("knockout", "ann ben cat dan", games=1)
    venue.ask("ann ben cat dan")
    venue.win("ann"), venue.win("ben")
    venue.order(rulings.set_result, 3, "nobody", "both cheated")
    assert venue.status == "finished"
    assert table(venue, "rank") == [("ann", 2), ("ben", 2), ("cat", 3), ("dan", 3)]


def test_nobody_wins_a_knockout_by_never_being_paired(venue):
    venue.start("knockout", "ann ben cat", games=1)
    venue.order(rulings.set_result, 1, "nobody", "both cheated")
    assert venue.status == "finished"
    assert 1 not in dict(table(venue, "rank")).values()


def test_the_better_seed_moves_first_in_half_of_the_single_matches():
    firsts = Counter()
    for seed in range(2):
        tournament = field("knockout", 16, games=1, seed=seed)
        play_out(tournament, by_seed)
        pairs = [each.players for each in tournament.pairings.values()]
        firsts.update(first < second for first, second in pairs)
        assert sum(first == 0 for first, _ in pairs) == 2
    assert firsts == {True: 15, False: 15}


def test_a_ruled_win_counts_in_a_ladder(venue):
    venue.start("ladder", "ann ben", games=1)
    venue.ask("ann ben")
    venue.order(rulings.set_result, 1, "ben", "ann is ill")
    assert table(venue, "tiebreaks") == [("ben", [1516]), ("ann", [1484])]


@pytest.mark.parametrize("format", ["round-robin", "swiss", "knockout"])
def test_to_admit_one_who_was_withdrawn_has_its_matches_played(venue, format):
    venue.start(format, "ann ben")
    venue.order(entries.withdraw, "ann", "")
    assert (venue.status, venue.statuses) == ("finished", ["forfeit"] * 2)
    admit(venue, "ann")
    venue.play_out("ann ben")
    assert (venue.status, venue.points) == ("finished", {"ann": 2, "ben": 0})


def test_what_was_forfeited_by_absence_stays_so(venue):
    venue.start("round-robin", "ann ben", wait=5)
    venue.ask("ben")
    venue.rig.advance(6)
    venue.order(entries.withdraw, "ann", "")
    admit(venue, "ann")
    assert venue.statuses == ["forfeit", "pending"]


def test_a_remade_account_is_admitted_in_its_old_place_but_cannot_take_it(venue):
    def write(query, *values):
        return venue.rig.run(venue.hub.store.write(query, *values))

    write(accounts.add, "Ann", "", 0)
    venue.start("ladder", "ann ben")
    write(accounts.remove, "Ann")
    remade = write(accounts.add, "Ann", "", 0).identity
    with pytest.raises(Refused, match="Only an organiser"):
        write(entries.join, 1, remade)
    admit(venue, "ann")
    venue.rig.run(venue.lobby.tables.queue(venue.lobby.enter(remade, lambda event: None)))
    venue.ask("ben")
    assert (venue.playing, list(venue.points)) == (["Ann ben"], ["Ann", "ben"])


def test_a_paused_ladder_lets_its_entrants_play_in_another_tournament(venue):
    ladder = Venue(venue.rig)
    ladder.start("ladder", "ann ben")
    ladder.order(organiser.pause)
    venue.start("round-robin", "ann ben")
    with pytest.raises(Refused, match="ann is in tournament 2"):
        ladder.order(organiser.resume)
    venue.play_out("ann ben")
    assert venue.points == {"ann": 2, "ben": 0}
    ladder.order(organiser.resume)
    assert ladder.status == "running"


@pytest.mark.parametrize("format", ["round-robin", "swiss", "knockout", "ladder"])
def test_a_mistyped_name_is_struck_out_as_if_it_had_never_been_entered(venue, format):
    venue.start(format, "ann ben cat dna", wait=1000)
    venue.order(entries.strike, "dna", "a slip")
    for _ in range(3):
        venue.ask("ann ben cat")
        venue.win(venue.rooms[0].seats[0].name)
    venue.play_out("ann ben cat") if format != "ladder" else venue.order(organiser.stop)
    report = venue.report
    assert (report["status"], report["entrants"]) == ("finished", 3)
    assert "dna" not in str([report["standings"], report["pairings"]])
    assert venue.rig.read(tournaments.search, list(tournaments.Stage))[0][1] == 3


def test_the_right_name_takes_a_mistyped_one_s_place_in_a_knockout(venue):
    venue.start("knockout", "ann ben cat dna")
    venue.order(entries.strike, "dna", "")
    admit(venue, "dan")
    venue.play_out("dan cat ben ann")
    assert table(venue, "rank") == [("dan", 1), ("cat", 2), ("ann", 3), ("ben", 3)]


def test_one_who_has_played_is_not_struck_out(venue):
    venue.start("round-robin", "ann ben cat")
    venue.play_out("ann ben")
    with pytest.raises(Refused, match="ben has played"):
        venue.order(entries.strike, "ben", "")


def test_only_those_means_nobody_else_even_if_there_are_none(venue):
    venue.create("round-robin", "", open=False)
    assert venue.report["open"] is False
    venue.create("round-robin", "")
    assert venue.report["open"] is True


def edit(venue, **changes):
    form = terms.amended(venue.rig.read(tournaments.existing, venue.id), changes)
    draft = terms.read(form, venue.hub.games, venue.hub.config, venue.rig.clock.seconds())
    venue.order(organiser.edit, draft)


def test_terms_are_changed_until_the_start(venue):
    venue.create("swiss", "ann ben cat dan", rounds=3, title="Cup", at="+1h")
    for name in ("cat", "dan"):
        venue.order(entries.withdraw, name, "")
    with pytest.raises(Refused, match="Too many rounds"):
        venue.order(organiser.start)
    before = venue.report
    edit(venue, rounds=1)
    assert venue.report == before | {"rounds": 1}
    edit(venue, format="knockout")
    venue.order(organiser.start)
    with pytest.raises(Refused, match="Tournament 1 is running"):
        edit(venue, games=4)


def test_it_starts_by_the_calendar_even_after_a_restart(open_venue):
    venue = open_venue()
    venue.create("round-robin", "ann ben", at="2027-01-15T09:01+01:00")
    assert venue.report["starts"] == "2027-01-15T08:01:00Z"
    venue.rig.crash()
    venue = open_venue()
    venue.rig.advance(59)
    assert venue.status == "open"
    venue.rig.advance(2)
    venue.ask("ann ben")
    assert venue.statuses == ["playing", "pending"]


def test_one_that_cannot_start_at_its_time_says_why(venue):
    venue.create("round-robin", "ann", open=True, at="+5s")
    venue.rig.advance(6)
    assert (venue.status, venue.report["starts"], venue.report["note"]) == (
        *("open", None),
        "It could not start at its time. It needs at least 2 entrants, and has 1.",
    )


@pytest.mark.parametrize(
    "at", ["-1s", "2020-01-01T00:00", "soon", "+", "", "+9999999d", "0001-01-01"]
)
def test_a_time_that_is_past_or_none_is_refused(venue, at):
    with pytest.raises(Refused, match=r"is in the past|A time is within ten years"):
        venue.create("round-robin", "ann ben", at=at)


def test_the_disqualified_is_unranked_and_its_opponents_get_the_points(venue):
    venue.start("round-robin", "ann ben cat")
    venue.play_out("ann ben cat")
    venue.order(rulings.disqualify, "ann", "copied code")
    assert table(venue) == [("ben", 1, 4), ("cat", 2, 2), ("ann", None, 0)]
    assert (venue.status, venue.place("ann")["strength"]) == ("finished", None)
    assert venue.statuses.count("ruled") == 4
    admit(venue, "ann", "it was not")
    assert table(venue) == [("ann", 1, 4), ("ben", 2, 2), ("cat", 3, 0)]


def test_the_disqualified_plays_no_more_and_cannot_come_back_by_itself(venue):
    venue.start("round-robin", "ann ben cat")
    venue.ask("ann ben")
    venue.order(rulings.disqualify, "ann", "copied code")
    venue.win("ann")
    with pytest.raises(Refused, match="Only an organiser"):
        venue.rig.run(venue.hub.store.write(entries.join, 1, venue.players["ann"].identity))
    venue.play_out("ben cat")
    assert table(venue) == [("ben", 1, 4), ("cat", 2, 2), ("ann", None, 0)]


def test_a_disqualification_gives_nothing_to_an_opponent_who_was_absent(venue):
    venue.start("round-robin", "ann ben", wait=5)
    venue.ask("ann")
    venue.rig.advance(12)
    venue.order(rulings.disqualify, "ann", "copied code")
    assert venue.points == {"ben": 0, "ann": 0}


def test_a_swiss_goes_on_after_the_holder_of_a_bye_is_disqualified(venue):
    venue.start("swiss", "ann ben cat dan eve", rounds=2, games=1)
    venue.order(rulings.disqualify, "eve", "copied code")
    venue.play_out("ann ben cat dan")
    assert (venue.status, venue.statuses.count("played")) == ("finished", 4)
    assert table(venue)[-1] == ("eve", None, 0)


def test_a_disqualified_champion_s_title_goes_to_the_other_finalist(venue):
    venue.start("knockout", "ann ben cat dan")
    venue.play_out("ann ben cat dan")
    venue.order(rulings.disqualify, "ann", "copied code")
    assert venue.status == "finished"
    assert dict(table(venue, "rank")) == {"ben": 1, "cat": 2, "dan": 2, "ann": None}


@pytest.mark.parametrize("format", ["round-robin", "swiss", "knockout"])
def test_one_command_has_all_the_forfeits_since_a_time_played(venue, format):
    venue.start(format, "ann ben cat dan", wait=5)
    venue.ask("ann")
    venue.rig.advance(120)
    assert venue.status == "finished"
    with pytest.raises(Refused, match="has no forfeit since"):
        venue.order(rulings.replay_forfeits, "-10s", "a power cut")
    venue.order(rulings.replay_forfeits, "-5m", "a power cut")
    venue.play_out("dan cat ben ann")
    assert (venue.status, "forfeit" in venue.statuses) == ("finished", False)
    assert table(venue, "rank", "withdrawn")[0] == ("dan", 1, None)
