"""Mail through a real SMTP server."""

import re

import pytest
from playwright.sync_api import expect

from tests.e2e.browser import card, expect_accessible, press, register
from tests.e2e.smtp import PASSWORD, mail_server

pytestmark = pytest.mark.slow


def invite(hub, *names):
    rows = "".join(f"{name} Smith,{name}@example.org\n" for name in names)
    (hub.folder / "class.csv").write_text(f"Name,Email\n{rows}")
    return hub.command("account", "import", "class.csv", "--group", "cs", "--invite")


def link(message, topic):
    return re.search(rf"http://\S+/mail#{topic}=\S+", message.get_content())[0]


@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
def test_tls_and_a_login(run_hub, tmp_path, scheme):
    with mail_server(tmp_path, scheme, "127.0.0.1") as (inbox, settings):
        hub = run_hub(mail=settings)
        assert invite(hub, "Ada").stdout.splitlines()[1].split(",")[3] == ""
        assert (inbox.next()["To"], inbox.logins) == ("Ada@example.org", [b"club@example.org"])
    assert PASSWORD not in hub.log.text


@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
def test_a_server_with_the_wrong_certificate_gets_nothing(run_hub, tmp_path, scheme):
    with mail_server(tmp_path, scheme, "other.example") as (inbox, settings):
        hub = run_hub(mail=settings)
        invite(hub, "Ada")
        hub.log.wait_for("mail failed, and will be retried: TLS failed")
        assert (inbox.empty(), inbox.logins) == (True, [])


def test_a_server_that_refuses_and_stalls_is_tried_again(run_hub, tmp_path):
    with mail_server(tmp_path, troubles=["451 Later, Ada@example.org", "stall"]) as (
        inbox,
        settings,
    ):
        hub = run_hub(mail=settings | {"timeout": 1})
        invite(hub, "Ada")
        assert inbox.next()["Subject"] == "Your account Ada_Smith"
        hub.log.wait_for("(?s)the code 451.*no answer in 1 s.*mail works again")
    assert "Ada@" not in hub.log.text


def test_two_hubs_send_each_mail_once(run_hub, postgres, tmp_path):
    with mail_server(tmp_path) as (inbox, settings):
        shared = {"storage": {"url": postgres.create_database()}, "mail": settings}
        hubs = [run_hub(tmp_path / name, **shared) for name in ("one", "two")]
        names = [f"Ada{letter}" for letter in "bcdefghk"]
        invite(hubs[0], *names)
        assert sorted(inbox.next()["To"] for _ in names) == [f"{n}@example.org" for n in names]
        for hub in hubs:
            hub.stop()
        assert inbox.empty()


def test_without_mail_there_are_no_invitations_and_the_login_page_says_whom_to_ask(run_hub, visit):
    hub = run_hub(web={"contact": "Ms Lee"})
    assert "needs a hub that sends mail" in invite(hub, "Ada").stderr
    expect(
        visit(hub, "/account").get_by_text("Forgotten your password? Ask Ms Lee.")
    ).to_be_visible()


def test_an_address_is_confirmed_and_then_resets_a_password(run_hub, visit, tmp_path):
    with mail_server(tmp_path) as (inbox, settings):
        hub = run_hub(mail=settings)
        page = visit(hub, "/account")
        register(page, "ann")
        press(page, "Give an address")
        page.get_by_label("Address", exact=True).fill("ann@example.org")
        page.get_by_label("Your password", exact=True).last.fill("open sesame")
        press(page, "Send a link")
        expect(card(page, "Mail")).to_contain_text("has been sent a link")
        expect_accessible(page)
        page.goto(link(inbox.next(), "confirm"))
        press(page, "Confirm")
        expect(page.get_by_text("Your address is confirmed.")).to_be_visible()

        other = visit(hub, "/account")
        press(other, "Forgotten your password?")
        other.get_by_label("Name or e-mail address").fill("ann")
        press(other, "Send a link")
        other.goto(link(message := inbox.next(), "reset"))
        other.get_by_label("New password").fill("a new password")
        expect_accessible(other)
        press(other, "Set the password")
        expect(other.locator("#me")).to_have_text("ann")
        other.goto(link(message, "stop"))
        press(other, "Stop it")
        expect(other.get_by_role("heading", name="Done")).to_be_visible()
        other.goto("/account")
        expect(card(other, "Mail")).to_contain_text("Give an address")
