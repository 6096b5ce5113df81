"""The socket by which a page plays and watches. It is private between this and ``static``."""
