from gamehub.foundation.errors import Reason
from gamehub.hub.players import Ability
from tests.harness import Inbox
from tests.hub.scenes import refused, start_match


def test_who_hears_what(rig, lobby):
    room, ann, ben = start_match(rig)
    cat, deaf = rig.enter("race", "cat"), rig.enter("race", "dan", Ability.NONE)
    room.watchers.add(watcher := Inbox())
    lobby.chat.to_lobby(ann, "all")
    lobby.chat.to_room(ann, "room", room)
    lobby.chat.whisper(ann, "psst", cat)
    with refused(Reason.UNREACHABLE):
        lobby.chat.whisper(ann, "psst", deaf)
    inboxes = [ann.listener, ben.listener, cat.listener, deaf.listener, watcher]
    heard = [[event.text for event in inbox] for inbox in inboxes]
    assert heard == [[], ["all", "room"], ["all", "psst"], [], ["room"]]


def test_twenty_lines_at_once_and_five_a_second(rig, lobby):
    ann, ben = rig.enter("race", "ann"), rig.enter("race", "ben")
    for allowed in (20, 5):
        for _ in range(allowed):
            lobby.chat.to_lobby(ann, "hi")
        with refused(Reason.RATE_LIMITED):
            lobby.chat.to_lobby(ann, "hi")
        assert len(ben.listener.take()) == allowed
        rig.advance(1)
