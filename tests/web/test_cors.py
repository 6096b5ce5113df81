"""Other sites' pages may use /api, without cookies, and nothing else."""

import pytest

from tests.web.bots import Bot
from tests.web.client import Answer, fetch, request

COURSE = {"Origin": "https://course.test"}
PREFLIGHT = COURSE | {
    "Access_Control_Request_Method": "POST",
    "Access_Control_Request_Headers": "authorization,content-type",
}


def is_shared(answer):
    assert "Access-Control-Allow-Credentials" not in answer.headers
    return answer.headers.get_all("Access-Control-Allow-Origin") == ["*"]


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/api/leaderboard/othello", 200),
        ("HEAD", "/api/openapi.json", 200),
        ("GET", "/api/matches?limit=x", 400),
        ("GET", "/api/play/othello", 401),
        ("GET", "/api/nothing", 404),
        ("OPTIONS", "/api/status", 405),
    ],
)
def test_every_answer_of_the_api_can_be_read(rig, method, path, status):
    answer = fetch(rig, path, method, **COURSE)
    assert (answer.status, is_shared(answer)) == (status, True)
    assert "Retry-After" in answer.headers["Access-Control-Expose-Headers"]


def test_so_can_a_refusal_that_closes_the_connection(start_web):
    rig = start_web(web={"message_size": 10}, limits={"connections": 1})
    answer = fetch(rig, "/api/play/othello", "POST", bytes(11), **COURSE)
    assert (answer.status, is_shared(answer)) == (413, True)
    rig.connect("web")
    answer = fetch(rig, "/api/status", **COURSE)
    assert (answer.status, is_shared(answer)) == (503, True)


def test_a_preflight_needs_no_token_and_the_request_can_follow_it(rig):
    bot, client = Bot(rig, "ann"), rig.connect("web")
    answer = Answer(client.ask(request("OPTIONS", "/api/play/race", **PREFLIGHT)))
    assert (answer.status, answer.body, is_shared(answer)) == (204, b"", True)
    assert "Authorization" in answer.headers["Access-Control-Allow-Headers"]
    allowed = answer.headers["Access-Control-Allow-Methods"].split(", ")
    site = rig.hub.getServiceNamed("web").site
    assert {each.method for routes in site.routes for each in routes.operations} <= set(allowed)
    sent = request("POST", "/api/play/race", Authorization=f"Bearer {bot.token}", **COURSE)
    answer = Answer(client.ask(sent))
    assert (answer.status, is_shared(answer)) == (200, True)


def test_an_account_s_cookie_is_no_login_there(rig, ann):
    assert ann.post("register", name="ann", password="open sesame").status == 200
    answer = fetch(rig, "/api/play/race", "POST", Cookie=ann.cookie, **COURSE)
    assert (answer.status, answer.headers["Set-Cookie"]) == (401, None)


@pytest.mark.parametrize(
    "path", ["/", "/apiary", "/session", "/data/account", "/socket", "/metrics"]
)
def test_nothing_else_is_shared(rig, path):
    assert not is_shared(fetch(rig, path, **COURSE))
    assert not is_shared(fetch(rig, path, "OPTIONS", **PREFLIGHT))
