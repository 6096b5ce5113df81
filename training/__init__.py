"""The scripts that fit the computer players' weights by self-play. They need NumPy."""
