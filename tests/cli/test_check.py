import sys

import pytest


def test_a_good_file_passes_and_nothing_is_created(gamehub, config, tmp_path):
    assert gamehub("check-config", config) == (0, f"{config} is valid.\n", "")
    assert gamehub("check-config", "--config", config).status == 0
    assert gamehub("check-config").out == "The default configuration is valid.\n"
    assert list(tmp_path.iterdir()) == [config]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[limits]\nmove_timout = 5", "unknown key 'move_timout' in [limits]"),
        ("[limits]\nmove_timeout = 'long'", "limits.move_timeout: Expected `float`"),
        ("[web]\nlisten = 'ssl:0:privateKey=hub.toml'", "needs a private key and its cert"),
        ("[web]\nlisten = 'tcp:99999'", "a port is 0 to 65535"),
        ("[limits", "not valid TOML"),
        ("[web]\ngrace =\xa060", "column 8); retype the no-break space there"),
        ("[web]\nlisten = \u201ctcp:80\u201d", "retype the left double quotation mark"),
        ("[web]\nlisten = tcp:80", "line 2, column 10); text needs quotes"),
        ("```toml\n[web]\n```", "remove the lines of ```"),
        ("[storage]\nurl = 'gamehub.db'", "storage.url"),
        ("[storage]\nurl = {env = 'NO_SUCH_VARIABLE'}", "NO_SUCH_VARIABLE is not set"),
    ],
)
def test_a_bad_file_is_one_line(gamehub, config, text, complaint):
    config.write_text(text)
    assert complaint in gamehub("check-config", config).complaint


def test_a_socket_from_systemd_need_not_be_there_yet(gamehub, config):
    config.write_text("[web]\nlisten = 'systemd:domain=INET:name=web'")
    assert gamehub("check-config", config).status == 0
    config.write_text("[web]\nlisten = 'systemd:name=web'")
    assert "not a usable endpoint" in gamehub("check-config", config).complaint


def test_credentials_need_not_be_there_yet(gamehub, config, monkeypatch, tmp_path):
    monkeypatch.delenv("CREDENTIALS_DIRECTORY", raising=False)
    config.write_text("""
        storage.url = {file = "$CREDENTIALS_DIRECTORY/database"}
        ircd.listen = ["ssl:6697:privateKey=/run/credentials/absent.service/tls.pem"]
        thud.sasl_user = "thud"
        thud.sasl_password = {file = "/run/credentials/absent.service/irc"}
        webhooks.urls = [{file = "${CREDENTIALS_DIRECTORY}/url"}]
        webhooks.secret = {file = "$CREDENTIALS_DIRECTORY/secret"}
    """)
    status, out, _ = gamehub("check-config", config)
    assert status == 0
    assert "it: storage.url, thud.sasl_password, webhooks.urls, webhooks.secret, ircd.listen" in out
    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(tmp_path))
    assert "cannot read" in gamehub("check-config", config).complaint


def test_a_component_that_fails_is_named_before_what_follows_from_that(gamehub, monkeypatch):
    def fail(*_):
        raise ImportError("Twisted is too old")

    monkeypatch.setattr("gamehub.irc.service.make_service", fail)
    complaint = gamehub("check-config").complaint
    assert complaint.startswith("skipped the plugin 'ircd': Twisted is too old; thud.server is")
    monkeypatch.setitem(sys.modules, "gamehub.irc.service", None)
    complaint = gamehub("check-config").complaint
    assert complaint.startswith("skipped the plugin 'ircd': import of gamehub.irc.service halted")


def test_a_missing_file_is_one_line(gamehub):
    assert gamehub("check-config", "no.toml").complaint.startswith("cannot read no.toml")


def test_a_skipped_game_s_clock_is_no_further_mistake(gamehub, config, monkeypatch):
    monkeypatch.setitem(sys.modules, "gamehub.games.atom4", None)
    config.write_text('clocks.atom4 = "5+3"')
    complaint = gamehub("check-config", config).complaint
    assert complaint.startswith("skipped the plugin 'atom4'")
    assert "[clocks]" not in complaint


def test_failing_over_needs_postgresql(gamehub, config):
    config.write_text("hub.failover = true")
    assert gamehub("check-config", config).complaint.startswith("hub.failover needs a PostgreSQL")
