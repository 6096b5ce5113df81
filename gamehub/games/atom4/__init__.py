"""Everything that knows ATOM-4."""

from gamehub.games.atom4.rules import *  # noqa: F403
from gamehub.games.atom4.rules import GAME as GAME
from gamehub.parts import declare

declare(
    GAME,
    __name__,
    protocol="protocol.service",
    client="protocol.client:Atom4Client",
    stand_in="protocol.standin:Atom4StandIn",
    strategy="strategy:Atom4",
    view="view",
    static="static",
    lesson="lesson:LESSON",
    terminal="terminal:Atom4",
)
