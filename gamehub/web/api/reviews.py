"""The computer's review of a finished match."""

from gamehub.bots.analysis import analysis_of
from gamehub.hub.service import Hub
from gamehub.web.answers import make_router, not_found, send_json
from gamehub.web.api.routes import MATCH_ID
from gamehub.web.api.shapes import Review
from gamehub.web.request import Request
from gamehub.web.routing import Operation, Routes

_PATH = "/api/matches/{id}/review"


class ReviewRoutes(Routes):
    router = make_router()
    prefixes = ("/api/matches/*/review",)
    operations = (
        Operation("GET", _PATH, "As much of a match's review as there is.", Review, (404,)),
        Operation("POST", _PATH, "Have a finished match reviewed.", Review, (404, 409, 422, 429)),
    )

    def __init__(self, hub: Hub) -> None:
        self._hub = hub

    @router.route(f"/api/matches/{MATCH_ID}/review", methods=["GET", "POST"])
    async def review(self, request: Request, match_id: int) -> bytes:
        analysis = analysis_of(self._hub)
        if request.method != b"POST":
            async with request.browsing_turn():
                review = await analysis.review(match_id)
        else:
            # A program sends no Origin; another site's page must not spend its visitor's share.
            if request.header("Origin"):
                request.check_origin()
            async with request.browsing_turn():
                review = await analysis.start_review(match_id, request.connection.address)
        if review is None:
            raise not_found("match")
        return send_json(request, review)
