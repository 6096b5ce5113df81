"""What outlives the process. Each query is a plain function of a connection."""
