"""GameServ on other people's IRC servers."""

import random

import pytest
import trustme

from gamehub.games.thud import State
from tests.e2e.irc import InspIRCd, Match, NgIRCd, RawClient

pytestmark = pytest.mark.slow

JOINED = "GameServ joined #Thudgame"


def test_a_whole_match_through_ngircd_which_is_restarted(run_hub):
    with NgIRCd() as ircd:
        oper = {"oper_name": "gameserv", "oper_password": "change-me", "modes": "+F"}
        hub = run_hub(thud={"server": ircd.server, "send_rate": 0, **oper})
        hub.log.wait_for(JOINED)
        long_nick = b"Ann^of^Ankh^Morpork^22"
        with RawClient(ircd.port, long_nick) as ann, RawClient(ircd.port, b"Bot1001") as bot:
            ann.send(b"WHOIS GameServ\r\n")
            assert b" 313 " in ann.until(rb".* (313|318) ")[0], "it is no operator"
            ann.ask(b"GUESTME", b"HAVENAME Guest")
            match = Match(ann.log_in(b"REGISTER secret"), bot.log_in())
            match.play(30)
            ircd.stop()
        ircd.start()
        hub.log.wait_for(JOINED, 2)
        with RawClient(ircd.port, long_nick) as ann, RawClient(ircd.port, b"Bot1001") as bot:
            match.resume(ann.log_in(), bot.log_in())
            match.finish()
    assert "change-me" not in hub.log.text


@pytest.mark.parametrize("fault", [None, "another host", "another authority"])
def test_tls_is_verified(run_hub, tmp_path, fault):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    issuer = trustme.CA() if fault == "another authority" else authority
    certificate = issuer.issue_cert("irc.test" if fault == "another host" else "localhost")
    with NgIRCd(certificate, password="sesame") as ircd:
        server = f"tls:localhost:{ircd.tls_port}"
        hub = run_hub(thud={"server": server, "ca_file": "ca.pem", "password": "sesame"})
        outcome = hub.log.wait_for(f"{JOINED}|TLS failed")[0]
        assert outcome == ("TLS failed" if fault else JOINED)
        if fault:
            assert "GameServ" not in ircd.log.text
            web = hub.connect("web")
            web.send(b"GET /healthz HTTP/1.0\r\n\r\n")
            assert b" 503 " in web.line()
            web.until(b"GameServ is not on #Thudgame: TLS failed")
        else:
            with RawClient(ircd.port, b"Bot1001", b"sesame") as bot:
                bot.log_in()
                hub.stop()
                bot.until(b"^:GameServ!.* QUIT .*on hold")


def test_a_standby_takes_over(run_hub, postgres, tmp_path):
    with NgIRCd() as ircd:
        sections = {
            "storage": {"url": postgres.create_database()},
            "thud": {"server": ircd.server, "send_rate": 0},
        }
        first = run_hub(tmp_path / "first", **sections)
        first.log.wait_for(JOINED)
        second = run_hub(tmp_path / "second", **sections)
        with RawClient(ircd.port, b"Ann") as ann, RawClient(ircd.port, b"Bot1001") as bot:
            match = Match(ann.log_in(b"REGISTER secret"), bot.log_in())
            match.play(41)
            assert JOINED not in second.log.text
            first.kill()
            assert ann.hear() == bot.hear() == b"NOTLOGGEDIN"
            match.resume(ann.log_in(), bot.log_in())
            match.finish()


@pytest.mark.parametrize("daemon", [NgIRCd, InspIRCd])
def test_the_first_to_join_is_no_operator(daemon):
    with daemon() as ircd, RawClient(ircd.port, b"Eve") as eve:
        eve.send(b"MODE #Thudgame +i\r\n")
        assert eve.until(rb"^\S+ (482|MODE #)")[1] == b"482"


def wander(count):
    """Return random moves that take nothing, and so never end the half."""
    chooser, states, moves = random.Random(1), [State.new()], []
    while len(moves) < count:
        options = list(states[-1].board_moves())
        for move in chooser.sample(options, len(options)):
            if not (after := states[-1].play(move)).effect.captured:
                states.append(after)
                moves.append(move)
                break
        else:
            del states[-10:], moves[-10:]
    return moves


@pytest.mark.timeout(600)
def test_a_long_replay_gets_through_inspircds_throttle(start_hub, run_hub, database_url):
    rig, moves = start_hub(), wander(3000)
    players = [rig.enter("thud", name) for name in ("Ann", "Bob")]
    for player in players:
        rig.run(rig.hub.lobbies["thud"].tables.queue(player))
    for number, move in enumerate(moves):
        rig.run(players[0].rooms[0].play(players[number % 2], move))
    rig.stop()
    # The first, which must fail, shows that the throttle is there.
    for thud in ({"send_rate": 0}, {}, {"send_rate": 0, "password": "change-me"}):
        with InspIRCd() as ircd:
            hub = run_hub(storage={"url": database_url}, thud={"server": ircd.server, **thud})
            hub.log.wait_for(JOINED)
            with RawClient(ircd.port, b"Bot1001") as bystander:
                bystander.log_in().say(b"REQUESTREPLAY 1 DATA")
                if thud == {"send_rate": 0}:
                    hub.log.wait_for("RecvQ exceeded")
                else:
                    assert bystander.data() == b"".join(map(bytes, moves))
                    assert "has no link" not in hub.log.text
            hub.stop()
