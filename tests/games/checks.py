import pytest

from gamehub.interfaces import IllegalMove

HUGE = 10**5000  # More digits than str() will write.


def refusal(action, *arguments):
    """Return the reason for which a move is illegal."""
    with pytest.raises(IllegalMove) as caught:
        action(*arguments)
    assert str(caught.value).endswith(".")
    return caught.value.reason


def after(state, *moves):
    for move in moves:
        state = state.play(move)
    return state


def perft(state, depth, moves=lambda state: state.moves()):
    """Count the lines of play that are ``depth`` moves long."""
    if depth == 1:
        return sum(1 for _ in moves(state))
    return sum(perft(state.play(move), depth - 1, moves) for move in moves(state))
