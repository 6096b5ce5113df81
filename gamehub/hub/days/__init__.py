"""Matches by the day. They live in the store, and get a room only while somebody needs one."""
