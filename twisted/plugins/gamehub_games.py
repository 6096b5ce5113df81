"""The built-in games, declared as any other package would declare its own."""

from twisted.plugin import IPlugin
from zope.interface import alsoProvides

from gamehub.games import atom4, blokus, connect4, othello, thud

ATOM4 = atom4.GAME
BLOKUS = blokus.GAME
CONNECT4 = connect4.GAME
OTHELLO = othello.GAME
THUD = thud.GAME

# A loop would leave one game under a second name, and Twisted would find it twice.
alsoProvides(ATOM4, IPlugin)
alsoProvides(BLOKUS, IPlugin)
alsoProvides(CONNECT4, IPlugin)
alsoProvides(OTHELLO, IPlugin)
alsoProvides(THUD, IPlugin)
