"""The ``[mail]`` section."""

from gamehub.config import Positive, Section


class Settings(Section, frozen=True):
    server: str = ""
    password: str = ""
    sender: str = ""
    ca_file: str = ""
    timeout: Positive = 30
