import shutil
from pathlib import Path

import pytest

from tests.e2e import browser
from tests.e2e.hosting import Runner
from tests.e2e.process import HubProcess


@pytest.fixture
def run_hub(tmp_path):
    """``run_hub(limits={...})`` starts a `HubProcess`, which must log no traceback."""
    hubs = []

    def run(folder=tmp_path, **sections):
        folder.mkdir(exist_ok=True)
        hubs.append(HubProcess(folder, sections))
        return hubs[-1].start()

    yield run
    for hub in hubs:
        for each in hub.sockets:
            each.close()
        try:
            hub.stop()
        finally:
            hub.kill()
    for hub in hubs:
        assert "Traceback" not in hub.log.text, hub.log.text


@pytest.fixture
def run_runner():
    """``run_runner(hub, *arguments)`` starts a `Runner`, which must print no traceback."""
    if not shutil.which("bwrap"):
        pytest.skip("bubblewrap is not installed")
    runners = []

    def run(hub, *arguments, **options):
        # Its configuration must name the port that the hub was given.
        hub.write_config()
        runners.append(Runner(hub, *arguments, **options))
        return runners[-1]

    yield run
    for runner in runners:
        runner.close()
        assert "Traceback" not in runner.output.whole(), runner.output.text


@pytest.fixture
def step(tmp_path, monkeypatch):
    """``step(hours)`` sets how far off the wall clock is, in processes started from now on."""
    if not (libraries := list(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))):
        pytest.skip("faketime is not installed")

    def step(hours):
        (tmp_path / "next").write_text(f"{hours:+}h\n")
        (tmp_path / "next").replace(tmp_path / "offset")

    step(0)
    settings = {
        "LD_PRELOAD": str(libraries[0]),
        "FAKETIME_TIMESTAMP_FILE": str(tmp_path / "offset"),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "FAKETIME_FORCE_MONOTONIC_FIX": "0",
        "NO_FAKE_STAT": "1",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    return step


@pytest.fixture(scope="module")
def chromium():
    with browser.launch() as running:
        yield running


@pytest.fixture
def visit(chromium, run_hub):
    """``visit(hub, path)`` gives a new guest's page. Any error on its console fails the test."""
    # Asking for run_hub has the pages closed before their hubs stop.
    visitors = browser.Visitors(chromium)
    yield visitors
    visitors.close()
    assert visitors.complaints == []
