"""IRC: the codec for its lines, and the embedded server."""
