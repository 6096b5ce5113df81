"""Players, tables and rooms: all that the protocols share. Nothing here names a game."""
