"""The two binary forms of Thud's protocol: UPDATE, a position, and REPLAY, a history."""

from collections.abc import Iterable, Iterator
from itertools import chain

from gamehub.games.thud.rules import ACCEPT, GAME, OFFER, Move, State
from gamehub.interfaces import JSON, Malformed

END_OF_HALF = bytes([0, 0, 0, 1])
END_OF_MATCH = bytes([0, 0, 0, 2])


def update(state: State) -> bytes:
    """Return x and y for each Dwarf and then each Troll, with 0, 0 for one that is taken."""
    return bytes(chain.from_iterable(cell or (0, 0) for cell in state.dwarfs + state.trolls))


def replay(moves: Iterable[JSON]) -> bytes:
    """Return four bytes for each move on the board and for the end of each half.

    ``moves`` are as they are stored, with None for an end before time. Only playing them shows
    where a half ended by itself, so this is no work for the reactor.
    """
    return b"".join(_entries(moves))


def _entries(moves: Iterable[JSON]) -> Iterator[bytes]:
    state = State.new()
    for stored in moves:
        if stored is None:
            yield END_OF_HALF + END_OF_MATCH if state.half == 1 else END_OF_MATCH
            return
        move, half = GAME.decode_move(stored), state.half
        # An offer may have been made out of turn, and leaves no trace unless it is accepted.
        if move == ACCEPT:
            state = state.play(OFFER).play(ACCEPT)
        elif isinstance(move, Move):
            state = state.play(move)
            yield bytes(move)
        if state.outcome is not None:
            yield END_OF_MATCH
        elif state.half != half:
            yield END_OF_HALF


def restore(data: bytes) -> State:
    """Return the position to which a `replay` leads, or raise `Malformed` or `IllegalMove`."""
    if len(data) % 4:
        raise Malformed("A replay has four bytes for each move.")
    state = State.new()
    for start in range(0, len(data), 4):
        entry = data[start : start + 4]
        if entry not in (END_OF_HALF, END_OF_MATCH):
            state = state.play(Move(*entry))
            continue
        while state.outcome is None and state.half <= entry[-1]:
            state = state.play(OFFER).play(ACCEPT)
    return state
