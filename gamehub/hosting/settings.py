"""The ``[hosting]`` section."""

from typing import Annotated, Literal

from msgspec import Meta

from gamehub.config import Section


class Settings(Section, frozen=True):
    uploaders: Literal["groups", "accounts", "nobody"] = "groups"
    memory: Annotated[int, Meta(ge=64, le=1 << 20)] = 512
    move_time: Annotated[float, Meta(gt=0, le=86400)] = 30
