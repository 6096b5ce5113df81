"""A real hub behind each proxy whose configuration is shipped."""

import json
import re
import socket
import ssl
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

import pytest
import trustme

from gamehub.web.api.play import LONGEST_WAIT
from tests.e2e.fronts import Caddy, Nginx
from tests.e2e.haproxy import HAProxy
from tests.e2e.httpplay import make_tokens
from tests.e2e.irc import eventually
from tests.e2e.process import PATIENCE, listeners

TRUSTING = {"trusted_proxies": ["127.0.0.1"]}
PROXIED = "haproxy:tcp:0:interface=127.0.0.1"
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Key": "A" * 22 + "==",
    "Sec-WebSocket-Version": "13",
}


def ask(front, method, path, body=None, headers=(), source="127.0.0.1"):
    with closing(front.dial(source)) as connection:
        connection.request(method, path, body, dict(headers))
        with connection.getresponse() as answer:
            return answer.status, answer.headers, answer.read()


@pytest.mark.parametrize("kind", [Nginx, Caddy])
def test_pages_sockets_and_the_api_pass_and_forged_headers_do_not(run_hub, kind):
    hub = run_hub(web=TRUSTING | {"registrations_per_hour": 1})
    with kind(hub.ports["web"]) as front:
        assert ask(front, "GET", "/")[0] == 200
        assert [ask(front, "GET", path)[0] for path in ("/metrics", "/%6detrics")] == [404, 404]
        status, headers, _ = ask(front, "GET", "/api/matches")
        assert (status, headers["Access-Control-Allow-Origin"]) == (200, "*")

        ours = {"Origin": front.origin}
        cookie = ask(front, "POST", "/session/start", headers=ours)[1]["Set-Cookie"]
        assert "Secure" in cookie
        page = ours | HANDSHAKE | {"Cookie": cookie.partition(";")[0]}
        assert ask(front, "GET", "/socket", headers=page)[0] == 101
        forged = {"Origin": "https://other.test", "X-Forwarded-Host": "other.test"}
        assert ask(front, "POST", "/session/start", headers=forged)[0] == 403

        def register(number):
            form = json.dumps({"name": f"ann{number}", "password": "open sesame"})
            claim = ours | {"X-Forwarded-For": f"192.0.2.{number}"}
            return ask(front, "POST", "/session/register", form, claim, "127.0.0.7")[0]

        assert [register(1), register(2)] == [200, 429]


@pytest.mark.slow
def test_the_longest_wait_is_answered_through_every_proxy(run_hub, tmp_path):
    sections = {name: {"listen": PROXIED} for name in listeners()}
    hub = run_hub(**sections | {"web": TRUSTING | {"listen": PROXIED}})
    tokens, waiting = make_tokens(hub, ["ann", "bob"]), []
    with ExitStack() as stack:
        haproxy = stack.enter_context(HAProxy(tmp_path, hub, hub))
        for kind, game, token in zip((Nginx, Caddy), ("othello", "atom4"), tokens, strict=True):
            front = stack.enter_context(kind(haproxy.ports["web"]))
            waiting.append(stack.enter_context(closing(front.dial())))
            bearer = {"Authorization": f"Bearer {token}"}
            waiting[-1].request("POST", f"/api/play/{game}?wait={LONGEST_WAIT}", "{}", bearer)
        for connection in waiting:
            with connection.getresponse() as answer:
                assert (answer.status, json.load(answer)["status"]) == (200, "waiting")


def seconds_until_probed(port, client):
    """Return what the kernel's keep-alive timer has left at the far end of a client's socket."""
    ends = f":{port:04X} 0100007F:{client.getsockname()[1]:04X} "
    found = re.search(ends + r"\w+ \S+ 02:(\w+)", Path("/proc/net/tcp").read_text())
    return found and int(found[1], 16) / 100


def test_haproxy_looks_for_dead_clients_as_soon_as_the_hub_does(run_hub, tmp_path):
    hub = run_hub(**{name: {"listen": PROXIED} for name in listeners()})
    with HAProxy(tmp_path, hub, hub) as proxy:
        for name, port in proxy.ports.items():
            client = proxy.connect(name).socket
            assert eventually(partial(seconds_until_probed, port, client)) <= 120, name


@pytest.mark.parametrize("kind", ["haproxy:ssl", "ssl", "tls"])
def test_every_kind_of_tls_listener_takes_a_client_that_offers_alpn(run_hub, tmp_path, kind):
    authority, tls = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(tls)
    tls.set_alpn_protocols(["h2", "http/1.1"])
    (tmp_path / "keys").mkdir()
    pem = authority.issue_cert("hub.test").private_key_and_cert_chain_pem
    pem.write_to_path(tmp_path / "keys/hub.pem")
    listen = f"{kind}:0:interface=127.0.0.1:privateKey=keys/hub.pem"
    if kind == "tls":
        listen = r"tls:keys:0:interface=\:\:1"
    hub = run_hub(web={"listen": listen}, othello={"listen": listen})
    for name, said, answer, chosen in [
        ("web", b"GET /healthz HTTP/1.0\r\n\r\n", b"HTTP/", "http/1.1"),
        ("othello", b"HELLO~test\n", b"HELLO", None),
    ]:
        address = hub.log.wait_for(rf"{name} listens on \[?([\d.:]+?)\]?:(\d+)\n").groups()
        with socket.create_connection(address, PATIENCE) as plain:
            if kind == "haproxy:ssl":
                plain.sendall(b"PROXY TCP4 192.0.2.7 192.0.2.1 5000 443\r\n")
            with tls.wrap_socket(plain, server_hostname="hub.test") as client:
                if kind != "tls":
                    assert eventually(partial(seconds_until_probed, int(address[1]), client)) <= 120
                client.sendall(said)
                assert (client.recv(5), client.selected_alpn_protocol()) == (answer, chosen)
