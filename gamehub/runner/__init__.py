"""A runner: the client of a hub that builds and plays hosted bots, each in a sandbox."""
