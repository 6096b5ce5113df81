"""Declares ``twistd gamehub``."""

from twisted.application.service import ServiceMaker

gamehub = ServiceMaker("gamehub", "gamehub.tap", "A server for turn-based board games.", "gamehub")
