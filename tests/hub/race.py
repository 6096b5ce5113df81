"""A game so small that the hub's tests need know no real one: take 1 or 2, and reach 5 first."""

from dataclasses import dataclass, replace

from zope.interface import implementer

from gamehub.interfaces import IGame, IllegalMove, IState, Malformed, Outcome


@implementer(IState)
@dataclass(frozen=True)
class State:
    seats: int
    total: int = 0
    turn: int = 0
    gone: frozenset = frozenset()
    outcome: Outcome | None = None
    scores = ()

    def moves(self):
        return iter(() if self.outcome else (1, 2))

    def play(self, move):
        if move == "explode":
            raise ZeroDivisionError
        if move not in (1, 2):
            raise IllegalMove("amount", "Take 1 or 2.")
        if self.total + move >= 5:
            ranks = tuple(int(seat != self.turn) for seat in range(self.seats))
            return replace(self, total=5, outcome=Outcome(ranks, "reached"))
        return replace(self, total=self.total + move)._pass_turn()

    def leave(self, seat):
        if self.seats - len(self.gone) <= 2:
            return None
        state = replace(self, gone=self.gone | {seat})
        return state._pass_turn() if seat == self.turn else state

    def _pass_turn(self):
        order = [(self.turn + step) % self.seats for step in range(1, self.seats + 1)]
        return replace(self, turn=next(seat for seat in order if seat not in self.gone))


@implementer(IGame)
class Race:
    title = "Race"

    def __init__(self, name, adjournable):
        self.name = name
        self.adjournable = adjournable

    def options(self, chosen):
        if chosen.get("seats", 2) not in (1, 2, 3):
            raise Malformed("There are 1 to 3 seats.")
        return {"seats": chosen.get("seats", 2)}

    def seats(self, options):
        return options["seats"]

    def start(self, options):
        return State(options["seats"])

    def rematch(self, options):
        return options

    def encode_move(self, move):
        return move

    decode_move = encode_move

    def encode_state(self, state):
        return {"total": state.total}


GAMES = {"race": Race("race", False), "postal": Race("postal", True)}
