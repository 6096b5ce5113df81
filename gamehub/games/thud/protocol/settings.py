"""What a link to an IRC server is told, and the ``[thud]`` section, which adds to it."""

from typing import Annotated

from msgspec import Meta

from gamehub.config import Count, Positive, Seconds, Section
from gamehub.irc import line as ircline

_Word = Annotated[str, Meta(pattern=r"\A(?!:)[!-~]{0,200}\Z")]
_Secret = Annotated[str, Meta(pattern=r"\A[^\x00\r\n]{0,400}\Z")]


class LinkSettings(Section, frozen=True):
    nick: str = "GameServ"
    channel: str = "#Thudgame"
    channel_key: _Word = ""
    password: _Secret = ""
    sasl_user: _Secret = ""
    sasl_password: _Secret = ""
    oper_name: _Word = ""
    oper_password: _Secret = ""
    modes: Annotated[str, Meta(pattern=r"\A([+-][ -~]{1,100})?\Z")] = ""
    send_rate: Seconds = 1.0
    link_timeout: Seconds = 120
    """Seconds of silence after which the link is dead. 0 is for a link that needs no checks."""

    def __post_init__(self) -> None:
        if not ircline.is_nick(self.nick):
            raise ValueError(f"nick must be {ircline.NICK_RULE}")
        if not (ircline.is_channel(self.channel) and self.channel.isascii()):
            raise ValueError("channel must be one word of ASCII, such as #Thudgame")
        if bool(self.sasl_user) != bool(self.sasl_password):
            raise ValueError("sasl_user and sasl_password go together")
        if bool(self.oper_name) != bool(self.oper_password):
            raise ValueError("oper_name and oper_password go together")


class Settings(LinkSettings, frozen=True):
    server: str = ""
    ca_file: str = ""
    network: str = ""
    matches_per_player: Count = 64
    link_timeout: Positive = 120
