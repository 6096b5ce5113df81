"""The site in a real browser."""

from playwright.sync_api import expect

from tests.e2e.browser import expect_moves, status


def test_one_click(run_hub, visit):
    page = visit(run_hub())
    page.get_by_role("region", name="Othello").get_by_text("Play the computer").click()
    expect(status(page)).to_have_text("Your turn")
    page.locator(".bd-targets > *").first.click()
    expect_moves(page, 2)
