"""Guests, accounts, cookies and origins."""

import pytest

from tests.web.client import ORIGIN
from tests.web.pages import Browser

ANN = {"name": "Ann", "password": "open sesame"}


def test_each_guest_has_a_name_that_lasts_through_a_restart(start_web, rig, ann, bob):
    assert (ann.name, bob.name) == ("Guest10001", "Guest10002")
    rig.stop()
    ann.rig = start_web()
    me = ann.open().last("hello")["me"]
    assert me == {"name": "Guest10001", "kind": "guest", "moderator": False}
    assert Browser(ann.rig).name == "Guest10003"


@pytest.mark.parametrize("token", ["{other}.{signature}", "{other}", "{other}.", "\xff.\xff", ""])
def test_a_cookie_that_the_hub_did_not_give_opens_no_socket(ann, bob, token):
    signature = ann.cookie.partition(".")[2]
    ann.cookie = "gamehub=" + token.format(other=bob.name, signature=signature)
    assert ann.knock()[1] == 403
    assert ann.post("start").json["name"] == "Guest10003"


def test_the_cookie_is_hidden_from_scripts_and_other_sites(ann):
    plain = ann.post("register", **ANN).headers["Set-Cookie"].lower().split("; ")
    assert set(plain[1:]) == {"httponly", "samesite=lax", "path=/", "max-age=2592000"}
    secure = ann.post("login", {"Origin": "https://hub.test"}, **ANN).headers["Set-Cookie"]
    assert "Secure" in secure.split("; ")


@pytest.mark.parametrize("origin", [None, "null", "http://other.test", f"{ORIGIN}:81"])
def test_another_site_can_change_nothing_and_open_no_socket(rig, ann, origin):
    for action in ("start", "register", "login", "password", "logout"):
        answer = ann.post(action, {"Origin": origin}, **ANN)
        assert answer.json == {"error": "That request came from another site."}
        assert answer.status == 403
    assert ann.knock(Origin=origin)[1] == 403
    assert rig.run(rig.hub.accounts.find("Ann")) is None


def test_the_origin_may_be_the_public_url_or_what_a_trusted_proxy_says(start_web):
    rig = start_web(web={"public_url": "https://games.test/", "trusted_proxies": ["10.0.0.1"]})
    direct, proxied = Browser(rig, "192.0.2.1"), Browser(rig, "10.0.0.1")
    assert direct.knock(Origin="https://games.test")[1] == 101
    forwarded = {"X_Forwarded_Host": "front.test", "X_Forwarded_Proto": "https"}
    assert direct.knock(Origin="https://front.test", **forwarded)[1] == 403
    assert proxied.knock(Origin="https://front.test", **forwarded)[1] == 101
    assert proxied.knock(Origin="http://front.test", **forwarded)[1] == 403


def test_an_account_is_the_hubs_own_and_its_password_reaches_no_log(rig, ann, bob, log):
    assert ann.post("register", **ANN).json == {"name": "Ann", "kind": "account"}
    assert rig.run(rig.hub.accounts.authenticate("ann", "open sesame", None))
    wrong = bob.post("login", name="Ann", password="open barley")
    assert (wrong.status, wrong.json) == (403, {"error": "Wrong name or password."})
    bob.post("login", name="aNN", password="open sesame")
    me = bob.open().last("hello")["me"]
    assert me == {"name": "Ann", "kind": "account", "moderator": False}
    assert "open " not in log.text()


@pytest.mark.parametrize(
    ("form", "status"),
    [
        ({"name": "a_n_n"}, 409),
        ({"name": "HouseHard"}, 409),
        ({"name": "Guest10007"}, 400),
        ({"name": "<b>"}, 400),
        ({"name": 5}, 400),
        ({"name": "Bob", "password": ""}, 403),
    ],
)
def test_a_bad_registration_leaves_the_guest_a_guest(ann, bob, form, status):
    ann.post("register", **ANN)
    assert bob.post("register", **ANN | form).status == status
    assert bob.post("start").json["kind"] == "guest"


def test_registration_can_be_closed(start_web):
    ann = Browser(start_web(web={"registration": False}))
    assert ann.post("register", **ANN).status == 403
    assert ann.open().last("hello")["registration"] is False


def test_registrations_are_limited_for_each_client_behind_a_proxy(start_web):
    rig = start_web(web={"registrations_per_hour": 1, "trusted_proxies": ["10.0.0.1"]})
    proxy = Browser(rig, "10.0.0.1")

    def register(name, client):
        return proxy.post(
            "register", {"X_Forwarded_For": client}, name=name, password="x" * 8
        ).status

    assert register("a", "192.0.2.1") == 200
    assert register("b", "192.0.2.1") == 429
    assert register("c", "192.0.2.2") == 200
    rig.advance(3601)
    assert register("b", "192.0.2.1") == 200


def test_logins_are_limited_whatever_the_name(start_web):
    ann = Browser(start_web(web={"logins_per_minute": 2}))
    assert [ann.post("login", name=name, password="x").status for name in "abc"] == [403, 403, 429]


def test_five_wrong_passwords_lock_out_that_address_alone(rig, ann):
    ann.post("register", **ANN)
    stranger = Browser(rig, "192.0.2.1")
    for _ in range(5):
        assert stranger.post("login", name="Ann", password="no").status == 403
    assert stranger.post("login", **ANN).status == 429
    assert ann.post("login", **ANN).status == 200


def test_logging_out_ends_that_session_alone(ann, bob):
    ann.post("register", **ANN)
    bob.post("login", **ANN)
    old, here, there = ann.cookie, ann.open(), bob.open()
    assert ann.post("logout").json["kind"] == "guest"
    assert (here.client.closed, there.client.closed) == (True, False)
    assert ann.knock(Cookie=old)[1] == 403


def test_a_new_password_ends_the_other_sessions(ann, bob):
    assert ann.post("password", old="", new="x").status == 403
    ann.post("register", **ANN)
    bob.post("login", **ANN)
    elsewhere = bob.open()
    assert ann.post("password", old="wrong", new="new enough").status == 403
    assert ann.post("password", old="open sesame", new="new enough").status == 200
    assert elsewhere.client.closed
    assert (ann.knock()[1], bob.knock()[1]) == (101, 403)
    assert bob.post("login", name="Ann", password="new enough").status == 200


def test_a_password_that_is_changed_elsewhere_stops_an_open_socket(rig, ann):
    ann.post("register", **ANN)
    tab = ann.open()
    rig.run(rig.hub.accounts.set_password("Ann", "new"))
    rig.advance(11)
    tab.send(b'{"do": "queue", "game": "race"}')
    assert tab.client.closed
    assert list(rig.hub.lobbies["race"].tables) == []


def test_a_session_expires(start_web):
    rig = start_web(web={"session_days": 1})
    ann = Browser(rig)
    ann.post("register", **ANN)
    rig.clock.advance(86399)
    assert ann.post("start").json["kind"] == "account"
    rig.clock.advance(2)
    assert ann.post("start").json["kind"] == "guest"
