"""Migration 0003 imports `skeleton` from here, and a released migration is never edited."""

from gamehub.foundation.lookalikes import skeleton

__all__ = ["skeleton"]
