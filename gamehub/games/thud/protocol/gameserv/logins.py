"""Guest names, logins and new accounts."""

import random
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle, islice

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, Login, fold, is_guest_name, is_token
from gamehub.foundation.timing import wall_time
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv import awaited
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.hub.accounts import check_account_name
from gamehub.hub.events import Event
from gamehub.hub.players import Ability, Player
from gamehub.hub.service import Hub
from gamehub.irc import line as ircline
from gamehub.store import accounts, history
from gamehub.store.records import Status
from gamehub.store.service import StoreFailed

_GUESTS = range(1001, 9000)
_GUEST_TRIES = 100
_RECENT = 30 * 24 * 3600
_PASSWORD = re.compile(r"[ -~]{1,20}")


class Logins:
    """Allows one login for each name, as other IRC servers let equivalent nicks coexist."""

    def __init__(self, hub: Hub, capacity: int, notify: Callable[[User, Event], None]) -> None:
        self._hub = hub
        self._lobby = hub.lobbies["thud"]
        self._capacity = capacity
        self._notify = notify
        self._users: dict[str, User] = {}
        # No name is offered twice before all the others have been.
        self._guests = cycle(random.sample(_GUESTS, len(_GUESTS)))

    def find(self, name: str) -> User | None:
        return self._users.get(fold(name))

    def is_on_irc(self, player: Player) -> bool:
        # Observers hear of a player before its user has it.
        return (user := self.find(player.name)) is not None and user.player in (None, player)

    async def offer_guest_name(self, user: User) -> None:
        since = wall_time(self._hub.reactor) - _RECENT
        for number in islice(self._guests, _GUEST_TRIES):
            if user.nick is None:
                return
            name = f"Guest{number}"
            spoken_for = await self._hub.store.read(_is_spoken_for, name, since)
            if not (spoken_for or self.find(name) is not None or await user.link.is_online(name)):
                user.say(m.HaveName(name))
                return
        raise Refused(Reason.FULL, "No guest name is free. Try again, or REGISTER a nick.")

    async def identify(self, user: User, nick: str, host: str, secret: str) -> None:
        if is_token(secret):
            login = await self._hub.accounts.by_token(secret)
            if not login.identity.answers_to(nick):
                # So the client need not know whose token it has, and can oust a squatter.
                if client := user.link.client(user.nick):
                    client.adopt(login)
                user.say(m.HaveName(login.identity.name))
                return
        else:
            login = await self._by_password(user, nick, host, secret)
        await self._log_in(user, host, login)

    async def _by_password(self, user: User, nick: str, host: str, password: str) -> Login:
        _check_nick(nick)
        if account := await self._hub.accounts.find(nick):
            proved = (client := user.link.client(user.nick)) and client.login
            if proved and proved.identity == account.identity and not password:
                return proved
            return accounts.login(await self._hub.accounts.authenticate(nick, password, host))
        if (identity := open_identity(nick)) is None:
            raise Refused(
                Reason.BAD_NAME,
                f"{nick} is not registered. Send REGISTER <password> to make it yours, "
                "or GUESTME to play as a guest.",
            )
        if identity.kind is Kind.UNVERIFIED:
            await self._hub.store.read(accounts.identify, "thud", identity.name)
        return Login(identity)

    async def register(self, user: User, nick: str, host: str, password: str) -> None:
        if not self._hub.accounts.registration_open:
            raise Refused(Reason.FORBIDDEN, "Registration is closed; ask the operator.")
        check_account_name(nick)
        if is_guest_name(nick):
            raise Refused(Reason.BAD_NAME, "That nick is for guests. Take another, then REGISTER.")
        if not _PASSWORD.fullmatch(password):
            raise Refused(Reason.BAD_PASSWORD, "A password is 1 to 20 printable ASCII characters.")
        if await self._hub.accounts.find(nick):
            raise Refused(Reason.NAME_TAKEN, f"{nick} is registered already. Send IDENTIFY.")
        if user.player and user.player.rooms:
            raise Refused(Reason.BUSY, "Finish your matches first: an account starts afresh.")
        await self._check_not_taken(user, nick)
        account = await self._hub.accounts.sign_up(nick, password, host, spare_loopback=True)
        user.note(f"{nick} is now registered. Next time, send IDENTIFY <password>.")
        await self._log_in(user, host, accounts.login(account))

    def log_out(self, user: User) -> None:
        if (player := user.player) is not None:
            user.player = None
            del self._users[fold(player.name)]
            self._lobby.leave(player)
            if not player.identity.verified:
                self._hub.moderation.forget_blocks(player.identity)

    def _expel(self, user: User, refusal: Refused) -> None:
        name = user.me.name
        self.log_out(user)
        # A client answers NOTLOGGEDIN with IDENTIFY, which would undo a kick.
        lapsed = refusal.reason is Reason.LOGGED_OUT
        user.say(m.message(str(refusal)), m.NotLoggedIn() if lapsed else m.BadName(m.Text(name)))
        user.on_expelled(user)

    async def _check_not_taken(self, user: User, nick: str) -> None:
        other = self.find(nick)
        if other is not None and other is not user and fold(other.nick or "") != fold(nick):
            # It has gone, and is logged out as soon as its last commands have been obeyed.
            await other.jobs.finished()
        if self.find(nick) not in (None, user):
            raise Refused(Reason.NAME_TAKEN, f"Somebody is logged in as {nick} already.")

    async def _log_in(self, user: User, host: str, login: Login) -> None:
        identity, credential = login
        self._hub.moderation.check(identity, host, credential)
        other = self.find(identity.name)
        # An account displaces a stranger, and its own older login unless that one is in a match.
        in_a_match = other and other.me.identity.verified and other.me.rooms
        if other not in (None, user) and identity.verified and not in_a_match:
            self._lobby.displace(other.me)
        await self._check_not_taken(user, identity.name)
        self._hub.moderation.check(identity, host, credential)
        user.say(m.GoodName(identity.name))
        if user.player is not None and user.player.identity == identity:
            user.player.credential = credential
            return
        self.log_out(user)
        if user.nick in user.link.members:
            user.link.advised.add(user.nick)
        self._users[fold(identity.name)] = user
        # An account that is open in a browser can be used here too.
        user.player = self._lobby.enter(
            identity,
            partial(self._notify, user),
            Ability.CHALLENGE | Ability.CHAT | Ability.RETURN | Ability.ON_CALL,
            capacity=self._capacity,
            unique=False,
            address=host,
            credential=credential,
            expel=partial(self._expel, user),
        )
        if identity.kind is Kind.ACCOUNT:
            with suppress(StoreFailed):
                for line in await self._hub.store.read(awaited.where, self._hub, identity):
                    user.advise(line)


def _check_nick(nick: str) -> None:
    if not ircline.is_nick(nick):
        raise Refused(Reason.BAD_NAME, f"A nick is {ircline.NICK_RULE}.")
    if ircline.is_reserved(nick):
        raise Refused(Reason.BAD_NAME, "Nicks that contain 'serv' are reserved.")


def open_identity(nick: str) -> Identity | None:
    """Return the identity of a nick that needs no password unless it is registered."""
    if nick.lower().startswith("[bot]"):
        return Identity.of(Kind.UNVERIFIED, nick)
    if found := re.fullmatch(r"(guest|bot)([1-9][0-9]*)", fold(nick)):
        number = int(found[2])
        if found[1] == "guest" and number in _GUESTS:
            return Identity.of(Kind.GUEST, f"Guest{number}")
        if found[1] == "bot" and number >= _GUESTS.start:
            return Identity.of(Kind.UNVERIFIED, f"Bot{number}")
    return None


def _is_spoken_for(connection: Connection, name: str, since: float) -> bool:
    """Whether a guest name is registered, or its last holder may come back to a match."""
    owner = Identity.of(Kind.GUEST, name).owner
    held = history.search(connection, game="thud", status=Status.HELD, owners=[owner], limit=1)
    return any(match.started > since for match in held) or bool(accounts.find(connection, name))
