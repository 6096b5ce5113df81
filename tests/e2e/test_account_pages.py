"""Tokens, coming back after a login, a group's page and the moderator's, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import PHONE, card, expect_accessible, press, register
from tests.e2e.httpplay import Caller, make_tokens

pytestmark = pytest.mark.slow


def fill(page, fields):
    for label, text in fields.items():
        page.get_by_label(label, exact=True).fill(text)


def test_registering_comes_back_and_a_token_plays_until_it_is_revoked(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    page = visit(hub, "/account?next=%2Fleaderboard%2Fothello%3Foffset%3D0", **PHONE)
    page.get_by_role("link", name="Register").click()
    fill(page, {"Name": "9lives", "Password": "open sesame"})
    press(page, "Register")
    expect(page.locator(".error")).to_have_text(page.locator(".field small").first.inner_text())
    visit.excuse("400 .*/session/register")
    fill(page, {"Name": "Ann"})
    press(page, "Register")
    page.wait_for_url("**/leaderboard/othello?offset=0")

    page.goto("/account")
    fill(page, {"What it is for (optional)": "<b>laptop"})
    press(page, "Make a token")
    token = page.get_by_label("Your new token").input_value()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == token
    page.get_by_role("combobox").select_option("othello")
    expect(card(page, "Tokens")).to_contain_text(f"LOGIN~{token}")
    expect_accessible(page)
    with Caller(hub, token) as bot:
        assert bot.ask("GET", "/api/play/othello")[1]["name"] == "Ann"
        page.reload()
        press(page, "Revoke <b>laptop")
        assert token not in page.content()
        press(page.get_by_role("dialog"), "Revoke")
        expect(card(page, "Tokens").get_by_role("listitem")).to_have_count(0)
        assert bot.ask("GET", "/api/play/othello")[0] == 401

    elsewhere = ["//other.test/a", "https://other.test", "/\\other.test", "/.//other.test"]
    elsewhere += ["javascript:alert(1)", f"blob:{page.url}", "http://[", None]
    script = "async (all) => all.map((await import('/static/parts/returning.js')).returnPath)"
    assert page.evaluate(script, [*elsewhere, "/a?b#c"]) == ["/"] * len(elsewhere) + ["/a?b#c"]


def test_a_moderator_looks_at_a_group_and_deals_with_a_pest(run_hub, visit, tmp_path):
    hub = run_hub(bots={"enabled": False})
    (tmp_path / "class.csv").write_text("Name\nZoe\nYan\n")
    listed = hub.command("account", "import", "class.csv", "--group", "Class 3").stdout
    tokens = re.findall(r"ghub\w+", listed)
    with Caller(hub, tokens[0]) as zoe, Caller(hub, tokens[1]) as yan:
        for _ in range(2):
            zoe.ask("POST", "/api/play/othello", {})
            match = yan.ask("POST", "/api/play/othello", {})[1]["match"]
            zoe.ask("POST", f"/api/matches/{match}/moves", {"ply": 0, "move": 19})
            yan.ask("POST", f"/api/matches/{match}/moves", {"ply": 1, "move": 18})
            yan.ask("DELETE", "/api/play/othello?match=1")
    make_tokens(hub, ["pest"])
    page = visit(hub, "/moderation")
    expect(page.locator("main")).to_contain_text("Log in first.")
    register(page, "Boss")
    expect(page.locator("main")).to_contain_text("Only a moderator can do that.")
    hub.command("account", "promote", "Boss")
    page.goto("/account")
    page.locator("main").get_by_role("link", name="Moderation").click()

    press(page, f"Stop match {match}")
    press(page.get_by_role("dialog"), "Stop")
    expect(card(page, "Running matches")).to_contain_text("None was found.")
    press(page, "Ban Yan")
    fill(page, {"Reason (optional)": "<i>rude"})
    expect_accessible(page)
    press(page.get_by_role("dialog"), "Ban")
    expect(card(page, "Bans and mutes")).to_contain_text(re.compile("Yan is banned until.*<i>rude"))
    expect_accessible(page)
    press(page, "Unban Yan")
    press(page, "Reset a password")
    fill(page, {"Account": "pest"})
    press(page, "Reset")
    assert len(page.get_by_label("Password", exact=True).input_value()) >= 8
    press(page, "Done")
    done = ["Boss: reset password pest", "Boss: unban Yan", "Boss: ban Yan", "Boss: stop match"]
    expect(card(page, "Log").get_by_role("listitem")).to_contain_text(done)

    page.get_by_role("link", name="Class 3").click()
    page.get_by_role("link", name="Othello").first.click()
    expect(card(page, "Othello").locator("td b")).to_have_text(["1605?", "1395?"])
    expect(card(page, "Members").get_by_role("link")).to_have_text(["Yan", "Zoe"])
    expect_accessible(page)
    visit.excuse("403 .*/data/moderation")
