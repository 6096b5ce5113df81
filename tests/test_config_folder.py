"""The files in ``config/`` agree with the code and with each other."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from gamehub.cli.main import main
from gamehub.config import Config
from gamehub.plugins import find_components

FOLDER = Path(__file__).parent.parent / "config"
SHAPES = {
    name: module.Settings
    for name, module in find_components().items()
    if module.__name__.startswith("gamehub.")
}


def test_the_example_has_every_setting():
    # TOML has no null, so a setting that is unset by default stands in a comment.
    text = re.sub(r"(?m)^# (\w+ = |\[\[)", r"\1", (FOLDER / "example.toml").read_text())
    listed = {name: set(table) for name, table in tomllib.loads(text).items()}
    sections = Config(tomllib.loads(text), SHAPES).sections
    known = {name: set(each.__struct_fields__) for name, each in sections.items()}
    assert listed == {name: keys for name, keys in known.items() if keys}


def test_the_example_s_values_are_the_defaults():
    assert Config.load(str(FOLDER / "example.toml"), SHAPES).sections == Config({}, SHAPES).sections


def test_the_public_configuration_is_valid_and_fits_the_other_files():
    assert main(["check-config", str(FOLDER / "public.toml")]) == 0
    public = Config.load(str(FOLDER / "public.toml"), SHAPES)
    unit = dict(re.findall(r"(?m)^(\w+)=(.*)", (FOLDER / "gamehub.service").read_text()))
    assert public.shutdown.drain < int(unit["TimeoutStopSec"])
    assert public.limits.connections < int(unit["LimitNOFILE"])
    assert public.storage.url.startswith(f"sqlite:////var/lib/{unit['StateDirectory']}/")
    port, host = re.fullmatch(r"tcp:(\d+):interface=(.+)", public.sections["web"].listen).groups()
    for name in ("Caddyfile", "nginx.conf", "gamehub.socket"):
        assert f"{host}:{port}" in (FOLDER / name).read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units(tmp_path):
    # It insists that the command exists.
    (tmp_path / "twistd").symlink_to(sys.executable)
    (tmp_path / "gamehub").symlink_to(sys.executable)
    names = "gamehub.service", "gamehub.socket", "gamehub-runner.service"
    units = [tmp_path / name for name in names]
    for unit in units:
        text = (FOLDER / unit.name).read_text()
        unit.write_text(text.replace("/opt/gamehub/venv/bin", str(tmp_path)))
    done = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True)
    # A misspelt directive is only a warning. Those about the machine's own units are not ours.
    assert (done.returncode, re.findall(r".*gamehub.*", done.stderr)) == (0, [])
    verbose = os.environ | {"SYSTEMD_LOG_LEVEL": "debug"}
    done = subprocess.run(done.args[:3], capture_output=True, text=True, env=verbose)
    # By default, one engine's being killed for memory would stop the whole unit.
    assert re.findall(r"\bOOMPolicy: (\w+)", done.stdout) == ["continue"]
