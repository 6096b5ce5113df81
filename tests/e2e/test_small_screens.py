"""What a player needs is on a small screen at one time."""

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import PHONE, card, expect_accessible, press, register, status
from tests.e2e.pair import Pair
from tests.e2e.play import get
from tests.e2e.test_pages import create
from tests.games.builtin import GAMES

pytestmark = pytest.mark.slow


def screen(width, height):
    return PHONE | {"viewport": {"width": width, "height": height}}


def expect_together(page, *selectors):
    for selector in selectors:
        page.locator(selector).first.wait_for()
        for each in page.locator(selector).all():
            expect(each).to_be_in_viewport(ratio=0.98)


def test_a_phone_shows_a_board_with_its_clocks_and_controls(run_hub, visit):
    hub = run_hub(clocks={"default": "30+3"})
    page = visit(hub, "/games/blokus", **screen(390, 720))
    press(page, "Play the computer")
    expect(status(page)).to_have_text("Your turn")
    expect_together(page, ".seats .clock", ".status", ".bd-surface", ".bd-hand")
    page.set_viewport_size({"width": 720, "height": 390})
    expect_together(page, ".seats .clock", ".status", ".bd-surface", ".bd-hand")
    page.set_viewport_size({"width": 390, "height": 720})
    for game in GAMES:
        page.goto(f"/learn/{game}")
        expect_together(page, ".bd-surface", ".lesson .summary .actions")
    expect(page.locator(".bd-scores")).to_be_hidden()

    Pair(hub).finish()
    page.goto(f"/matches/{get(hub, 'matches?game=othello')['matches'][0]['id']}")
    press(page, "Review the match")
    decisive = card(page, "Review").get_by_label("Decisive moves").get_by_role("button").first
    for control in (decisive, page.get_by_role("button", name="Go to the next position")):
        control.click()
        expect(control).to_be_in_viewport()
        expect_together(page, ".bd-surface")

    page.set_viewport_size({"width": 320, "height": 640})
    register(page, "A_rather_long_name_x22")
    for path in ("/", "/games/blokus", "/tournaments"):
        page.goto(path)
        page.wait_for_selector("main h1")
        expect_accessible(page)
        widths = page.locator("body > header, body > header *").evaluate_all(
            "all => all.filter((each) => getComputedStyle(each).overflowX === 'auto')"
            ".map((each) => each.scrollWidth - each.clientWidth)"
        )
        assert not any(widths)


def test_a_projector_lists_all_who_are_awaited_with_their_words_whole(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    create(hub, "swiss", "--players", ",".join(f"Alexandra_van_Dijk{n}" for n in range(10, 34)))
    hub.command("tournament", "resume", "1").check_returncode()
    page = visit(hub, "/tournaments/1?projector", viewport={"width": 1024, "height": 768})
    expect(card(page, "Awaited").get_by_role("listitem")).to_have_count(24)
    expect_together(page, ".tn-awaited li")
    broken = """names => names.flatMap((name) => [...name.childNodes]).filter((word) => {
        const range = new Range();
        range.selectNode(word);
        return range.getClientRects().length > 1;
    }).length"""
    assert page.locator(".tn-name bdi").evaluate_all(broken) == 0


def test_a_phone_shows_four_seats_and_which_is_ones_own(run_hub, visit):
    page = visit(run_hub(clocks={"default": "30+3"}), "/games/blokus", **screen(390, 720))
    press(page, "Open a table")
    page.get_by_role("radiogroup", name="Players").get_by_role("radio", name="4").tap()
    press(page, "Open the table")
    for wanted in ("3 more players", "2 more players", "1 more player"):
        expect(page.get_by_text(f"Waiting for {wanted}.")).to_be_visible()
        press(page, "Seat the computer")
    expect(page.locator(".seats .clock")).to_have_count(4)
    for width, height in ((390, 720), (720, 390)):
        page.set_viewport_size({"width": width, "height": height})
        expect_together(page, ".seats .clock", ".status", ".bd-surface")
        expect(page.locator(".seats .named").first).to_have_text("You", use_inner_text=True)
