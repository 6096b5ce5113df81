"""Running matches: a player's commands, and what it hears of its rooms."""

from typing import cast

from twisted.internet.defer import Deferred

from gamehub.errors import Reason, Refused
from gamehub.games.thud import ACCEPT, DECLINE, OFFER, Move, State
from gamehub.hub.events import Ended, Moved, Started
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.protocols.thud import messages as m
from gamehub.protocols.thud.caller import Caller
from gamehub.protocols.thud.position import SIDE_NAMES, Position, side_of
from gamehub.store.records import Status
from gamehub.threads import Threads


async def move(caller: Caller, command: m.Move) -> None:
    room = await _room(caller.me, command.id)
    side = side_of(room.state, room.seat_of(caller.me))
    if command.side != side:
        raise Refused(Reason.ILLEGAL_MOVE, f"You play the {SIDE_NAMES[side]} in this half.")
    await room.play(caller.me, Move(command.x1, command.y1, command.x2, command.y2))
    caller.moved = True


async def say_word(caller: Caller, match_id: int, word: str) -> None:
    """Offer to end the half, or answer such an offer."""
    await (await _room(caller.me, match_id)).play(caller.me, word)


async def postpone(caller: Caller, match_id: int) -> None:
    await (await _room(caller.me, match_id)).hold(caller.me)


async def _room(player: Player, match_id: int) -> Room:
    """Return the player's running match, once no change to it is on its way to the store."""
    if room := next((room for room in player.rooms if room.id == match_id), None):
        await room.lock.free()
        if room.live:
            return room
    raise Refused(
        Reason.NOT_PLAYING,
        f"You are not playing match {match_id}. To continue one that is on hold, send CHALLENGE.",
    )


def tell_started(caller: Caller, event: Started, builders: Threads) -> None:
    room, position = event.room, Position.of(event.room)
    seat = room.seat_of(caller.me)
    shape = m.AcceptedContinue if event.resumed else m.Play
    side, board = side_of(room.state, seat), room.match.options["board"]
    caller.say(shape(room.id, position.names[1 - seat], side, board))
    if event.resumed:
        caller.say_when_ready(lambda: builders.run(position.data, "REPLAY"))
    if position.state.offered_by == 1 - seat:
        Deferred.fromCoroutine(_let_offer_lapse(caller, room))


async def _let_offer_lapse(caller: Caller, room: Room) -> None:
    """A replay cannot show an open offer, and a client may have answered it with POSTPONE."""
    try:
        await room.play(caller.me, DECLINE)
    except Refused:
        if room.live:
            caller.say(m.Resigning(room.id))


def tell_moved(caller: Caller, event: Moved) -> None:
    room, before, after = event.room, cast(State, event.before), cast(State, event.after)
    seat, effect = room.seat_of(caller.me), after.effect
    if event.seat != seat:
        if event.move == OFFER:
            caller.say(m.Resigning(room.id))
        elif before.offered_by is not None:
            caller.say((m.AcceptedResign if event.move == ACCEPT else m.RejectedResign)(room.id))
        if isinstance(event.move, Move) and effect is not None:
            side = side_of(before, event.seat)
            caller.say(m.OpponentMove(room.id, side, effect.score, *event.move))
    if isinstance(event.move, Move) and effect is not None and effect.ended_half:
        caller.say(m.GameOver(room.id))
    if after.half != before.half:
        position = Position.of(room)
        caller.say(m.message(position.summary()), position.info(seat))


def tell_ended(caller: Caller, event: Ended) -> None:
    room = event.room
    if room.match.status is Status.FINISHED:
        # A player in a browser can give the whole match up.
        if room.steps[-1].departure:
            caller.say(m.GameOver(room.id))
        caller.note(Position.of(room).summary())
    elif room.match.status is Status.INTERRUPTED:
        caller.say(m.GameOver(room.id), m.message(f"The server has broken match {room.id} off."))
    elif event.by is not caller.me:
        caller.say(m.HoldGame(room.id))
