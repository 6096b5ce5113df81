"""Thud on the embedded IRC server."""

from urllib.request import ProxyHandler, build_opener

from gamehub.games.thud import notation as notation
from tests.e2e.irc import II, Match, RawClient

REGISTER = b"REGISTER secret"


def test_a_whole_match_with_ii(run_hub, tmp_path):
    hub = run_hub()
    port = hub.ports["ircd"]
    with II(port, b"Ann", tmp_path / "ii") as ann, RawClient(port, b"Bob") as bob:
        match = Match(ann.log_in(REGISTER), bob.log_in(REGISTER))
        match.finish()
        ann.ask(b"REQUESTPLAYERINFO Bob", b"PLAYERINFO Bob - 1500 .* drew 1")
        final = notation.update(notation.restore(match.replay))
        for content, expected in ((b"REPLAY", match.replay), (b"UPDATE", final)):
            url = ann.ask(b"REQUEST%b %b WEB" % (content, match.id), rb"WEBUPDATE .* (\S+)")[1]
            with build_opener(ProxyHandler({})).open(url.decode()) as response:
                assert response.read() == expected
    assert "secret" not in hub.log.text


def test_a_match_outlives_sigkill_and_sigterm(run_hub):
    hub = run_hub()
    port = hub.ports["ircd"]
    with RawClient(port, b"Ann") as ann, RawClient(port, b"Bot1001") as bot:
        match = Match(ann.log_in(REGISTER), bot.log_in())
        match.play(21)
        hub.kill()
    hub.start()
    with RawClient(port, b"Ann") as ann, RawClient(port, b"Bot1001") as bot:
        match.resume(ann.log_in(), bot.log_in())
        match.play(4)
        hub.stop()
        assert ann.hear() == bot.hear() == b"HOLDGAME " + match.id


def test_a_guest_plays_a_house_bot(run_hub):
    with RawClient(run_hub().ports["ircd"], b"somebody") as guest:
        guest.send(b"NICK %b\r\n" % guest.ask(b"GUESTME", rb"HAVENAME (\S+)")[1])
        number = guest.log_in().ask(b"CHALLENGE houseeasy T oak", rb"CHALLENGING \w+ (\d+)")[1]
        assert guest.hear() == b"PLAY %b HouseEasy T oak" % number
        assert guest.hear().startswith(b"MOVE %b D 0 " % number)
        guest.say(b"POSTPONE " + number)
        guest.ask(b"CHALLENGE HouseEasy", b"ACCEPTEDCONTINUE")
        assert len(guest.data()) == 4
