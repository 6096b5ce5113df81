"""Drawing a board on a terminal, and reading the moves that are typed there."""
