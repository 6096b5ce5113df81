"""Everything that knows Blokus."""

from gamehub.games.blokus.rules import *  # noqa: F403
from gamehub.games.blokus.rules import GAME as GAME
from gamehub.parts import declare

declare(
    GAME,
    __name__,
    protocol="protocol.service",
    client="protocol.client:BlokusClient",
    stand_in="protocol.standin:BlokusStandIn",
    strategy="strategy:Blokus",
    view="view",
    static="static",
    lesson="lesson:LESSON",
    terminal="terminal:Blokus",
    notation="notation:Blokus",
)
