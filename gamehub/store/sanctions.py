"""Bans, mutes and kicks. Each is written with its entry in the log and its notice to the hubs."""

import re
from datetime import UTC, datetime
from enum import StrEnum
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_network
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, or_, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import HOUSE_BOTS, fold, holds_token, name_key, printable, scrub
from gamehub.store import audit, notices
from gamehub.store.dialects import upsert
from gamehub.store.notices import Change
from gamehub.store.schema import sanctions

Network = IPv4Network | IPv6Network

LONGEST_REASON = 200
_LONGEST_NAME = 200
_LONGEST = 100 * 365 * 86400
_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86400, "w": 7 * 86400}
_SPAN = r"([0-9]{1,10}(?:\.[0-9]{1,3})?)([smhdw])"
_LIKE_AN_ADDRESS = re.compile(r"(\d+(\.[\d*]*){2,}|[0-9a-f]*(:[0-9a-f.]*){2,})(/.*)?", re.I)
_THIS_MACHINE = (IPv4Address("127.0.0.1"), IPv6Address("::1"))


class Penalty(StrEnum):
    BAN = "ban"
    MUTE = "mute"


class Sanction(NamedTuple):
    kind: Penalty
    target: str
    """A name, or an address or a network."""
    reason: str
    by: str
    since: float
    until: float | None

    @property
    def end(self) -> str:
        """Words to follow "banned" or "muted", with their space; none if it has no end."""
        if self.until is None:
            return ""
        return datetime.fromtimestamp(self.until, UTC).strftime(" until %Y-%m-%d %H:%M:%S UTC")

    @property
    def sentence(self) -> str:
        """What its target is told."""
        state = "banned" if self.kind is Penalty.BAN else "muted"
        return _with_reason(f"You are {state}{self.end}", self.reason)


def check_nameable(name: str) -> None:
    """Refuse to store, as the subject of a sanction or a block, what can be nobody's name."""
    if not name.strip() or printable(name) != name or len(name) > _LONGEST_NAME:
        raise Refused(Reason.BAD_NAME, f"A name is 1 to {_LONGEST_NAME} printable characters.")
    if holds_token(name):
        raise Refused(Reason.BAD_NAME, "That is a token; give the account's name.")


def parse_duration(text: str) -> float:
    """Return the seconds in ``90s``, ``2h``, ``1h30m``, ``7d`` and the like."""
    if not re.fullmatch(f"(?:{_SPAN})+", text := text.strip().lower()):
        message = "A duration is a number and one of s, m, h, d and w, such as 30m or 2h."
        raise Refused(Reason.MALFORMED, message)
    return sum(float(number) * _UNITS[unit] for number, unit in re.findall(_SPAN, text))


def network_of(who: str) -> Network | None:
    """Return the addresses that ``who`` stands for, or None if it is a name."""
    who = "127.0.0.1" if who.lower() == "localhost" else who
    if not _LIKE_AN_ADDRESS.fullmatch(who):
        return None
    try:
        network = ip_network(who, strict=False)
    except ValueError:
        message = f"{who} is no address or network; write 192.0.2.7 or 192.0.2.0/24."
        raise Refused(Reason.MALFORMED, message) from None
    if isinstance(network, IPv4Network):
        return network
    if mapped := network.network_address.ipv4_mapped:
        return IPv4Network((mapped, network.prefixlen - 96))
    # One subscriber has a whole /64.
    return network if "/" in who else network.supernet(new_prefix=64)


def impose(
    connection: Connection,
    by: str,
    now: float,
    kind: Penalty,
    who: str,
    seconds: float | None = None,
    reason: str = "",
    force: bool = False,
) -> Sanction:
    """Ban or mute ``who``, in place of any such sanction. Only ``force`` bans this machine."""
    key, target = _identify(kind, who)
    network = network_of(target)
    if network is None:
        _check_not_house(target)
    elif not force and any(address in network for address in _THIS_MACHINE):
        raise Refused(
            Reason.FORBIDDEN,
            f"{target} includes this machine, and so everybody who comes through a proxy. "
            "To ban it all the same, use gamehub ban --force.",
        )
    if seconds is not None and not 0 < seconds <= _LONGEST:
        raise Refused(Reason.MALFORMED, "A duration is more than nothing, and at most 100 years.")
    until = None if seconds is None else now + seconds
    sanction = Sanction(kind, target, _checked(reason), by, now, until)
    row = dict(zip(sanctions.columns.keys(), (kind.value, key, *sanction[1:]), strict=True))
    connection.execute(sanctions.delete().where(sanctions.c.until <= now))
    connection.execute(upsert(connection, sanctions), row)
    detail = "; ".join(filter(None, (sanction.end.strip(), sanction.reason)))
    audit.record(connection, by, now, kind.value, target, detail)
    notices.post(connection, Change.SANCTIONS)
    return sanction


def lift(connection: Connection, by: str, now: float, kind: Penalty, who: str) -> None:
    key, target = _identify(kind, who)
    if not _delete(connection, kind, key, _in_force(now)):
        raise Refused(Reason.BAD_NAME, f"There is no {kind} of {target}.")
    audit.record(connection, by, now, f"un{kind}", target)


def forget_mute(connection: Connection, name: str) -> None:
    _delete(connection, Penalty.MUTE, f"name:{name_key(name)}")


def kick(connection: Connection, by: str, now: float, name: str, reason: str = "") -> None:
    """Have every hub disconnect whoever is there under ``name``."""
    check_nameable(name)
    _check_not_house(name)
    reason = _checked(reason)
    audit.record(connection, by, now, "kick", name, reason)
    text = _with_reason("A moderator has disconnected you", reason)
    notices.post(connection, Change.KICK, name_key(name), text)


def in_force(connection: Connection, now: float) -> list[Sanction]:
    """Return the bans and mutes that have not ended, the newest first."""
    query = select(sanctions).where(_in_force(now)).order_by(sanctions.c.since.desc())
    return [Sanction(Penalty(kind), *rest) for kind, _, *rest in connection.execute(query)]


def _in_force(now: float) -> ColumnElement[bool]:
    return or_(sanctions.c.until.is_(None), sanctions.c.until > now)


def _delete(connection: Connection, kind: Penalty, key: str, *more: ColumnElement[bool]) -> bool:
    delete = sanctions.delete().where(sanctions.c.kind == kind.value, sanctions.c.key == key, *more)
    if found := connection.execute(delete).rowcount > 0:
        notices.post(connection, Change.SANCTIONS)
    return found


def _identify(kind: Penalty, who: str) -> tuple[str, str]:
    """Return the key of a sanction of ``who``, and its target as that is shown."""
    check_nameable(who)
    if (network := network_of(who := who.strip())) is None:
        return f"name:{name_key(who)}", who
    if kind is Penalty.MUTE:
        raise Refused(Reason.BAD_NAME, "Only a name can be muted, not an address.")
    return f"network:{network}", str(network[0] if network.num_addresses == 1 else network)


def _check_not_house(name: str) -> None:
    if fold(name) in map(fold, HOUSE_BOTS):
        raise Refused(Reason.BAD_NAME, f"{name} is a house bot.")


def _checked(reason: str) -> str:
    if len(reason) > LONGEST_REASON:
        raise Refused(Reason.MALFORMED, f"A reason is at most {LONGEST_REASON} characters.")
    return scrub(printable(reason)).strip()


def _with_reason(statement: str, reason: str) -> str:
    return f"{statement}: {reason}" if reason else f"{statement}."
