"""The system's Chromium, driven by Playwright. Use the ``visit`` fixture."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.e2e.process import PATIENCE

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
_DESKTOP = {"viewport": {"width": 1280, "height": 800}}
_AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"


@contextmanager
def launch():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("chromium is not installed")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


class Visitors:
    """Opens pages, and collects what they complain of."""

    def __init__(self, browser):
        self.complaints = []
        self._browser = browser
        self._contexts = []

    def __call__(self, hub, path="/", **options):
        """Return a Playwright page in a browser of its own, and so as a new guest."""
        address = f"http://127.0.0.1:{hub.ports['web']}"
        context = self._browser.new_context(base_url=address, **_DESKTOP | options)
        self._contexts.append(context)
        context.set_default_timeout(PATIENCE * 1000)
        context.on("console", self._heard)
        context.on("weberror", lambda problem: self.complaints.append(problem.error.stack))
        context.on("dialog", lambda dialog: self.complaints.append(f"alert: {dialog.message}"))
        page = context.new_page()
        page.goto(path)
        page.wait_for_selector("main h1")
        return page

    def _heard(self, message):
        if message.type in ("error", "warning"):
            self.complaints.append(f"{message.text} ({message.location['url']})")

    def excuse(self, pattern):
        """Forget complaints that the test asked for: the browser logs every failed request."""
        self.complaints = [text for text in self.complaints if not re.search(pattern, text)]

    def close(self):
        while self._contexts:
            self._contexts.pop().close()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def card(page, title):
    return page.get_by_role("region", name=title, exact=True)


def confirm(page, verb):
    """Press a button, and then its twin in the dialog that asks whether that was meant."""
    press(page, verb)
    press(page.get_by_role("dialog"), verb)


def register(page, name):
    form = {"name": name, "password": "open sesame"}
    script = "form => fetch('/session/register', {method: 'POST', body: JSON.stringify(form)})"
    page.evaluate(script, form)
    expect(page.locator("#me")).to_have_text(name)


def say(page, text):
    page.get_by_label("Message", exact=True).fill(text)
    page.keyboard.press("Enter")


def play_any_move(page):
    expect(status(page)).to_have_text("Your turn")
    page.locator("[data-cell]").first.click()


def status(page):
    """Return the line that says whose turn it is, or who won."""
    return page.locator(".status")


def expect_moves(page, count):
    """Wait until a match's page lists exactly that many moves."""
    expect(page.locator(".moves li")).to_have_count(count)


def expect_accessible(page):
    """The page is no wider than its screen, and passes axe-core's usual rules and two more."""
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    if not _AXE.exists():
        pytest.skip("axe-core is not installed: run make test")
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text())
    found = page.evaluate(
        """async () => {
            await Promise.allSettled(document.getAnimations()
                .filter((each) => isFinite(each.effect.getComputedTiming().endTime))
                .map((each) => each.finished));
            const on = {enabled: true};
            const rules = {"label-content-name-mismatch": on, "target-size": on};
            const options = {rules, preload: false, resultTypes: ["violations"]};
            return (await axe.run(options)).violations;
        }"""
    )
    faults = [
        f"{fault['id']}: {node['html'][:200]}: {node['failureSummary']}"
        for fault in found
        for node in fault["nodes"]
    ]
    assert not faults, f"on {page.url}:\n" + "\n".join(faults)


def match_id(page):
    page.wait_for_url("**/matches/*")
    return int(page.url.partition("#")[0].rpartition("/")[2])
