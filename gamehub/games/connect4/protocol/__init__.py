"""Connect Four in a cube, over TCP: lines of words that are separated by spaces."""
