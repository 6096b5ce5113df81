"""Two Othello clients whose match a test plays a few moves at a time."""

from tests.e2e.crowd import scripts


class Pair:
    def __init__(self, hub, names=(b"ann", b"ben")):
        clients = {name: hub.connect("othello") for name in names}
        for name, client in clients.items():
            client.send(b"HELLO~pair\nLOGIN~%s\nQUEUE\n" % name)
        for client in clients.values():
            seated = client.until(rb"^NEWGAME~(.+)~(.+)").groups()
        self.seats = [clients[name] for name in seated]
        self.script = scripts()[0]
        self.moves = []
        """Those that both have heard, as the store has them."""

    def attempt(self):
        """Send the next move, and tell whether it was taken."""
        ply = len(self.moves)
        mover, other, line = self.seats[ply % 2], self.seats[1 - ply % 2], self.script[ply]
        mover.send(line)
        if (answer := mover.line()).startswith(b"ERROR"):
            return False
        assert answer == other.line() == line
        self.moves.append(int(line.removeprefix(b"MOVE~")))
        return True

    def play(self, moves):
        for _ in range(moves):
            assert self.attempt()

    def finish(self):
        self.play(len(self.script) - len(self.moves))
        assert all(client.line().startswith(b"GAMEOVER") for client in self.seats)
