"""Computer players: the choosers of moves, and the house bots that use them."""
