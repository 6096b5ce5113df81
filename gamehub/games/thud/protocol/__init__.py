"""Thud over IRC: its messages, a link to an IRC server, and the bot GameServ."""
