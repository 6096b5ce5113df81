"""A player's side of Thud."""
