"""GameServ tells an account at login of its matches by the day."""

import re

from tests.days.scenes import Member, start
from tests.games.thud.protocol.users import User


def test_a_login_is_told_where_it_is_awaited_in_notices_that_a_program_can_ignore(start_hub):
    rig = start_hub("ircd", "thud", "web")
    ann, ben = Member(rig, "ann", "othello"), Member(rig, "ben", "othello")
    match, _ = start(ann, ben), start(ben, ann)
    ben.ask_for(against="ann")
    user = User(rig, b"ann").join()
    user.say(b"IDENTIFY " + ann.token.encode())
    rig.advance(1)
    heard = user.client.read().decode()
    lines = re.findall(r"GameServ!\S+ (\w+) ann :(.*)\r", heard)
    assert [verb for verb, _ in lines] == ["PRIVMSG", "NOTICE", "NOTICE"]
    assert re.fullmatch(
        rf"Your turn in Othello against ben, until .* UTC\. \S*/matches/{match}", lines[1][1]
    )
    assert lines[2][1].startswith("ben challenges you to Othello: 3 days for each move, rated.")
