import subprocess
import sys

from gamehub import __version__


def test_version(gamehub):
    assert gamehub("--version") == (0, f"gamehub {__version__}\n", "")


def test_an_unknown_command_is_one_line(gamehub):
    assert "invalid choice: 'acount'" in gamehub("acount").complaint


def test_parsing_imports_nothing_slow():
    script = "import sys, gamehub.cli.main; print({'twisted', 'sqlalchemy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script]) == b"set()\n"
