"""The rules of the built-in games: immutable values, with no I/O and no clock."""
