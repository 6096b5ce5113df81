from tests.games.limits import ListenerLimits


class TestLimits(ListenerLimits):
    component = "connect4"
    login = b"CONNECT %b\n"
    question = b"PLAYERS ALL\n"
    full = b"ERROR 000\n"
    login_too_slow = b"ERROR 012\n"
    line_too_long = name_too_long = b"ERROR 011\n"
