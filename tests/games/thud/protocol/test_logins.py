import re

import pytest

from gamehub.foundation.names import Kind
from gamehub.games.thud.protocol.gameserv import logins
from tests.games.thud.protocol.users import User


def test_the_channel_is_checked_before_the_login(rig):
    user = User(rig, b"Guest1234")
    assert user.ask(b"IDENTIFY x", b"HELP", b"RESIGN 1", b"?") == [b"NOTONCHANNEL #Thudgame"] * 4
    assert user.ask(b"GUESTME")[0].startswith(b"HAVENAME ")
    assert user.join().ask(b"RESIGN 1", b"MOVE", b"WAGER 1 1 x", b"?") == [b"NOTLOGGEDIN"] * 4
    assert user.ask(b"HELP")[0].startswith(b"MESSAGE This is Thud.")


def test_a_guest_takes_the_name_that_it_is_offered(join):
    user = join(b"somebody")
    (name,) = re.fullmatch(rb"HAVENAME (Guest[1-8]\d\d\d)", *user.ask(b"guestme")).groups()
    user.rename(name)
    assert user.ask(b"IDENTIFY any thing") == [b"GOODNAME " + name]


def test_a_guest_name_is_free_in_every_way(start_hub, monkeypatch):
    monkeypatch.setattr(logins.random, "sample", lambda *_: range(1001, 1006))
    rig = start_hub("ircd", "thud")
    gone, here = (User(rig, nick).join() for nick in (b"Guest1001", b"Guest1002"))
    gone.say(b"IDENTIFY")
    here.say(b"IDENTIFY", b"CHALLENGE Guest1001")
    gone.say(b"ACCEPTCHALLENGE 1 Guest1002")
    gone.client.disconnect()
    asker = User(rig, b"Guest1003")
    rig.run(rig.hub.accounts.register("Guest1004", "secret"))
    assert asker.ask(b"GUESTME") == [b"HAVENAME Guest1005"]
    assert User(rig, b"guest1001").join().ask(b"IDENTIFY", b"CHALLENGE Guest1002", b"GUESTME") == [
        b"GOODNAME Guest1001",
        b"CONTINUING Guest1002 1",
        b"HAVENAME Guest1005",
    ]


def test_no_name_is_offered_twice_running(join):
    assert len(set(join(b"somebody").ask(*[b"GUESTME"] * 200))) == 200


@pytest.mark.parametrize("nick", [b"Guest1001", b"Guest8999", b"Bot1001", b"Bot123456", b"[bot]Al"])
def test_guests_and_bots_need_no_password(join, nick):
    assert join(nick).ask(b"IDENTIFY") == [b"GOODNAME " + nick]


@pytest.mark.parametrize("nick", [b"Ann", b"Guest1000", b"Guest9000", b"Bot1000", b"Bot01001"])
def test_any_other_nick_must_be_registered(join, nick):
    assert join(nick).ask(b"IDENTIFY x", b"BOARD 1") == [
        b"BADNAME " + nick,
        b"MESSAGE %b is not registered. Send REGISTER <password> to make it yours, "
        b"or GUESTME to play as a guest." % nick,
        b"NOTLOGGEDIN",
    ]


def test_the_password_is_the_rest_of_the_line_and_the_spelling_is_the_accounts(join, log):
    first = join(b"Dewi^Morgan")
    assert first.ask(b"register  Two :Words ")[-1] == b"GOODNAME Dewi^Morgan"
    first.client.disconnect()
    wrong = [b"BADNAME dewimorgan", b"MESSAGE Wrong name or password."]
    assert join(b"dewimorgan").ask(
        b"IDENTIFY  two :words ", b"IDENTIFY Two :Words", b"IDENTIFY  Two :Words "
    ) == [*wrong, *wrong, b"GOODNAME Dewi^Morgan"]
    assert "words" not in repr(log).lower().replace("twisted.words", "")


def test_a_password_may_be_latin_1_or_utf_8_after_a_mark(rig, join):
    rig.run(rig.hub.accounts.register("Ann", "p\xe4ss"))
    answers = join(b"Ann").ask(b"IDENTIFY p\xe4ss", b"IDENTIFY \xef\xbb\xbfp\xc3\xa4ss")
    assert answers == [b"GOODNAME Ann"] * 2


def test_a_registered_bot_needs_its_password(join):
    join(b"Bot1001").register().client.disconnect()
    assert join(b"Bot1001").ask(b"IDENTIFY")[0] == b"BADNAME Bot1001"


def test_guessing_is_limited_for_the_guesser_alone(rig, join, ann):
    ann.client.disconnect()
    guesser = join(b"Ann", "192.0.2.1")
    answers = guesser.ask(*[b"IDENTIFY guess"] * 5, b"IDENTIFY secret")
    assert answers[-1] == b"MESSAGE Too many wrong passwords; wait a minute."
    guesser.client.disconnect()
    join(b"Ann", "192.0.2.2").identify()


@pytest.mark.parametrize(
    ("nick", "command", "why"),
    [
        (b"Eve", b"REGISTER", b"Usage: REGISTER <password>"),
        (b"Eve", b"REGISTER " + b"x" * 21, b"A password is 1 to 20 printable ASCII"),
        (b"Eve", b"REGISTER p\xe4ss", b"A password is 1 to 20 printable ASCII"),
        (b"Guest1234", b"REGISTER x", b"That nick is for guests."),
        (b"a|b", b"REGISTER x", b"A name is 1 to 22 letters"),
        (b"t^aken", b"REGISTER x", b"t^aken is registered already."),
    ],
)
def test_a_refused_registration_logs_nobody_in(rig, join, nick, command, why):
    rig.run(rig.hub.accounts.register("Taken", "secret"))
    refusal, after = join(nick).ask(command, b"BOARD 1")
    assert (refusal[8 : 8 + len(why)], after) == (why, b"NOTLOGGEDIN")


def test_the_webs_settings_close_and_limit_registration(start_hub):
    rig = start_hub("ircd", "thud", "web", web={"listen": [], "registration": False})
    closed = [b"MESSAGE Registration is closed; ask the operator."]
    assert User(rig, b"Ann").join().ask(b"REGISTER x") == closed
    rig.stop()
    rig = start_hub("ircd", "thud", "web", web={"listen": [], "registrations_per_hour": 1})
    User(rig, b"Ann", "192.0.2.1").join().register()
    limited = [b"MESSAGE Too many new accounts; try again later."]
    assert User(rig, b"Bob", "192.0.2.1").join().ask(b"REGISTER x") == limited


def test_a_new_nick_keeps_the_login_only_if_the_key_stays(ann):
    ann.rename(b"A^N^N")
    assert ann.ask(b"BOARD 1") == [b"MESSAGE There is no Thud match 1."]
    ann.rename(b"Anna")
    ann.rename(b"Ann")
    assert ann.ask(b"BOARD 1") == [b"NOTLOGGEDIN"]


def test_the_next_holder_of_a_nick_inherits_nothing(join, ann):
    ann.client.disconnect()
    assert join(b"Ann").ask(b"BOARD 1") == [b"NOTLOGGEDIN"]


def test_identifying_again_disturbs_nothing(playing, ann, bob):
    assert ann.ask(b"IDENTIFY secret", b"IDENTIFY wrong", b"MOVE 1 D 6 1 6 5")[0] == b"GOODNAME Ann"
    assert bob.heard() == [b"MOVE 1 D 0 6 1 6 5"]


def test_an_account_that_is_in_a_browser_can_log_in_here_too(rig, join):
    account = rig.run(rig.hub.accounts.register("Ann", "secret"))
    rig.hub.lobbies["thud"].enter(account.identity, lambda event: None)
    join(b"Ann").identify()


def test_guests_are_unrated_and_bots_are_unverified(rig, join):
    for nick in (b"Guest1234", b"Bot1234"):
        join(nick).say(b"IDENTIFY")
    kinds = [player.identity.kind for player in rig.hub.lobbies["thud"].players]
    assert kinds == [Kind.GUEST, Kind.UNVERIFIED]


def test_notices_channel_talk_and_ctcp_get_no_answer(ann):
    ann.client.send(
        b"NOTICE GameServ :HELP\r\n"
        b"PRIVMSG #Thudgame :HELP caf\xe9\r\n"
        b"PRIVMSG GameServ :\x01VERSION\x01\r\n"
    )
    assert ann.client.read() == b""
    assert ann.ask(b"BOARD 1") == [b"MESSAGE There is no Thud match 1."]
