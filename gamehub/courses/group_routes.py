"""What the organisers' pages do to groups."""

from msgspec import Struct
from sqlalchemy import Connection

from gamehub.courses import importing, membership
from gamehub.courses.classlists import reader
from gamehub.courses.classlists.records import LARGEST_FILE, ClassList, Unreadable
from gamehub.courses.classlists.tables import Options
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.powers import Target
from gamehub.hub.service import Hub
from gamehub.store import audit
from gamehub.web.answers import make_router, send_json
from gamehub.web.request import Request
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions


class _Member(Struct):
    group: str
    name: str
    team: str | None = None


async def class_list(hub: Hub, request: Request) -> ClassList:
    """Read the list that is a request's body, as its query says."""
    columns = [each.strip() for each in (request.text("columns") or "").split(",") if each.strip()]
    no_headings = request.text("no_headings") is not None
    options = Options(columns, request.text("encoding"), request.text("sheet"), no_headings)
    try:
        return await hub.builders.run(reader.read, request.content.getvalue(), options)
    except Unreadable as error:
        raise Refused(Reason.MALFORMED, f"That list cannot be read: {error}.") from None


class GroupRoutes(Routes):
    router = make_router()
    prefixes = ("/data/groups",)
    largest_body = LARGEST_FILE

    def __init__(self, hub: Hub, sessions: Sessions) -> None:
        self._hub = hub
        self._sessions = sessions

    @router.route("/data/groups/<any(add, remove):action>", methods=["POST"])
    async def change(self, request: Request, action: str) -> bytes:
        form, by = request.form(_Member), await self._sessions.moderator(request)

        def change(connection: Connection, moderator: str, now: float) -> None:
            if action == "add":
                done = membership.add(connection, form.group, form.name, form.team, now)
            else:
                done = membership.remove(connection, form.group, form.name, now)
            audit.record(connection, moderator, now, action, f"group {form.group}", done)

        await self._hub.moderation.act(by, change, on=Target())
        return send_json(request, {})

    @router.route("/data/groups/import", methods=["POST"])
    async def import_list(self, request: Request) -> bytes:
        request.check_origin()
        hub, by = self._hub, await self._sessions.moderator(request)
        group = membership.checked_name(request.text("group") or "")
        switches = (request.text(each) is not None for each in ("pseudonyms", "sync", "invite"))
        wishes = importing.Wishes(group, request.text("teams"), *switches)
        if wishes.invite and not hub.sends_mail:
            raise Refused(Reason.BAD_OPTIONS, "This hub sends no mail.")
        listed = await class_list(hub, request)
        plan = await hub.store.read(importing.plan, wishes, listed)
        # One at a time, so that a login never waits behind a class.
        newcomers, logins = plan.newcomers([await hub.accounts.new_password() for _ in plan.new])
        if request.connection.hung_up:
            raise Refused(Reason.TOO_SLOW, "Nobody is there to take the passwords.")

        def commit(connection: Connection, moderator: str, now: float) -> None:
            importing.commit_at_once(connection, plan, newcomers, now)
            audit.record(
                connection, moderator, now, "import", f"group {group}", f"{len(newcomers)} new"
            )

        await hub.moderation.act(by, commit, on=Target())
        remarks = [*listed.guesses, *plan.found.guesses, *plan.summary(done=True)]
        return send_json(request, {"table": logins, "remarks": remarks})
