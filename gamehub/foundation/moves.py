"""Making a seat's move, whether or not it is that seat's turn."""

from gamehub.foundation.errors import Reason, Refused
from gamehub.interfaces import IInterjections, IState, Move


def advance(state: IState, seat: int, move: Move) -> IState:
    if seat == state.turn:
        return state.play(move)
    if IInterjections.providedBy(state):
        return IInterjections(state).interject(seat, move)
    raise Refused(Reason.NOT_YOUR_TURN, "It is not your turn.")
