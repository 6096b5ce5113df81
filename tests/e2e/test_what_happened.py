"""A page says what happened, and recovers from what goes wrong, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import (
    card,
    confirm,
    expect_accessible,
    expect_moves,
    match_id,
    play_any_move,
    press,
    register,
    status,
)
from tests.e2e.test_playing import invite

pytestmark = pytest.mark.slow

OUTAGE = "ERR_(CONNECTION|FAILED|INTERNET)|WebSocket"


def test_a_guest_makes_a_table_casual_and_an_abort_is_nobodys_win(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    ann = visit(hub)
    register(ann, "Ann")
    link = invite(ann, "othello", "10+0")
    expect(ann.get_by_text("If a guest sits down, the match is casual.")).to_be_visible()
    guest = visit(hub, link)
    press(guest, "Join")
    expect(ann.locator(".detail")).to_contain_text(re.compile("casual, because Guest.* first move"))
    expect(ann.locator(".limit")).to_contain_text("First move")
    confirm(ann, "Abort")
    expect(status(guest)).to_have_text("Aborted")
    expect(card(guest, "Match")).to_contain_text("Ann aborted the match.")
    expect(card(guest, "Match")).not_to_contain_text("resign")
    ann.goto("/player?name=Ann")
    expect(card(ann, "Matches")).to_contain_text("Aborted")
    expect(card(ann, "Matches")).not_to_contain_text("Lost")
    ann.goto("/player?name=Annn")
    expect(ann.get_by_text("Nobody has that name")).to_be_visible()

    words = """async ([ranks, seat]) => {
        const {verdict} = await import("/static/parts/wording.js");
        const players = [..."abcd"].map((name) => ({name}));
        return verdict({players, result: {winner: null, ranks}}, seat);
    }"""
    cases = [[0, 0, 2, 3], 2], [[0, 0, 2, 3], 1], [[0, 0, 0, 0], 1]
    assert [ann.evaluate(words, case) for case in cases] == [
        *("a and b share first place", "You share first place", "Drawn")
    ]


def test_a_lost_link_is_counted_down_at_both_ends(run_hub, visit):
    hub = run_hub(bots={"enabled": False}, web={"grace": 8})
    ann, links = visit(hub), []
    ben = visit(hub)
    ben.route_web_socket("**/socket", lambda link: links.append((link, link.connect_to_server())))
    ben.goto(invite(ann, "othello"))
    press(ben, "Join")
    for page in (ann, ben):
        play_any_move(page)
    expect_moves(ann, 2)
    ben.route("**/session/start", lambda route: route.abort())
    for end in links[-1]:
        end.close()
    expect(ben.locator("#offline")).to_contain_text(re.compile("back in .*may lose your match"))
    expect_accessible(ben)
    expect(ann.locator(".detail")).to_contain_text(re.compile(r"has (0:0)?[1-4]\S* to come back"))
    expect(card(ann, "Match")).to_contain_text("left the match, or lost the connection")
    ben.unroute("**/session/start")
    expect(card(ben, "Match")).to_contain_text("You left the match, or lost the connection")
    expect(card(ben, "Match")).not_to_contain_text("forfeit")
    visit.excuse(OUTAGE)


def test_a_player_on_another_page_learns_of_half_time_and_of_the_end(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    ann = visit(hub)
    ben = visit(hub, invite(ann, "thud"))
    press(ben, "Join")
    ann.get_by_role("button", name=re.compile("^Offer")).click()
    expect_moves(ann, 1)
    match = match_id(ann)
    ann.goto("/leaderboard")
    ben.get_by_role("button", name=re.compile("^Accept")).click()
    press(ben, "Go on")
    ann.goto(f"/matches/{match}")
    expect(ann.locator(".announcement")).to_contain_text("Half time")
    press(ann, "Go on")
    ann.get_by_role("link", name="Leaderboard").first.click()
    confirm(ben, "Resign")
    expect(ann.locator("#agenda")).to_contain_text("Your Thud match has ended: You won")
    expect_accessible(ann)
    ann.get_by_role("link", name="View").click()
    expect(ann.locator("#agenda")).not_to_contain_text("has ended")


def test_a_double_click_takes_back_one_turn_and_a_hint_is_called_one(run_hub, visit):
    page = visit(run_hub(), "/games/othello")
    page.get_by_label("Easy", exact=True).check()
    press(page, "Play the computer")
    for moves in (2, 4, 6):
        play_any_move(page)
        expect_moves(page, moves)
    page.get_by_role("button", name="Take back").dblclick(delay=150)
    press(page, "Hint")
    expect(page.locator(".note")).to_contain_text("Hint")
    expect_moves(page, 4)

    confirm(page, "Resign")
    press(page, "Review the match")
    expect(card(page, "Review")).to_contain_text("chances here")
    page.goto(f"{page.url}#move=1")
    expect(card(page, "Review")).to_contain_text("Next, ")
    press(page, "Try other moves")
    page.locator("[data-cell]").first.click()
    expect(card(page, "Review")).not_to_contain_text("Next, ")


def test_a_page_whose_script_or_hub_was_away_fills_itself(run_hub, visit):
    hub = run_hub()
    page = visit(hub)
    page.route("**/pages/home.js", lambda route: route.abort(), times=1)
    page.reload()
    expect(page.get_by_role("button", name="Play a friend")).to_be_visible()

    page.goto("/learn/blokus")
    press(page, "Show me")
    expect(page.locator(".bd-advised").first).to_be_visible()
    hub.kill()
    page.locator(".bd-hand button").last.click()
    hub.start()
    expect(page.locator(".bd-caption")).to_contain_text("Aim at a tinted place")
    expect(page.locator(".bd-advised").first).to_be_visible()
    visit.excuse(OUTAGE)


def test_a_banned_account_can_log_out_of_a_shared_computer(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    page = visit(hub)
    register(page, "Pest")
    hub.command("ban", "Pest").check_returncode()
    expect(page.locator("#offline")).to_contain_text("banned")
    page.reload()
    press(page, "Log out")
    expect(page.get_by_role("button", name="Play a friend")).to_be_visible()
    visit.excuse("403")
