"""Every page, on a desktop and a phone, in light and dark: it fits, and axe-core finds nothing."""

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import (
    PHONE,
    card,
    confirm,
    expect_accessible,
    expect_moves,
    match_id,
    play_any_move,
    press,
    register,
    say,
    status,
)
from tests.e2e.pair import Pair
from tests.e2e.play import enrol, get
from tests.games.builtin import GAMES

pytestmark = pytest.mark.slow

# Colours do not depend on the size, so two looks cover all four cases.
LOOKS = pytest.mark.parametrize(
    "look", [{"color_scheme": "light"}, PHONE | {"color_scheme": "dark"}], ids=["desktop", "phone"]
)


def create(hub, format, *more):
    done = hub.command("tournament", "create", "othello", "--format", format, "--start", *more)
    assert done.returncode == 0, done.stderr


@LOOKS
def test_the_pages_of_a_hub_in_use(run_hub, visit, look):
    hub = run_hub(clocks={"default": "30+3"})
    enrol(hub, "Zoe", "Yan", "Xi")
    Pair(hub).finish()
    Pair(hub, (b"cy", b"di")).play(20)
    create(hub, "knockout", "--group", "class")
    create(hub, "round-robin", "--players", "eve,fay,gus")
    Pair(hub, (b"eve", b"fay")).play(10)
    *_, running, finished = (each["id"] for each in get(hub, "matches")["matches"])
    page = visit(hub, "/account?register", **look)
    expect_accessible(page)
    register(page, "A_rather_long_name_x22")
    for path, last_to_come in [
        ("/", ".mini svg"),
        ("/games/othello", "text=Watch"),
        (f"/matches/{running}", ".moves li"),
        ("/tournaments", "text=Othello knockout"),
        ("/tournaments/1", ".tn-bracket"),
        ("/tournaments/2", ".tn-boards svg"),
        ("/tournaments/2?projector", ".tn-boards svg"),
        ("/leaderboard/othello", "tbody tr"),
        ("/groups/class", ".members"),
        ("/player?name=ann", "text=Othello"),
        ("/learn/atom4", ".bd-surface svg"),
        ("/nowhere", "text=Nothing here"),
        (f"/matches/{finished}", "text=Review the match"),
    ]:
        page.goto(path)
        page.locator(last_to_come).first.wait_for()
        expect_accessible(page)
    visit.excuse("404.*/nowhere")
    press(page, "Review the match")
    card(page, "Review").get_by_role("img").wait_for()
    expect_accessible(page)


@LOOKS
def test_each_game_s_board_and_the_dialogs(run_hub, visit, look):
    page = visit(run_hub(), **look)
    press(page, "Play a friend")
    expect_accessible(page)
    press(page, "Make the link")
    page.get_by_label("Invite somebody with this link").wait_for()
    expect_accessible(page)
    press(page, "Leave the table")
    for game in GAMES:
        page.goto(f"/games/{game}")
        press(page, "Play the computer")
        expect(status(page)).to_have_text("Your turn")
        expect_accessible(page)
    confirm(page, "Abort")
    expect(page.get_by_role("button", name="Rematch")).to_be_visible()
    expect_accessible(page)


def test_an_organiser_runs_a_tournament_in_which_a_browser_plays(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    organiser, ann = visit(hub), visit(hub, **PHONE)
    register(organiser, "Olga")
    register(ann, "Ann")
    hub.command("account", "promote", "Olga").check_returncode()
    organiser.goto("/tournaments")
    press(organiser, "New tournament")
    organiser.get_by_role("combobox", name="Game").select_option("othello")
    organiser.get_by_label("Entrants").fill("bot")
    organiser.get_by_label("Anybody else too").check()
    expect_accessible(organiser)
    press(organiser, "Create")
    organiser.wait_for_url("**/tournaments/1")
    ann.goto("/tournaments/1")
    press(ann, "Join")
    expect(card(organiser, "Standings")).to_contain_text("Ann")
    press(organiser, "Start")
    expect(organiser.locator(".tn-tag")).to_have_text("Running")

    ann.goto("/leaderboard")
    bot = hub.connect("othello")
    bot.send(b"HELLO~test\nLOGIN~bot\nQUEUE\n")
    expect(card(organiser, "Awaited")).to_contain_text("bot is ready")
    press(ann.locator("#agenda"), "Play")
    if bot.until(rb"^NEWGAME~(.+)~")[1] == b"bot":
        bot.send(b"MOVE~19\n")
    play_any_move(ann)
    bot.close()
    expect(card(ann, "Match")).to_contain_text("You won")

    card(organiser, "Pairings").get_by_role("button", name="Rule…").last.click()
    organiser.get_by_role("combobox").select_option("draw")
    organiser.get_by_label("Reason").fill("<b>Out of time</b>")
    press(organiser, "Rule")
    ann.goto("/tournaments/1")
    expect(ann.locator(".tn-news")).to_have_text("Ann wins.")
    expect(card(ann, "Rulings")).to_contain_text("<b>Out of time</b>")
    expect_accessible(ann)


def test_a_whole_class_can_be_read_on_a_projector_and_on_a_phone(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    create(hub, "swiss", "--players", ",".join(f"Pupil_Number_{n}" for n in range(10, 40)))
    projector = visit(hub)
    projector.clock.install()
    projector.emulate_media(reduced_motion="reduce")
    projector.goto("/tournaments/1?projector")
    names = projector.locator(".tn-name")
    expect(projector.locator(".tn-news")).to_contain_text("Nobody has come yet")
    hub.command("tournament", "resume", "1").check_returncode()
    expect(card(projector, "Awaited")).to_be_visible()
    expect(names.last).not_to_be_in_viewport()
    projector.clock.fast_forward(10_000)
    expect(names.last).to_be_in_viewport()
    expect(projector.get_by_role("columnheader", name="Points")).to_be_in_viewport()
    expect(card(projector, "Awaited")).to_be_in_viewport()
    projector.clock.fast_forward(10_000)
    expect(projector.locator("h1")).to_be_in_viewport()

    name = visit(hub, "/tournaments/1", **PHONE).locator(".tn-name bdi").first
    assert name.evaluate("name => name.getClientRects().length") == 1

    create(hub, "knockout", "--players", ",".join(f"p{n}" for n in range(30)))
    projector.goto("/tournaments/2?projector")
    expect(projector.locator(".tn-bracket h3")).to_have_text(
        ["Last 32", "Last 16", "Quarter-finals"]
    )


def test_a_tournament_s_match_goes_on_after_a_kill_and_its_page_survives_going_back(run_hub, visit):
    hub = run_hub(bots={"enabled": False})
    pages = ann, ben = visit(hub), visit(hub)
    register(ann, "Ann")
    register(ben, "Ben")
    create(hub, "round-robin", "--players", "Ann,Ben", "--games", "1")
    for page in pages:
        page.goto("/tournaments/1")
        press(page, "I am ready")
    play_any_move(ann)
    expect_moves(ben, 1)

    hub.kill()
    hub.start()
    hub.log.wait_for(f"match {match_id(ann)} resumed")
    play_any_move(ben)
    expect_moves(ann, 2)
    visit.excuse("ERR_CONNECTION_(REFUSED|RESET)")
    say(ann, "well played")
    confirm(ann, "Resign")
    expect(card(ben, "Match")).to_contain_text("You won")
    press(ben, "Next match")
    expect(ben.locator(".tn-news")).to_have_text("Ben wins.")
    ben.goto(ann.url)

    ann.get_by_role("link", name="Standings").click()
    expect(ann.locator(".tn-news")).to_have_text("Ben wins.")
    ann.go_back()
    expect(ann.get_by_role("log")).to_contain_text("well played")
    say(ann, "until next time")
    expect(ben.get_by_role("log")).to_contain_text("until next time")


def test_an_organiser_has_a_control_for_each_command(run_hub, visit):
    def order(verb, name, reason=None):
        press(organiser, f"{verb}…")
        field = organiser.get_by_role("dialog").get_by_label("Name")
        field.fill(name) if verb == "Admit" else field.select_option(name)
        if reason:
            organiser.get_by_label("Reason").fill(reason)
        press(organiser.get_by_role("dialog"), verb)

    hub = run_hub()
    organiser, ann = visit(hub), visit(hub, **PHONE)
    register(organiser, "Olga")
    register(ann, "Ann")
    hub.command("account", "promote", "Olga").check_returncode()
    hub.command("tournament", "create", "othello", "--format", "swiss", "--players", "Ann,Ben")
    organiser.goto("/tournaments/1")
    press(organiser, "Edit…")
    organiser.get_by_label("Format").select_option("round-robin")
    organiser.get_by_label("Opening moves").fill("4")
    organiser.get_by_label("Seconds to turn up").fill("600")
    expect_accessible(organiser)
    press(organiser, "Save")
    expect(organiser.locator(".heading")).to_contain_text("Round robin · no clock · openings of 4")
    for name in ("HouseEasy", "HouseMedium"):
        order("Admit", name)
        expect(card(organiser, "Standings")).to_contain_text(name)
    press(organiser, "Start")
    order("Admit", "Anne")
    expect(organiser.get_by_role("dialog")).to_contain_text("is like the entrant Ann")
    press(organiser, "Admit it")
    expect(card(organiser, "Standings")).to_contain_text("Anne")
    order("Strike out", "Anne")
    expect(card(organiser, "Standings")).not_to_contain_text("Anne")
    expect(card(organiser, "Strength")).to_contain_text("The top places cannot be told apart")

    expect(ann.locator("#agenda")).to_contain_text("You have a match to play in")
    press(organiser, "Resume the waits")
    expect(ann.locator("#agenda")).to_contain_text("Play by")
    press(organiser, "Pause")
    expect(organiser.locator(".tn-tag")).to_have_text("Paused")
    ann.goto("/tournaments/1")
    press(ann, "I am ready")
    expect(ann.get_by_role("button", name="You are ready")).to_be_visible()
    order("Disqualify", "Ben", "copied code")
    expect(card(ann, "Standings")).to_contain_text("disqualified")
    ann.get_by_role("button", name="HouseEasy", exact=True).click()
    card(ann, "Pairings").get_by_text("What happened").first.click()
    expect(card(ann, "Pairings").get_by_role("link", name="began").first).to_be_visible()
    for page in (ann, organiser):
        expect_accessible(page)
    press(organiser, "Replay forfeits…")
    organiser.get_by_label("Reason").fill("a power cut")
    press(organiser, "Replay")
    expect(organiser.get_by_role("alert").last).to_contain_text("has no forfeit since")
    visit.excuse("422")
