"""What mail is sent, and when. The mail server is a list."""

import json
import re
from email import message_from_bytes
from email.policy import default

import pytest

from gamehub.courses import importing
from gamehub.courses.classlists import reader
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.timecontrol import DAY
from gamehub.mail.smtp import MailServer, Undelivered
from tests.days.scenes import Member, pass_days, poll, start
from tests.hub.race import GAMES
from tests.web.client import fetch
from tests.web.pages import Browser

MAIL = {"server": "smtp://127.0.0.1:1", "sender": "The club <games@example.org>"}
PASSWORD = "a password"


class Mailbox(list):
    refusing = False

    def take(self, rig):
        poll(rig)
        taken, self[:] = list(self), []
        return taken

    def subjects(self, rig):
        return sorted(each["Subject"] for each in self.take(rig))


@pytest.fixture
def mailbox(monkeypatch):
    async def send(server, sender, recipient, message):
        if box.refusing:
            raise Undelivered("refused")
        box.append(message_from_bytes(message, policy=default))

    box = Mailbox()
    monkeypatch.setattr(MailServer, "send", send)
    return box


@pytest.fixture
def start_mail(start_hub, mailbox):
    return lambda: start_hub("web", "mail", games=GAMES, mail=MAIL)


@pytest.fixture
def rig(start_mail):
    return start_mail()


def post(browser, path, **form):
    return fetch(
        browser.rig, path, "POST", json.dumps(form).encode(), browser.address, **browser.headers
    )


def token(message, topic):
    return re.search(rf"/mail#{topic}=(\S+)", message.get_content())[1]


def give(member, address):
    browser = Browser(member.rig)
    browser.post("login", name=member.name, password=PASSWORD)
    return browser, post(browser, "/data/mail/address", address=address, password=PASSWORD)


@pytest.fixture
def ann(rig, mailbox):
    member = Member(rig, "ann")
    browser, _ = give(member, "ann.lee@example.org")
    (message,) = mailbox.take(rig)
    assert post(browser, "/data/mail/confirm", token=token(message, "confirm")).status == 200
    return member


@pytest.fixture
def ben(rig):
    return Member(rig, "ben")


def test_each_kind_of_news(rig, mailbox, ann, ben):
    ben.ask_for(against="ann", seat=1)
    assert mailbox.subjects(rig) == ["ben challenges you to Race"]
    match = ann.ask_for(against="ben")["match"]
    (turn,) = mailbox.take(rig)
    assert (turn["To"], turn["Subject"]) == ("ann.lee@example.org", "Your turn in Race against ben")
    assert f"/matches/{match}" in turn.get_content()
    pass_days(2.2, rig)
    assert mailbox.take(rig) == []
    pass_days(0.1, rig)
    assert mailbox.subjects(rig) == ["Time is running out: your turn in Race against ben"]
    pass_days(0.7, rig)
    assert mailbox.subjects(rig) == ["Your match of Race against ben was aborted"]


def test_turns_are_gathered_hourly_and_one_that_was_taken_is_left_out(rig, mailbox, ann, ben):
    matches = [start(ann, ben) for _ in range(4)]
    assert len(mailbox.take(rig)) == 1
    ann.move(matches[1], 0, 1)
    rig.clock.rightNow += 3590
    assert mailbox.take(rig) == []
    rig.advance(10)
    assert mailbox.subjects(rig) == ["Your turn in 3 matches"]
    rig.clock.rightNow += 7200
    assert mailbox.take(rig) == []


def test_an_unconfirmed_address_gets_neither_news_nor_a_reset(rig, mailbox, ann, ben):
    browser, _ = give(ben, "ben@example.org")
    mailbox.take(rig)
    ann.ask_for(against="ben")
    post(browser, "/data/mail/forgot", name="ben")
    assert post(browser, "/data/mail/news", news=True).status == 403
    assert mailbox.take(rig) == []


def test_mail_that_is_owed_outlasts_refusals_and_a_crash(start_mail, rig, mailbox, ann, ben, log):
    mailbox.refusing = True
    ben.ask_for(against="ann")
    poll(rig, times=60)
    rig.crash()
    mailbox.refusing, rig = False, start_mail()
    assert mailbox.subjects(rig) == ["ben challenges you to Race"]
    assert log.text().count("mail failed") == 1
    assert "ann.lee" not in log.text()


def test_the_link_in_news_stops_news_and_leaves_the_reset(rig, mailbox, ann, ben):
    ben.ask_for(against="ann", seat=1)
    (message,) = mailbox.take(rig)
    path = re.search(r"/mail/stop[^>]*", message["List-Unsubscribe"])[0]
    assert fetch(rig, path).status == 302
    assert fetch(rig, path.replace("news", "all"), "POST").status == 403
    assert fetch(rig, path, "POST").status == 200
    ann.ask_for(against="ben")
    post(Browser(rig), "/data/mail/forgot", name="ann")
    assert mailbox.subjects(rig) == ["A new password for ann"]


def test_a_reset_works_once_logs_others_out_and_soon_expires(rig, mailbox, ann, log):
    browser, old = Browser(rig), Browser(rig)
    old.post("login", name="ann", password=PASSWORD)
    post(browser, "/data/mail/forgot", name="ANN.LEE@example.org")
    link = token(*mailbox.take(rig), "reset")
    assert post(browser, "/data/mail/confirm", token=link).status == 403
    assert post(browser, "/data/mail/password", token=link, password="short").status == 403
    answers = [
        post(browser, "/data/mail/password", token=link, password="a new one").status
        for _ in range(2)
    ]
    assert answers == [200, 403]
    assert old.post("start").json["kind"] == "guest"
    assert browser.post("login", name="ann", password="a new one").status == 200
    post(browser, "/data/mail/forgot", name="ann")
    late = token(*mailbox.take(rig), "reset")
    rig.clock.rightNow += 3600
    assert post(browser, "/data/mail/password", token=late, password="another one").status == 403
    assert link not in log.text()


def test_a_link_dies_with_the_password_or_the_address(rig, mailbox, ann):
    for change in (
        lambda: rig.run(rig.hub.accounts.set_password("ann", PASSWORD)),
        lambda: give(ann, ""),
    ):
        rig.clock.rightNow += 3600
        post(Browser(rig), "/data/mail/forgot", name="ann")
        link = token(*mailbox.take(rig), "reset")
        change()
        assert post(Browser(rig), "/data/mail/whose", token=link).status == 403


def test_no_answer_tells_whether_there_is_an_address(rig, mailbox, ann, ben):
    browser = Browser(rig)
    names = "ann", "ben", "nobody", "ann.lee@example.org", "x@example.org", "\x00@"
    answers = [post(browser, "/data/mail/forgot", name=name) for name in names]
    assert {(each.status, each.body) for each in answers} == {(200, b"{}")}
    own, given = give(ben, "ann.lee@example.org")
    assert given.status == 200
    assert fetch(rig, "/data/mail", **own.headers).json["address"] == "a…@example.org"


def test_no_crowd_of_accounts_can_flood_a_mailbox_and_its_owner_can_stop_them(rig, mailbox, ann):
    for number in range(12):
        give(Member(rig, f"pest{number}"), f"Vic.tim+{number}@example.org")
    received = []
    for _ in range(24):
        post(Browser(rig), "/data/mail/forgot", name="ann")
        received += mailbox.take(rig)
        rig.clock.rightNow += 3600
    to_victim = [each for each in received if "Vic" in each["To"]]
    assert len(to_victim) <= 7
    assert len(received) - len(to_victim) <= 7
    fetch(rig, f"/mail/stop?token={token(to_victim[0], 'stop')}", "POST")
    rig.clock.rightNow += 7 * DAY
    assert [each for each in mailbox.take(rig) if "Vic" in each["To"]] == []


@pytest.mark.parametrize(
    "address",
    [
        "a@b.org\r\nBcc: c@d.org",
        "a@b.org, c@d.org",
        "A <a@b.org>",
        "a",
        "=?utf-8?q?a?=@b.org",
        "é@b.org",
    ],
)
def test_only_a_plain_address_is_taken(rig, mailbox, ben, address):
    assert (give(ben, address)[1].status, mailbox.take(rig)) == (422, [])


def test_to_give_an_address_takes_the_password(rig, ben):
    browser, _ = give(ben, "")
    answer = post(browser, "/data/mail/address", address="a@b.org", password="wrong")
    assert answer.json["error"] == "That is not your current password."


def test_an_invited_student_chooses_a_password_that_the_teacher_never_had(rig, mailbox):
    listed = reader.read(b"Name,Email\nAda King,ada@example.org\nAlan Turing,\n", reader.Options())
    plan = rig.read(importing.plan, importing.Wishes("cs", invite=True), listed)
    newcomers, table = plan.newcomers([("first", "hash"), ("second", "hash")])
    assert ("first" in table, "second" in table) == (False, True)
    assert "need their passwords from you: Alan_Turing" in " ".join(plan.summary(done=True))
    rig.run(rig.hub.store.write(importing.commit_at_once, plan, newcomers, 0))
    (message,) = mailbox.take(rig)
    rig.clock.rightNow += 6 * DAY
    browser = Browser(rig)
    post(browser, "/data/mail/password", token=token(message, "invite"), password="my own one")
    assert browser.post("login", name="Ada_King", password="my own one").status == 200
    with pytest.raises(Refused, match="no e-mail addresses"):
        importing.plan(None, plan.wishes, reader.read(b"Name\nAda King\n", reader.Options()))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"server": "mail.example.org"}, "is written as"),
        ({"server": "http://example.org:25"}, "is written as"),
        ({"server": "smtp://example.org:99999"}, "is written as"),
        ({"server": "smtp://ann:secret@example.org"}, "must not hold the password"),
        ({"server": "smtp://ann@example.org"}, "go together"),
        ({"sender": ""}, "mail.sender"),
        ({"server": ""}, "mail.server is needed"),
    ],
)
def test_bad_settings_stop_the_start(start_hub, settings, words):
    with pytest.raises(SetupError, match=words) as raised:
        start_hub("mail", mail=MAIL | settings)
    assert "secret" not in str(raised.value)
