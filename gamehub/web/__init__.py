"""The web listener: the HTTP API, and the pages and socket by which a browser plays."""
