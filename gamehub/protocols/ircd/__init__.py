"""The embedded IRC server, on which GameServ and its players meet by default."""
