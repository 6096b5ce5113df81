import pytest

from gamehub.cli.status import local_url


@pytest.mark.parametrize(
    ("endpoint", "url"),
    [
        ("tcp:8080", "http://127.0.0.1:8080"),
        ("tcp:8080:interface=127.0.0.2:backlog=50", "http://127.0.0.2:8080"),
        ("tcp:backlog=50:interface=0.0.0.0:port=80", "http://127.0.0.1:80"),
        ("tcp6:8080", "http://[::1]:8080"),
        (r"tcp6:8080:interface=\:\:1", "http://[::1]:8080"),
        ("unix:/run/hub:8080", None),
        ("ssl:443:privateKey=key.pem", None),
    ],
)
def test_the_url_of_an_endpoint(endpoint, url):
    assert local_url(endpoint) == url


def test_nowhere_to_ask(gamehub, config):
    config.write_text("[web]\nlisten = []")
    assert "give the hub's URL" in gamehub("status", "-c", config).complaint
    assert "is not a URL" in gamehub("status", "irc://127.0.0.1").complaint
