"""What a pairing and a match keep, by which a complaint can be answered."""

import json

import pytest

from gamehub.foundation.errors import Reason
from gamehub.hub.players import Ability
from gamehub.plugins import find_games
from gamehub.store.tournament_records import MOST_EVENTS
from gamehub.tournaments import rulings
from tests.hub.scenes import refused, stored
from tests.tournaments.scenes import Venue
from tests.tournaments.test_routes import Member, get
from tests.web.bots import Bot

TOKEN = "ghub" + "a" * 28


def story(venue, number=1):
    return [each["text"] for each in venue.report["pairings"][number - 1]["events"]]


def test_a_refused_move_is_the_cause_of_a_loss_on_time(open_venue, log):
    venue = open_venue("othello", "web", games=find_games(), othello={"reply_delay": 0})
    venue.start("round-robin", "ann ben", "othello", clock="2s/move")
    ann = venue.rig.connect("othello")
    ann.ask(b"HELLO~x\nLOGIN~ann\nQUEUE\n")
    venue.ask("ben")
    (room,) = venue.rooms
    ann.ask(b"MOVE~five\n")
    assert room.match.refused().move == ""
    ann.ask(b"MOVE~0\n")
    venue.rig.advance(3)
    why = "A move must outflank at least one opposing disc."
    assert f"too long over your move. Your last move was refused: {why}\n".encode() in ann.read()
    assert stored(venue.rig, room.id)["refused"] == {
        "time": "2027-01-15T08:00:00Z",
        "seat": 0,
        "ply": 0,
        "move": "0",
        "reason": why,
    }
    assert story(venue) == [
        *("ann was ready.", "ben was ready.", f"Match {room.id} began."),
        *(f"The hub refused a move of ann, 0, at ply 0: {why}", "ann ran out of time."),
    ]
    assert get(venue).json["pairings"] == venue.report["pairings"]
    assert (
        f"tournament 1, pairing 1: The hub refused a move of ann, 0, at ply 0: {why}" in log.text()
    )


def test_a_refused_move_is_kept_short_and_without_a_token(open_venue, log):
    venue = open_venue("web", games=find_games())
    ann, ben = (Bot(venue.rig, name, "othello") for name in ("ann", "ben"))
    venue.start("round-robin", "ann ben", "othello")
    ann.look(), ben.look()
    match_id = ann.situation["match"]
    assert ann.move(match_id, 0, json.loads("[" * 500 + "]" * 500)).status == 422
    for _ in range(5):
        assert ann.move(match_id, 0, f"{TOKEN} {'x' * 900}").status == 422
    ann.stop()
    assert stored(venue.rig, match_id)["refused"]["move"] == f'"[token] {"x" * 71}'
    assert len(story(venue)) == 4
    assert TOKEN not in log.text()


@pytest.mark.parametrize("abilities", [Ability.NONE, Ability.RETURN])
@pytest.mark.parametrize("end", ["crash", "stop"])
def test_a_match_that_the_hub_broke_off_stays_linked(open_venue, end, abilities):
    def play(venue):
        for name in ("ann", "ben"):
            venue.enter(name, abilities)
        venue.ask("ann ben")
        return venue.rooms[0].id

    venue = open_venue()
    venue.start("round-robin", "ann ben")
    first = play(venue)
    getattr(venue.rig, end)()
    venue = Venue(open_venue().rig)
    assert story(venue)[-1] == f"The hub restarted or had a fault, which broke match {first} off."
    second = play(venue)
    venue.win("ann")
    events = [(each["kind"], each["match"]) for each in venue.report["pairings"][0]["events"]]
    assert [each for each in events if each[1]] == [
        *(("started", first), ("restart", first), ("started", second))
    ]


def test_the_table_separates_the_ways_of_losing(venue):
    venue.start("round-robin", "ann ben", games=5, clock="1s/move", wait=10)
    venue.ask("ann ben")
    venue.win("ben")
    venue.ask("ann ben")
    venue.leave("ann")
    venue.ask("ann ben")
    with refused(Reason.ILLEGAL_MOVE):
        venue.rig.run(venue.rooms[0].play(venue.players["ann"], 7))
    venue.rig.advance(2)
    venue.order(rulings.set_result, 4, "ben", "agreed")
    venue.ask("ben")
    venue.rig.advance(11)
    ways = ["on_board", "on_time", "by_crash", "by_ruling"]
    place = venue.place("ann")
    assert [place[f"losses_{way}"] for way in ways] == [1] * 4
    assert (place["losses"], place["forfeits"]) == (5, 1)
    assert story(venue, 2)[-1].startswith("ann left match")
    assert story(venue, 4) == ["ben v ann (pairing 4) counts as won by ben: agreed"]


def test_of_two_who_both_leave_only_the_first_has_lost_by_it(open_venue):
    venue = open_venue(games=find_games())
    venue.start("round-robin", "ann ben", "blokus", games=1, options={"players": 2})
    venue.ask("ann ben")
    venue.leave("ann")
    assert venue.statuses == ["playing"]
    venue.leave("ben")
    places = venue.report["standings"]
    losses = [(each["losses_by_crash"], each["losses_on_board"]) for each in places]
    assert (list(venue.points), losses) == (["ben", "ann"], [(0, 0), (1, 0)])


def test_a_pairing_keeps_only_so_many_events(venue):
    venue.start("round-robin", "ann ben")
    for number in range(10):
        venue.ask("ann ben")
        venue.order(rulings.replay, 1, f"attempt {number}")
    assert (len(story(venue)), story(venue)[-1][-9:]) == (MOST_EVENTS, "attempt 9")


def test_the_moderators_log_names_the_entrant_and_the_pairing(open_venue):
    venue = open_venue("web")
    teacher = Member(venue, "Teacher", moderator=True)
    venue.start("round-robin", "ann ben cat")
    teacher.do("/1/result", pairing=1, name="ben", reason="late")
    teacher.do("/1/disqualify", name="cat", reason="copied")
    assert [each.detail for each in venue.rig.run(venue.hub.moderation.log())] == [
        "cat was disqualified: copied",
        "ben v cat (pairing 1) counts as won by ben: late",
    ]


def test_an_organiser_who_plays_cannot_change_her_own_results(open_venue):
    venue = open_venue("web")
    teacher = Member(venue, "Teacher", moderator=True)
    venue.start("round-robin", "teacher ben", wait=5)
    venue.ask("ben")
    venue.rig.advance(6)
    for action in ("disqualify", "strike", "forfeits"):
        assert teacher.do(f"/1/{action}", name="ben", since="-1h", reason="why").status == 403


def test_a_person_s_readiness_survives_a_restart(open_venue):
    venue = open_venue("web")
    ann, ben = Member(venue, "Ann"), Member(venue, "Ben")
    venue.start("round-robin", "ann ben")
    ann.open().do("queue", game="race")
    ben.open(game="race")
    venue.rig.advance(1)
    venue.rig.crash()
    ann.rig = ben.rig = open_venue("web").rig
    ann.rig.advance(30)
    first, second = ann.open(), ben.open()
    assert [each["tournament"] for each in first.last("agenda")["tables"]] == [1]
    assert second.last("agenda")["tables"] == []
    second.do("queue", game="race")
    assert first.last("started") == second.last("started")
