"""Everything that knows Thud."""

from gamehub.games.thud.rules import *  # noqa: F403
from gamehub.games.thud.rules import GAME as GAME
from gamehub.parts import declare

declare(
    GAME,
    __name__,
    protocol="protocol.service",
    client="protocol.client.player:ThudClient",
    strategy="strategy:Thud",
    view="view",
    static="static",
    lesson="lesson:LESSON",
    terminal="terminal:Thud",
    routes="routes:DOWNLOADS",
)
