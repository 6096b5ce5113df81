"""Declares the parts of gamehub that have a section and a service of their own.

They start in this order and stop in the reverse.
"""

from gamehub.plugins import Component

othello = Component("othello", "gamehub.protocols.othello.service")
connect4 = Component("connect4", "gamehub.protocols.connect4.service")
atom4 = Component("atom4", "gamehub.protocols.atom4.service")
blokus = Component("blokus", "gamehub.protocols.blokus.service")
ircd = Component("ircd", "gamehub.protocols.ircd.service")
thud = Component("thud", "gamehub.protocols.thud.service")
web = Component("web", "gamehub.web.service")
webhooks = Component("webhooks", "gamehub.webhooks.service")
bots = Component("bots", "gamehub.bots.service")
