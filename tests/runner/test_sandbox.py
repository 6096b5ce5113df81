"""Each guard, tried by a small program against a file or a listener that the test has made."""

import socket
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from gamehub.bots.process import ProcessFailed
from gamehub.foundation.errors import SetupError
from gamehub.games import othello
from gamehub.runner import building, sandbox, selfcheck, walls
from gamehub.runner.log import LONGEST, Log
from gamehub.runner.sandbox import OutOfTime, Sandbox, Setting

SETTING = Setting((othello.GAME,), 64)
NOTHING = building.archive_of({})


def python(code):
    archive = building.archive_of({"it.py": code.encode()})
    return building.output_of(SETTING, "python it.py", archive, Log()).decode().strip()


def shell(line):
    return building.output_of(SETTING, line, NOTHING, Log()).decode().strip()


def test_a_bot_is_not_root_and_cannot_become_so():
    assert shell("id -u; grep CapEff /proc/self/status").split() == ["65534", "CapEff:", "0" * 16]
    assert shell("unshare --user true 2>/dev/null || echo refused") == "refused"


def test_it_is_not_root_outside_its_namespace_either():
    with closing(Sandbox(SETTING, "cat", NOTHING, Log())) as box:
        assert Path(f"/proc/{box._group}").stat().st_uid != 0


def test_it_sees_no_file_of_the_machines_and_can_write_only_to_its_own_disk(tmp_path):
    (secret := tmp_path / "secret").write_text("x")
    assert shell(f"cat {secret} {__file__} 2>/dev/null || echo none") == "none"
    places = "/ /dev /etc /usr/bin /tmp /tmp/bot /dev/shm"
    writable = shell(f"for d in {places}; do test -w $d && echo $d; done")
    assert writable.split() == ["/tmp", "/tmp/bot", "/dev/shm"]


def test_it_cannot_reach_a_listener(tmp_path):
    name = f"\0{tmp_path}"
    with socket.create_server(("127.0.0.1", 0)) as tcp, socket.socket(socket.AF_UNIX) as unix:
        unix.bind(name)
        unix.listen()
        answers = python(
            "from socket import *\n"
            f"print(socket().connect_ex({tcp.getsockname()}), socket(AF_UNIX).connect_ex({name!r}))"
        )
    assert answers == "111 111"


def test_it_has_none_of_the_runners_environment(monkeypatch):
    monkeypatch.setenv("GAMEHUB_TOKEN", "hunter2")
    seen = shell("env; cat /proc/[0-9]*/environ /proc/[0-9]*/cmdline 2>/dev/null; true")
    assert "HOME=/tmp" in seen
    assert "hunter" not in seen


def test_it_sees_no_other_bot():
    with closing(Sandbox(SETTING, "touch /tmp/mine; echo up; cat", NOTHING, Log())) as other:
        other.receive(float("inf"))
        assert shell("ls /tmp/mine 2>/dev/null; grep -lx cat /proc/[0-9]*/comm; true") == ""


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        ("x = b'x' * (100 << 20); import time; time.sleep(20)", "64 MiB of memory"),
        ("x = bytearray(900 << 20)", "64 MiB of memory"),
        ("import mmap; mmap.mmap(-1, 100 << 20)", "64 MiB of memory"),
        (
            "import os, time; os.fork(); os.fork(); x = b'x' * (30 << 20); time.sleep(20)",
            "64 MiB of memory",
        ),
        (
            "import os; os.system('(for n in $(seq 150); do sleep 20 & done) & exec sleep 20')",
            "100 processes and threads",
        ),
        ("open('/dev/shm/big', 'wb').writelines([bytes(1 << 20)] * 70)", "64 MiB of disk"),
        ("import time\nfor n in range(11000): open(str(n), 'w')\ntime.sleep(20)", "10000 files"),
        ("import os\nfor n in range(90): os.write(2, bytes(1 << 20))", "MiB of output"),
    ],
)
def test_a_limit_that_is_passed_is_named(code, limit):
    with pytest.raises(ProcessFailed, match=f"went past its limit of .*{limit}"):
        python(code)


@pytest.mark.parametrize("call", ["os.memfd_create('x')", "os.fork() and os.wait() or os.setsid()"])
def test_calls_that_would_escape_the_limits_are_refused(call):
    code = f"import os\ntry: {call}\nexcept PermissionError: print('refused')"
    assert python(code) == "refused"


def test_python_has_its_packages_and_can_start_processes():
    code = "import multiprocessing, numpy\nprint(multiprocessing.Pool(1).map(abs, [-3]))"
    roomy, archive = SETTING._replace(memory=512), building.archive_of({"it.py": code.encode()})
    assert building.output_of(roomy, "python it.py", archive, Log()) == b"[3]\n"


BURN = "python -c 'import time\nwhile time.process_time() < 0.3: pass'"


def test_the_time_of_all_its_processes_is_charged():
    with closing(Sandbox(SETTING, f"{BURN} & {BURN}; wait; echo done; cat", NOTHING, Log())) as box:
        with box.turn(20):
            box.receive(float("inf"))
        assert box.charge() >= 0.55
        assert box.charge() == 0


def test_it_runs_out_of_cpu_time():
    box = Sandbox(SETTING, f"{BURN}; echo done; cat", NOTHING, Log())
    with closing(box), pytest.raises(OutOfTime, match=r"0\.10 s of CPU"), box.turn(0.1):
        box.receive(float("inf"))


def test_one_that_sleeps_meets_the_wall_limit(monkeypatch):
    monkeypatch.setattr(sandbox, "wall_limit", lambda allowed, used: 0)
    box = Sandbox(SETTING, "cat", NOTHING, Log())
    with closing(box), pytest.raises(OutOfTime, match="wall limit"), box.turn(1):
        box.receive(float("inf"))


def test_it_is_stopped_between_its_turns_and_leaves_no_process():
    def states():
        listed = subprocess.run(["ps", "-o", "stat=", "-s", str(group)], capture_output=True)
        return [line[:1] for line in listed.stdout.split()]

    with closing(Sandbox(SETTING, "sleep 60 & echo up; read line", NOTHING, Log())) as box:
        group = box._group
        with box.turn(5):
            box.receive(float("inf"))
        while set(states()) != {b"T"}:
            assert len(states()) >= 3, states()
    assert states() == []


def test_a_runner_checks_its_sandbox():
    assert selfcheck.check([othello.GAME]) == []


def test_a_sandbox_that_leaks_is_refused(monkeypatch):
    command = walls.command
    monkeypatch.setattr(walls, "command", lambda *given: [*command(*given), "--share-net"])
    with pytest.raises(SetupError, match="a bot would reach this machine's network"):
        selfcheck.check([othello.GAME])


def test_without_bubblewrap_a_runner_does_not_start(tmp_path):
    command = [sys.executable, "-m", "gamehub", "runner", "run"]
    done = subprocess.run(command, env={"PATH": ""}, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr == "gamehub: there is no program bwrap: install the package bubblewrap\n"


def test_a_long_log_keeps_its_beginning_and_its_end():
    log = Log()
    for number in range(100_000):
        log.say(str(number))
    text = str(log)
    assert text.startswith("0\n1\n")
    assert text.endswith("99999\n")
    assert "bytes are left out" in text
    assert len(text) < LONGEST + 100
