"""Debian's nginx and Caddy with the files of config/, moved to free ports on loopback."""

import os
import re
import socket
import ssl
import subprocess
from http.client import HTTPSConnection

import trustme

from tests.e2e.irc import CONFIG, Daemon, eventually, program
from tests.e2e.process import PATIENCE, Output


class Front(Daemon):
    """A proxy that adds HTTPS before the port ``upstream``."""

    def __init__(self, upstream):
        super().__init__()
        authority, self.tls = trustme.CA(), ssl.create_default_context()
        authority.configure_trust(self.tls)
        self.pem = self.folder / "tls.pem"
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(self.pem)
        self.origin = f"https://127.0.0.1:{self.port}"
        shipped = (CONFIG / self.file).read_text().replace(":8080", f":{upstream}")
        (self.folder / self.file).write_text(self.adapt(shipped))

    def start(self):
        homes = dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"], str(self.folder))
        self.process = subprocess.Popen(
            self.command, env=os.environ | homes, stderr=subprocess.PIPE, text=True
        )
        self.log = Output(self.process.stderr)
        eventually(self._listens)
        return self

    def _listens(self):
        assert self.process.poll() is None, self.log.whole()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def dial(self, source="127.0.0.1"):
        return HTTPSConnection(
            "127.0.0.1",
            self.port,
            timeout=2 * PATIENCE,
            source_address=(source, 0),
            context=self.tls,
        )


class Nginx(Front):
    file = "nginx.conf"

    def adapt(self, text):
        folder = self.folder
        self.command = [program("nginx"), "-e", "stderr", "-p", folder, "-c", self.file]
        text = re.sub(r"listen \[::\].*", "", text)
        text = text.replace("listen 443", f"listen 127.0.0.1:{self.port}")
        text = re.sub(r"/etc/letsencrypt/[^;]+", str(self.pem), text)
        kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
        return (
            f"daemon off; master_process off; pid {folder}/pid; events {{}}\n"
            "http { access_log off;\n"
            + "".join(f"{kind}_temp_path {folder}/{kind};\n" for kind in kinds)
            + f"{text}}}\n"
        )


class Caddy(Front):
    file = "Caddyfile"

    def adapt(self, text):
        self.command = [program("caddy"), "run", "--config", self.folder / self.file]
        site = f"{self.origin} {{\n\tbind 127.0.0.1\n\ttls {self.pem} {self.pem}"
        text, count = re.subn(r"(?m)^games\.example\.org \{", site, text)
        assert count == 1
        # It is to ask nobody for a certificate, and open no other port.
        options = (
            "admin off",
            "auto_https off",
            "ocsp_stapling off",
            "servers {\nprotocols h1 h2\n}",
        )
        return "{\n" + "\n".join(options) + "\n}\n" + text
