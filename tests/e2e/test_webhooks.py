import hmac
import json

import trustme

from tests.e2e.crowd import Crowd
from tests.webhooks.inbox import Inbox


def test_a_result_outlives_the_receiver_s_outage_and_the_hub_s_death(run_hub, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with Inbox(authority.issue_cert("127.0.0.1")) as inbox:
        inbox.answer = b"HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n"
        urls = [f"{inbox.url}/private-token"]
        hub = run_hub(webhooks={"urls": urls, "secret": "key", "ca_file": "ca.pem"})
        with Crowd(hub.ports["othello"], 2) as crowd:
            crowd.queue()
            crowd.run(lambda: crowd.finished)
            hub.log.wait_for("webhook 1 failed, and will be retried: status 503")
            hub.kill()
        assert "private-token" not in hub.log.text
        refused = inbox.take()
        inbox.answer = Inbox.OK
        hub.start()
        post = inbox.take()

    assert post.body == refused.body
    digest = hmac.digest(b"key", post.body, "sha256").hex()
    assert post.headers["X-Gamehub-Signature"] == f"sha256={digest}"
    match = json.loads(post.body)
    assert (match["game"], match["status"], len(match["moves"])) == ("othello", "finished", 60)
