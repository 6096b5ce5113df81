"""The bytes behind the URLs that GameServ gives out in ``WEBUPDATE``."""

from gamehub.games.thud import notation

DOWNLOADS = {
    "update": lambda moves, state: notation.update(state),
    "replay": lambda moves, state: notation.replay(moves),
}
