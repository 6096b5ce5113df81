"""What the account page shows, and the making and revoking of tokens. A token can do none of it."""

import msgspec

from gamehub.hub.service import Hub
from gamehub.store import groups
from gamehub.web.answers import make_router, send_json
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions


class _NewToken(msgspec.Struct):
    label: str = ""
    submit: bool = False


class _OldToken(msgspec.Struct):
    id: int


class TokenRoutes(Routes):
    router = make_router()
    prefixes = ("/data/account",)

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._sessions = sessions

    @router.route("/data/account", methods=["GET"])
    async def account(self, request: Request) -> bytes:
        session = await self._sessions.logged_in(request)
        me, accounts = session.identity, self._hub.accounts
        return send_json(
            request,
            {
                "tokens": [token._asdict() for token in await accounts.tokens(me)],
                "groups": await self._hub.store.read(groups.of_member, me),
                "moderator": session.moderator,
            },
        )

    @router.route("/data/account/add-token", methods=["POST"])
    async def add(self, request: Request) -> bytes:
        me, form = await self._sessions.account(request), request.form(_NewToken)
        token, secret = await self._hub.accounts.add_token(me, form.label.strip(), form.submit)
        return send_json(request, token._asdict() | {"secret": secret})

    @router.route("/data/account/revoke-token", methods=["POST"])
    async def revoke(self, request: Request) -> bytes:
        me, form = await self._sessions.account(request), request.form(_OldToken)
        await self._hub.accounts.revoke_token(me, form.id)
        return send_json(request, {})
