"""Posting every finished match to the URLs that the operator names."""
