import pytest

from tests.e2e import browser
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
