"""``gamehub check-config``: all that a start checks, short of opening a port or the database."""

from argparse import Namespace
from typing import Any

from twisted.internet import reactor

from gamehub import tap
from gamehub.edge.launch import is_absent_credential
from gamehub.edge.listener import NotInherited, listeners
from gamehub.foundation.errors import SetupError

# For any other key a URL will do: it also passes for a password.
_STAND_INS = {"url": "sqlite:///gamehub.db", "listen": "tcp:0", "server": "tls:example.org:6697"}


def run(arguments: Namespace) -> None:
    path = arguments.file or arguments.config
    unchecked: list[str] = []
    hub = tap.load(reactor, path, lambda document: _without_credentials(document, unchecked))
    for listener in listeners(hub):
        for description in listener.descriptions:
            try:
                listener.parse(description)
            except NotInherited:
                unchecked.append(f"{listener.name}.listen")
    if hub.warnings:
        raise SetupError("; ".join(hub.warnings))
    print(f"{path or 'The default configuration'} is valid.")
    if unchecked:
        print(f"Not checked, as only systemd provides it: {', '.join(dict.fromkeys(unchecked))}.")


def _without_credentials(document: dict[str, Any], unchecked: list[str]) -> dict[str, Any]:
    """Put something plausible in place of each file that only the service is given."""

    def revise(section: str, key: str, value: object) -> object:
        match value:
            case list():
                return [revise(section, key, each) for each in value]
            case {"file": str(path), **rest} if not rest and is_absent_credential(path):
                stand_in = _STAND_INS.get(key, "https://example.org")
            case str(path) if key == "ca_file" and is_absent_credential(path):
                stand_in = ""
            case _:
                return value
        unchecked.append(f"{section}.{key}")
        return stand_in

    return {
        section: {key: revise(section, key, value) for key, value in table.items()}
        if isinstance(table, dict)
        else table
        for section, table in document.items()
    }
