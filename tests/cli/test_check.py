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


def test_a_missing_file_is_one_line(gamehub):
    assert gamehub("check-config", "no.toml").complaint.startswith("cannot read no.toml")
