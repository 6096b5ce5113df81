"""A real mail server on loopback."""

import asyncio
import socket
import ssl
from contextlib import contextmanager
from email import message_from_bytes
from email.policy import default
from queue import Queue

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.e2e.process import PATIENCE

PASSWORD = "the mail's secret"


class Inbox(Queue):
    """An aiosmtpd handler. Its ``troubles`` befall the next messages, one each."""

    def __init__(self, troubles=()):
        super().__init__()
        self.troubles = list(troubles)
        self.logins = []

    async def handle_DATA(self, server, session, envelope):
        trouble = self.troubles.pop(0) if self.troubles else None
        if trouble == "stall":
            await asyncio.Event().wait()
        if trouble is None:
            self.put(message_from_bytes(envelope.content, policy=default))
        return trouble or "250 OK"

    def authenticate(self, server, session, envelope, mechanism, data):
        self.logins.append(data.login)
        return AuthResult(success=data.password == PASSWORD.encode(), handled=False)

    def next(self):
        return self.get(timeout=PATIENCE)


@contextmanager
def mail_server(folder, scheme="smtp", certified=None, troubles=()):
    """Give an `Inbox` and its ``[mail]``. With a ``certified`` name it has TLS and a login."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    inbox, options = Inbox(troubles), {}
    settings = {"server": f"smtp://127.0.0.1:{port}", "sender": "games@example.org"}
    if certified:
        authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(certified).configure_cert(context)
        authority.cert_pem.write_to_path(folder / "ca.pem")
        (folder / "password").write_text(PASSWORD + "\n")
        options = {"tls_context" if scheme == "smtp" else "ssl_context": context}
        options |= {"authenticator": inbox.authenticate, "auth_require_tls": scheme == "smtp"}
        settings |= {"server": f"{scheme}://club%40example.org@127.0.0.1:{port}"}
        settings |= {
            "ca_file": str(folder / "ca.pem"),
            "password": {"file": str(folder / "password")},
        }
    controller = Controller(
        inbox, "127.0.0.1", port, server_hostname="mail.test", ready_timeout=PATIENCE, **options
    )
    controller.start()
    try:
        yield inbox, settings
    finally:
        controller.stop()
