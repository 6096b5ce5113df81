"""What the built-in games have in common."""

from typing import Any, ClassVar

import msgspec

from gamehub.interfaces import JSON, IllegalMove, Malformed, Move, Options, Outcome

DRAW = Outcome((0, 0), "full")
LINE_WINS = (Outcome((0, 1), "line"), Outcome((1, 0), "line"))


def match_over() -> IllegalMove:
    return IllegalMove("over", "The match is over.")


def _convert(data: JSON, form: Any, expected: str) -> Any:
    """Read JSON strictly: neither ``true`` nor ``1.0`` is an integer."""
    try:
        return msgspec.convert(data, form)
    except (msgspec.ValidationError, UnicodeError):
        raise Malformed(expected) from None


class OptionsForm(msgspec.Struct, forbid_unknown_fields=True):
    """Subclass this with a field, and its default, for each option of a game."""


class Rules:
    """Most of `IGame`, for two seats and no options unless a subclass says otherwise."""

    adjournable = False

    options_form: ClassVar[type[OptionsForm]] = OptionsForm
    options_help: ClassVar[str] = "This game has no options."
    move_form: ClassVar[Any] = tuple[int, int]
    move_help: ClassVar[str] = "A move is [x, y], two integers."

    def options(self, chosen: Options) -> Options:
        return msgspec.structs.asdict(_convert(chosen, self.options_form, self.options_help))

    def seats(self, options: Options) -> int:
        return 2

    def rematch(self, options: Options) -> Options:
        return options

    def encode_move(self, move: Move) -> JSON:
        return list(move) if isinstance(move, tuple) else move

    def decode_move(self, data: JSON) -> Move:
        # Only the form is checked: whether a cell is on the board is for `play` to say.
        return _convert(data, self.move_form, self.move_help)
