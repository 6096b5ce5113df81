"""Hosted bots as the hub has them. It stores and referees them, and never runs one."""
