import json
from io import StringIO
from types import SimpleNamespace

import pytest

from gamehub.cli.tournament import actions
from gamehub.tournaments.service import POLL_INTERVAL
from tests.tournaments.scenes import Venue


@pytest.fixture
def venue(start_hub, monkeypatch):
    venue = Venue(start_hub("tournaments"), "connect4")
    # The hub lives on a fake clock, which goes on while a command waits for it.
    monkeypatch.setattr(actions.time, "sleep", lambda _: venue.rig.advance(POLL_INTERVAL))
    monkeypatch.setattr(actions.time, "time", venue.rig.clock.seconds)
    return venue


@pytest.fixture
def tournament(gamehub, config):
    return lambda line, *more: gamehub("tournament", *line.split(), *more, "--config", config)


def beat(venue, winner, loser):
    venue.ask(f"{winner} {loser}")
    venue.resign(loser)


def test_a_round_robin_from_beginning_to_end(venue, tournament):
    made = tournament("create connect4 --format round-robin --players ann,ben,cat --games 1")
    assert made == (
        0,
        "1\n",
        "Anybody can play under these, which are no accounts: ann, ben, cat.\n",
    )
    assert tournament("start 1") == (0, "Tournament 1 is running.\n", "")
    beat(venue, "ann", "ben")
    assert tournament("result 1 1 draw --reason", "[b]agreed").status == 0
    venue.ask("ann")
    venue.rig.advance(20)
    lines = [line.rstrip() for line in tournament("show 1").out.splitlines()]
    assert "\n".join(lines) == SHOWN
    assert tournament("withdraw 1 cat") == (0, "Withdrew cat.\n", "")
    assert venue.status == "finished"
    assert tournament("list").out.splitlines()[2].split() == [
        *("1", "Connect", "Four", "round", "robin", "connect4", "round-robin", "finished", "3")
    ]


SHOWN = """\
Tournament 1: Connect Four round robin
connect4 round robin, running, 3 entrants, 2 of 3 matches decided

#  Name  Points  W  D  L  Head to head  Sonneborn-Berger
──────────────────────────────────────────────────────────
1  ann        1  1  0  0             0               0.5
2  ben      0.5  0  1  1           0.5              0.25
2  cat      0.5  0  1  0           0.5              0.25

A win is 1 point and a draw ½. Ties are broken by \
Head to head (the points won among those who are level), \
then by Sonneborn-Berger (each opponent's points times the points won from it).

Name  Strength  95% interval   Ranks
────────────────────────────────────
ann        196   -347 to 739  1 to 2
ben       -196   -739 to 347  1 to 2

The top places cannot be told apart: by these results, ann or ben may be the strongest.

   Name  1  2  3
────────────────
1  ann   ·  1
2  ben   0  ·  ½
3  cat      ½  ·

cat is awaited by ann, and forfeits in 100 s.

Pairing  Round  Players    Result   Match
─────────────────────────────────────────
      3      3  cat v ann  pending

2027-01-15T08:00:00Z  ben v cat (pairing 1) counts as drawn: [b]agreed"""


def test_a_knockout_is_drawn_as_a_bracket(venue, tournament):
    tournament("create connect4 --format knockout --players ann,ben,cat --games 1 --start")
    beat(venue, "cat", "ben")
    beat(venue, "cat", "ann")
    assert BRACKET in tournament("show 1").out


BRACKET = """
 ann ───┐
        ├ ann 0 ─┐
────────┘        │
                 ├ cat
 ben 0 ─┐        │
        ├ cat 1 ─┘
 cat 1 ─┘
"""


def test_export_gives_the_standings_and_every_record(venue, tournament, tmp_path):
    tournament("create othello --format swiss --players =ann,ben --start")
    venue.game = "othello"
    venue.ask("=ann ben")
    venue.rig.run(venue.rooms[0].play(venue.players["=ann"], 37))
    venue.resign("ben")
    exported = json.loads(tournament("export 1").out)
    (match,) = exported["matches"]
    assert (match["moves"], match["record"]) == ([37], "f5")
    assert (exported["standings"], exported["pairings"][0]["match"]) == (
        venue.report["standings"],
        match["id"],
    )
    assert tournament("export 1 --to out").out == "Wrote the standings and 1 record to out.\n"
    assert (tmp_path / f"out/othello-{match['id']}.txt").read_text() == "f5\n"
    assert (tmp_path / "out/standings.csv").read_text().splitlines()[:2] == [
        "rank,name,points,wins,draws,losses,forfeits,byes,buchholz,sonneborn_berger,withdrawn,"
        "losses_on_board,losses_on_time,losses_by_crash,losses_by_ruling,"
        "strength,interval_low,interval_high,best_rank,worst_rank",
        "1,'=ann,1,1,0,0,0,0,0,0,,0,0,0,0,196.1,-347.1,739.3,1,2",
    ]
    assert tournament("export 1 --to out").complaint == "out is not empty"


def test_terms_are_edited_and_the_start_is_put_off(venue, tournament):
    tournament("create connect4 --format swiss --players a,b,c --at +1h --wait 30 --title Cup")
    before = venue.report
    assert tournament("edit 1 --games 4 --openings 2 --at never --open").status == 0
    assert venue.report == before | {"games": 4, "openings": 2, "starts": None, "open": True}


@pytest.mark.parametrize(("answer", "entrants"), [("y\n", 3), ("\n", 2), ("", 2)])
def test_a_person_is_asked_about_a_new_plain_name(venue, tournament, monkeypatch, answer, entrants):
    venue.start("round-robin", "anna ben")
    terminal = StringIO(answer)
    terminal.isatty = lambda: True
    monkeypatch.setattr(actions, "sys", SimpleNamespace(stdin=terminal, stderr=StringIO()))
    tournament("admit 1 ana")
    assert "but is like the entrant anna" in actions.sys.stderr.getvalue()
    assert venue.report["entrants"] == entrants


def test_a_script_is_warned_of_one_and_can_strike_it_out(venue, tournament):
    venue.start("round-robin", "anna ben")
    assert "`gamehub tournament strike` it" in tournament("admit 1 ana").err
    assert tournament("strike 1 ana") == (0, "ana was struck out.\n", "")
    assert (list(venue.points), len(venue.statuses)) == (["anna", "ben"], 2)
    newest = venue.rig.run(venue.hub.moderation.log())[0]
    assert (newest.by, newest.detail) == ("(operator)", "ana was struck out.")


def test_a_ladder_takes_options_and_a_time(venue, tournament):
    assert tournament("create blokus --format ladder --option players=4 --for 2h --start").out
    assert (venue.report["options"]["players"], venue.report["ends"]) == (4, "2027-01-15T10:00:00Z")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("create connect4 --format swiss --players a,b --clock soon", "clock"),
        ("create connect4 --format swiss --players a,b --option x", "an option is written"),
        ("create connect4 --format ladder --for ever", "A duration is"),
        ("create connect4 --format swiss --start", "It needs at least 2 entrants, and has 0."),
        ("create connect4 --format cup", "argument --format: invalid choice"),
        ("show 2", "There is no tournament 2."),
        ("show 1 --round 9", "tournament 1 has no round 9"),
        ("show 1 --entrant zed", "Tournament 1 has no entrant called zed."),
        ("withdraw 1 zed", "Tournament 1 has no entrant called zed."),
        ("create connect4 --format swiss --players a,b --at 2020-01-01T10:00Z", "is in the past"),
        ("create othello --format swiss --players a,b --openings 70", "end a match of Othello"),
        ("create othello --format swiss --at +1h --start", "not allowed with argument --at"),
        ("disqualify 1 zed --reason why", "Tournament 1 has no entrant called zed."),
        ("strike 1 zed", "Tournament 1 has no entrant called zed."),
        ("edit 1", "give a term to change"),
        ("edit 1 --games 4", "Tournament 1 is running."),
        ("replay 1 --forfeits-since -1h --reason why", "has no forfeit since"),
        ("replay 1 --forfeits-since noon --reason why", "A time is within ten years"),
        ("replay 1 --reason why", "one of the arguments PAIRING --forfeits-since is required"),
        ("replay 1 1", "the following arguments are required: --reason"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(venue, tournament, line, expected):
    venue.start("swiss", "ann ben")
    before = tournament("list"), venue.report
    assert expected in tournament(line).complaint
    assert (tournament("list"), venue.report) == before


def test_it_needs_no_running_hub(tournament, gamehub, monkeypatch):
    monkeypatch.setattr(actions, "_PATIENCE", 0)
    assert gamehub("tournament", "list").complaint.startswith("there is no hub's database")
    assert tournament("create thud --format swiss --players HouseEasy,HouseHard").out == "1\n"
    assert (
        tournament("start 1").err == "No hub has acted on this yet; one will as soon as it runs.\n"
    )
