"""A real browser, on another site's page."""

from tests.e2e.httpplay import make_tokens

CALLS = """async ([hub, token]) => {
    const status = (path, options) => fetch(hub + path, options).then((a) => a.status, () => null);
    const headers = {Authorization: `Bearer ${token}`, "Content-Type": "application/json"};
    return [
        await status("/api/leaderboard/othello"),
        await status("/api/play/othello", {method: "POST", headers, body: "{}"}),
        await status("/api/play/othello", {method: "DELETE", headers}),
        await status("/api/play/othello"),
        await status("/api/leaderboard/othello", {credentials: "include"}),
        await status("/data/account"),
    ];
}"""


def test_it_reads_and_plays_but_never_with_cookies(run_hub, chromium):
    hub = run_hub()
    (token,), port = make_tokens(hub, ["ann"]), hub.ports["web"]
    # The hub under its other name is another origin. Its policy for its own pages is put aside.
    with chromium.new_context(bypass_csp=True) as context:
        page = context.new_page()
        page.goto(f"http://localhost:{port}/healthz")
        statuses = page.evaluate(CALLS, [f"http://127.0.0.1:{port}", token])
    assert statuses == [200, 200, 200, 401, None, None]
