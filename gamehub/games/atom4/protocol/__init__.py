"""The ATOM-4 network protocol, version 2.0: lines of words."""
