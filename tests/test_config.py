from typing import Literal

import pytest

from gamehub.config import Config, Endpoints, Section
from gamehub.foundation.errors import SetupError


class Toy(Section, frozen=True):
    listen: Endpoints = "tcp:1"
    password: str = ""
    size: Literal["big", "small"] = "big"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(content):
        (tmp_path / "hub.toml").write_bytes(content.encode() if type(content) is str else content)
        return Config.load("hub.toml", {"toy": Toy})

    return load


def test_a_file_overrides_only_what_it_names(load):
    config = load("[limits]\nmove_timeout = 5\n[toy]\nlisten = []")
    assert (config.limits.move_timeout, config.limits.login_timeout) == (5, 120)
    assert (config.sections["toy"].listen, config.storage.url) == ([], "sqlite:///gamehub.db")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(load, encoding, newline):
    text = newline.join(["# é", "[toy]", 'password = "é"', ""])
    assert load(text.encode(encoding)).sections["toy"].password == "é"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[limit]", "unknown section 'limit'; did you mean 'limits'?"),
        ("[toy]\nlisen = 1", "unknown key 'lisen' in [toy]; did you mean 'listen'?"),
        ("toy = 1", "toy must be a section, written [toy]"),
        ("[toy]\nlisten = 80", "toy.listen: Expected `str | array`, got `int`"),
        ("[toy]\nsize = 'Big'", "toy.size: Invalid enum value 'Big'; use big, small"),
        ("[limits]\nmove_timeout = 0", "limits.move_timeout: Expected `float` > 0.0"),
        ("[limits]\nmove_timeout = nan", "limits.move_timeout: Expected `float` > 0.0"),
        ("[limits]\nconnections = true", "limits.connections: Expected `int`, got `bool`"),
        (
            "\n[toy",
            "not valid TOML: Expected ']' at the end of a table declaration (at end of document)",
        ),
        (b"\n# \xe9", "line 2 is not UTF-8; save the file as UTF-8"),
        ('[toy]\npassword = {env = "UNSET_"}', "the environment variable UNSET_ is not set"),
        ('[toy]\npassword = {file = "x"}', "cannot read x: No such file or directory"),
    ],
)
def test_a_mistake_is_one_line_that_names_it(load, content, message):
    with pytest.raises(SetupError) as caught:
        load(content)
    assert str(caught.value) == f"hub.toml: {message}"


def test_secrets_come_from_a_file_or_the_environment_and_stay_out_of_reprs(
    load, tmp_path, monkeypatch
):
    (tmp_path / "secret").write_bytes(b"hunter2\r\n")
    monkeypatch.setenv("WHERE", "tcp:2")
    toy = load('[toy]\npassword = {file = "secret"}\nlisten = [{env = "WHERE"}]').sections["toy"]
    assert (toy.password, toy.listen, repr(toy)) == ("hunter2", ["tcp:2"], "<Toy>")
