"""Who a program is: the account whose token its request bears."""

from collections import OrderedDict
from hashlib import sha256
from http import HTTPStatus

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Login
from gamehub.hub.service import Hub
from gamehub.web.answers import HttpError
from gamehub.web.request import Request

_SEND_TOKEN = 'Send "Authorization: Bearer TOKEN", with a token from the account page.'
_MOST_KEPT = 50_000


class Bearers:
    """The token of an account that is playing is not read again, for its clock may be running.

    If such a token is revoked, that counts from the hub's next poll for bans.
    """

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._logins: OrderedDict[bytes, Login] = OrderedDict()
        """By a digest of the token, the least recently used first."""
        hub.moderation.lapse_observers.append(self._forget)

    def known(self, authorization: str) -> Login | None:
        """Return the login of an Authorization header whose token has been seen before."""
        return self._logins.get(_key(authorization)) if authorization else None

    async def authorize(self, request: Request) -> Login:
        """Return the request's login, or raise `Refused`."""
        key = _key(request.header("Authorization"))
        login = self._logins.get(key)
        if login is None or not self._is_playing(login.identity):
            login = await self._look_up(request)
        request.connection.act_as(*login)
        self._logins[key] = login
        self._logins.move_to_end(key)
        if len(self._logins) > _MOST_KEPT:
            self._logins.popitem(last=False)
        return login

    def _is_playing(self, account: Identity) -> bool:
        players = (each for lobby in self._hub.lobbies for each in lobby.players.of(account))
        return any(player.rooms for player in players)

    async def _look_up(self, request: Request) -> Login:
        scheme, token = _credentials(request.header("Authorization"))
        if scheme != "bearer":
            raise HttpError(HTTPStatus.UNAUTHORIZED, _SEND_TOKEN)
        try:
            return await self._hub.accounts.by_token(token, over_http=True)
        except Refused as refusal:
            if refusal.reason is Reason.BAD_PASSWORD:
                raise Refused(Reason.LOGGED_OUT, f"{refusal} {_SEND_TOKEN}") from None
            raise

    def _forget(self, lapsed: set[str]) -> None:
        for key, login in list(self._logins.items()):
            if login.credential in lapsed or login.identity.owner in lapsed:
                del self._logins[key]


def _credentials(authorization: str) -> tuple[str, str]:
    scheme, _, token = authorization.partition(" ")
    return scheme.lower(), token.strip()


def _key(authorization: str) -> bytes:
    return sha256(" ".join(_credentials(authorization)).encode()).digest()
