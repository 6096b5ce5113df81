"""Declares the parts of gamehub that have a section and a service of their own.

They start in this order, before the games' protocols, and stop in the reverse.
"""

from gamehub.plugins import Component

ircd = Component("ircd", "gamehub.irc.service")
web = Component("web", "gamehub.web.service")
webhooks = Component("webhooks", "gamehub.webhooks.service")
mail = Component("mail", "gamehub.mail.service")
bots = Component("bots", "gamehub.bots.service")
tournaments = Component("tournaments", "gamehub.tournaments.service")
hosting = Component("hosting", "gamehub.hosting.service")
courses = Component("courses", "gamehub.courses.service")
