"""Running matches: a player's commands, and what it hears of its rooms."""

from typing import cast

from twisted.internet.defer import Deferred

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.threads import Threads
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.position import (
    SIDE_NAMES,
    Position,
    describe_terms,
    side_of,
)
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import ACCEPT, DECLINE, OFFER, Move, State
from gamehub.hub.events import Ended, Moved, Started
from gamehub.hub.players import Player
from gamehub.hub.progress import MOST_QUIET_MOVES
from gamehub.hub.room import Room
from gamehub.store.records import Status


async def move(user: User, command: m.Move) -> None:
    room = await _room(user.me, command.id)
    side = side_of(room.state, room.seat_of(user.me))
    if command.side != side:
        refusal = Refused(Reason.ILLEGAL_MOVE, f"You play the {SIDE_NAMES[side]} in this half.")
        room.note_refusal(user.me, refusal, [command.x1, command.y1, command.x2, command.y2])
        raise refusal
    await room.play(user.me, Move(command.x1, command.y1, command.x2, command.y2))
    user.moved = True


async def say_word(user: User, match_id: int, word: str) -> None:
    """Offer to end the half, or answer such an offer."""
    await (await _room(user.me, match_id)).play(user.me, word)


async def postpone(user: User, match_id: int) -> None:
    await (await _room(user.me, match_id)).hold(user.me)


async def _room(player: Player, match_id: int) -> Room:
    """Return the player's running match, once no change to it is on its way to the store."""
    if room := next((room for room in player.rooms if room.id == match_id), None):
        await room.settled()
        if room.live:
            return room
    raise Refused(
        Reason.NOT_PLAYING,
        f"You are not playing match {match_id}. To continue one that is on hold, send CHALLENGE.",
    )


def tell_started(user: User, event: Started, builders: Threads) -> None:
    room, position = event.room, Position.of(event.room)
    seat = room.seat_of(user.me)
    shape = m.AcceptedContinue if event.resumed else m.Play
    side, board = side_of(room.state, seat), room.match.options["board"]
    user.say(shape(room.id, position.names[1 - seat], side, board))
    if terms := describe_terms(room.terms):
        left = f" {position.time_left()}" if event.resumed and position.times else ""
        user.note(f"Match {room.id} is played {terms}.{left}")
    if room.purpose is not None:
        user.note(f"Match {room.id} is part of {room.purpose}: to leave is to lose.")
    if event.resumed:
        user.say_when_ready(lambda: builders.run(position.data, "REPLAY"))
    if position.state.offered_by == 1 - seat:
        Deferred.fromCoroutine(_let_offer_lapse(user, room))


async def _let_offer_lapse(user: User, room: Room) -> None:
    """A replay cannot show an open offer, and a client may have answered it with POSTPONE."""
    try:
        await room.play(user.me, DECLINE)
    except Refused:
        if room.live:
            user.say(m.Resigning(room.id))


def tell_moved(user: User, event: Moved) -> None:
    room, before, after = event.room, cast(State, event.before), cast(State, event.after)
    seat, effect = room.seat_of(user.me), after.effect
    if event.forced:
        if event.move == ACCEPT:
            user.say(m.GameOver(room.id))
            user.note(f"The half has ended: nothing was taken for {MOST_QUIET_MOVES} moves.")
    elif event.seat != seat:
        if event.move == OFFER:
            user.say(m.Resigning(room.id))
        elif before.offered_by is not None:
            user.say((m.AcceptedResign if event.move == ACCEPT else m.RejectedResign)(room.id))
        if isinstance(event.move, Move) and effect is not None:
            side = side_of(before, event.seat)
            user.say(m.OpponentMove(room.id, side, effect.score, *event.move))
    if isinstance(event.move, Move) and effect is not None and effect.ended_half:
        user.say(m.GameOver(room.id))
    if after.half != before.half:
        position = Position.of(room)
        user.say(m.message(position.summary()), position.info(seat))


def tell_ended(user: User, event: Ended) -> None:
    room, position = event.room, Position.of(event.room)
    if room.match.status is Status.HELD:
        if event.by is not user.me:
            user.say(m.HoldGame(room.id))
    elif position.state.outcome is None:
        user.say(*position.early_end(room.seat_of(user.me)))
    else:
        user.note(position.summary())
