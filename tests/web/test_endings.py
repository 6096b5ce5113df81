"""What a page is told of an abort, a lost link and an end, wherever it is looking."""

import pytest

from tests.web.client import fetch
from tests.web.pages import Browser, member, start_match


def aborted(rig, tab, match_id):
    """Return what the live page, the stored match and the list each say."""
    listed = fetch(rig, "/api/matches").json["matches"][0]
    said = tab.last("match")["match"], fetch(rig, f"/api/matches/{match_id}").json, listed
    return [each["aborted"] for each in said]


@pytest.mark.parametrize(("moves", "expected"), [(0, True), (1, True), (2, False)])
def test_a_match_is_aborted_if_it_is_given_up_before_all_have_moved(rig, ann, bob, moves, expected):
    match_id, *tabs = start_match(ann, bob)
    for tab in tabs[:moves]:
        tab.do("move", move=1)
    if not expected:
        assert "too late" in tabs[0].refusal("abort")
    tabs[0].do("abort" if expected else "resign")
    assert aborted(rig, tabs[1], match_id) == [expected] * 3


def test_an_abort_ends_a_match_of_three_for_all(rig):
    tabs = [Browser(rig).open() for _ in range(3)]
    match_id = tabs[0].do("open", game="race", options={"seats": 3})
    for tab in tabs:
        tab.do("join", game="race", table=match_id)
        tab.do("view", match=match_id)
    tabs[0].do("move", move=1)
    tabs[1].do("abort")
    assert (len(rig.hub.rooms), aborted(rig, tabs[2], match_id)) == (0, [True] * 3)


def test_a_first_move_that_does_not_come_is_announced_and_then_aborts(rig, ann, bob):
    match_id, first, second = start_match(ann, bob, clock="10+0")
    assert first.last("match")["firstMove"]
    rig.advance(31)
    assert aborted(rig, second, match_id) == [True] * 3


def test_a_page_is_told_how_long_an_absent_players_seat_is_still_kept(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    second.close()
    assert first.last("links")["keptFor"] == [None, 60]
    rig.advance(25)
    assert ann.open(match=match_id).last("match")["keptFor"] == [None, pytest.approx(35)]


def test_every_page_of_a_player_hears_of_the_end(rig, ann, bob):
    match_id, _, second = start_match(ann, bob)
    elsewhere = ann.open(overview=True)
    second.do("resign")
    assert [each["id"] for each in elsewhere.take("ended")] == [match_id]


def test_a_rated_table_that_a_guest_joins_says_that_it_was_asked_for_as_rated(rig, bob):
    _, first, _ = start_match(member(rig, "Ann"), bob, rated=True)
    told = first.last("match")
    assert (told["askedRated"], told["match"]["rated"]) == (True, False)


def test_a_profile_is_only_of_a_name_that_is_or_was_somebody(rig, ann):
    def profile(name):
        return fetch(rig, f"/data/player?name={name}").json

    member(rig, "Ben")
    rig.enter("race", "eve")
    ann.open()
    assert [profile(name)["name"] for name in ("ben", "eve", ann.name)] == ["Ben", "eve", ann.name]
    assert [profile(name) for name in ("Benn", "")] == [None] * 2


def test_a_wrong_current_password_is_called_that(rig):
    answer = member(rig, "Ann").post("password", old="not the one", new="another one")
    assert "current password" in answer.json["error"]
