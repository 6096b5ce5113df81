"""The ``gamehub`` command."""
