"""The Blokus protocol, version 1: counted lines of arbitrary octets."""
