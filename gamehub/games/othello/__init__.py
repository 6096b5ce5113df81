"""Everything that knows Othello."""

from gamehub.games.othello.rules import *  # noqa: F403
from gamehub.games.othello.rules import GAME as GAME
from gamehub.parts import declare

declare(
    GAME,
    __name__,
    protocol="protocol.service",
    client="protocol.client:OthelloClient",
    stand_in="protocol.standin:OthelloStandIn",
    strategy="strategy:Othello",
    view="view",
    static="static",
    lesson="lesson:LESSON",
    terminal="terminal:Othello",
    notation="notation:Othello",
)
