"""Everything that knows Connect Four."""

from gamehub.games.connect4.rules import *  # noqa: F403
from gamehub.games.connect4.rules import GAME as GAME
from gamehub.parts import declare

declare(
    GAME,
    __name__,
    protocol="protocol.service",
    client="protocol.client:ConnectFourClient",
    stand_in="protocol.standin:ConnectFourStandIn",
    strategy="strategy:ConnectFour",
    view="view",
    static="static",
    lesson="lesson:LESSON",
    terminal="terminal:ConnectFour",
)
