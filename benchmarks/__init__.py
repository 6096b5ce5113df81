"""Measurements. None of this is installed, and none of it is a test."""
