"""What hosting costs: a runner's overhead, a sandbox's start, and many runners' load on one hub."""

import asyncio
import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

from benchmarks.servers import cpu_seconds, hub
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.timecontrol import NONE
from gamehub.games import othello
from gamehub.runner import building
from gamehub.runner.contestant import Contestant
from gamehub.runner.record import Record
from gamehub.runner.sandbox import Setting
from gamehub.store import accounts, versions
from gamehub.store.backends import make_database
from tests.e2e.crowd import scripts
from tests.e2e.hosting import FIRST, Runner
from tests.e2e.play import get

THINKER = """
import time
def choose(state, time_left):
    until = time.process_time() + {seconds}
    while time.process_time() < until:
        pass
    return next(state.moves())
"""
MATCHES, PACE, SPAN = 200, 0.1, 30


def store_bots(server, source, bots, game="othello"):
    """Make so many accounts, each with a bot that is ready, and return their names."""
    names = [f"p{number}x" for number in range(bots)]
    database = make_database(f"sqlite:///{server.folder}/gamehub.db")
    with closing(database), database.writing() as connection:
        for name in names:
            author = accounts.add(connection, name, "", 0).identity
            upload = versions.Upload("bot.py", source.encode(), "lines")
            versions.judge(connection, versions.add(connection, author, game, upload, 0), True, "")
    return names


def _tournament(server, source, bots, *terms):
    players = "--players", ",".join(f"{name}.bot" for name in store_bots(server, source, bots))
    made = server.command(
        "tournament", "create", "othello", "--format", "round-robin", *players, *terms, "--start"
    )
    made.check_returncode()


def _with_children(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def _played(server):
    while get(server, "tournaments")["tournaments"][0]["status"] != "finished":
        time.sleep(1)
    time.sleep(1)
    return [get(server, f"matches/{each['id']}") for each in get(server, "matches")["matches"]]


def hosted_overhead():
    """Hosted bots that think 100 ms a move"""
    with hub() as server:
        server.write_config()
        with closing(Runner(server, "--jobs", "2")) as runner:
            server.log.wait_for("the runner local is here")
            before = cpu_seconds(server), _with_children(runner.process.pid)
            _tournament(
                server, THINKER.format(seconds=0.1), 2, "--games", "20", "--clock", "1s/move"
            )
            thought = 0.1 * sum(len(each["moves"]) for each in _played(server))
            used = cpu_seconds(server) - before[0], _with_children(runner.process.pid) - before[1]
    yield "Share of all the CPU that went to thinking", f"{thought / sum(used):.1%}"
    yield "  the hub's share", f"{used[0] / sum(used):.1%}"


def hosted_start():
    """A sandboxed Python bot's start"""
    setting, times = Setting((othello.GAME,), 512), []
    for _ in range(21):
        record = Record(othello.GAME, {}, NONE, ["a", "b"])
        bot = Contestant(
            setting, record, 0, lambda log: building.build(setting, "bot.py", FIRST.encode(), log)
        )
        began = time.perf_counter()
        assert bot.take_turn(TimeLeft(1)).move is not None
        times.append(time.perf_counter() - began)
        bot.close()
    yield "From nothing to a Python bot's first move, median", f"{median(times):.3f} s"


def hosted_crowded():
    """Hosted bots beside four busy loops"""
    with hub() as server, ExitStack() as stack:
        server.write_config()
        stack.enter_context(closing(Runner(server, "--jobs", "2")))
        for _ in range(4):
            loop = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(loop.kill)
        _tournament(server, THINKER.format(seconds=0.15), 2, "--games", "6", "--clock", "0.2s/move")
        played = _played(server)
    times = [each for match in played for each in match["times"]]
    late = sum(each["result"]["reason"] == "timeout" for each in played)
    yield f"Matches lost on time, using 150 ms of 200 for {len(times)} moves", late
    yield "  the most that a move was charged", f"{max(times)} ms"


async def _simulate(port, token):
    """Be a runner whose bots take `PACE` a move. Return the time of each move."""
    script, moved, jobs = [int(line[5:]) for line in scripts()[0]], [], {}

    async def connect():
        reader, writer = await asyncio.open_connection("127.0.0.1", port)

        async def ask(path, body):
            data = json.dumps(body)
            head = (
                f"POST /api/runner/{path}?wait=5 HTTP/1.1\r\nHost: h\r\nContent-Length: {len(data)}"
            )
            writer.write(f"{head}\r\nAuthorization: Bearer {token}\r\n\r\n{data}".encode())
            size = (
                (await reader.readuntil(b"\r\n\r\n")).partition(b"Content-Length: ")[2].split()[0]
            )
            return json.loads(await reader.readexactly(int(size)))

        return ask, writer

    async def play(key):
        ask, writer = await connect()
        with closing(writer):
            due = time.monotonic()
            for ply, move in enumerate(script):
                await asyncio.sleep((due := due + PACE) - time.monotonic())
                turn = {"ply": ply, "seat": ply % 2, "move": move, "spent": PACE}
                assert (await ask(f"jobs/{key}", {"known": ply, "turn": turn}))["steps"]
                moved.append(time.monotonic())
            await ask(f"jobs/{key}", {"done": True, "logs": {"0": "", "1": ""}})
        del jobs[key]

    ask, writer = await connect()
    end = time.monotonic() + SPAN + 10
    with closing(writer):
        while time.monotonic() < end:
            poll = {"instance": "i", "jobs": MATCHES, "games": ["othello"], "holding": list(jobs)}
            for job in (await ask("work", poll))["jobs"]:
                jobs[job["key"]] = asyncio.create_task(play(job["key"]))
    return [each for each in moved if end - SPAN <= each < end]


def hosted_many():
    """200 hosted matches on simulated runners"""
    with hub() as server:
        token = server.command("runner", "add", "simulated").stdout.strip()
        _tournament(server, "", 100, "--games", "2", "--clock", "1s/move")
        before, began = cpu_seconds(server), time.monotonic()
        moved = asyncio.run(_simulate(server.ports["web"], token))
        load = (cpu_seconds(server) - before) / (time.monotonic() - began)
    yield (
        f"Moves a second in each of {MATCHES} matches, of 10 offered",
        f"{len(moved) / SPAN / MATCHES:.2f}",
    )
    yield "  the hub's share of a core", f"{load:.0%}"
