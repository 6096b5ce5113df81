"""Othello over TCP: lines of fields that are separated by tildes."""
