"""Posting every finished match and tournament to the URLs that the operator names."""
