"""A closed-loop Othello load: each client moves as soon as it hears the move before.

It does little work of its own, because the benchmarks use it on the server's machine.
"""

import random
import select
import socket
import time
import zlib
from collections import deque
from functools import cache

from gamehub.games.othello import State

PATIENCE = 60


@cache
def scripts():
    """Random matches of equal length, which fill the board with no pass."""
    chance, found = random.Random(0), []
    while len(found) < 32:
        state, moves = State(), []
        while state.outcome is None:
            moves.append(chance.choice(list(state.moves())))
            state = state.play(moves[-1])
        if len(moves) == 60 and 64 not in moves:
            found.append([b"MOVE~%d\n" % move for move in moves])
    return found


SHORTEST = [[b"MOVE~%d\n" % move for move in (44, 29, 20, 45, 38, 43, 52, 37, 34)]]
"""Black has every disc after nine moves."""


class Member:
    def __init__(self, crowd, port, name):
        self.crowd = crowd
        self.name = name
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.settimeout(None)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.sendall(b"HELLO~crowd\nLOGIN~%s\n" % name)
        self.buffer = b""
        self.matches = []
        """For each match that it heard start: the names, the move lines and the GAMEOVER."""

    def read(self):
        data = self.socket.recv(65536)
        if not data:
            raise ConnectionResetError
        *lines, self.buffer = (self.buffer + data).split(b"\n")
        for line in lines:
            self.hear(line)

    def hear(self, line):
        crowd = self.crowd
        if line.startswith(b"MOVE"):
            if self.ply % 2 == self.seat:
                crowd.moves += 1
                if crowd.round_trips is not None:
                    crowd.round_trips.append(time.perf_counter() - self.sent)
            self.heard.append(line)
            self.ply += 1
            if self.ply == len(self.script):
                self.socket.send(b"QUEUE\n")
            self.move()
        elif line.startswith(b"NEWGAME"):
            self.seat = line.split(b"~")[1:].index(self.name)
            self.script = crowd.scripts[zlib.crc32(line) % len(crowd.scripts)]
            self.ply, self.heard = 0, [line]
            crowd.started += self.seat == 0
            if crowd.remember:
                self.matches.append(self.heard)
            self.move()
        elif line.startswith(b"GAMEOVER"):
            self.heard.append(line)
            crowd.finished += self.seat == 0
            if self.ply < len(self.script):
                self.socket.send(b"QUEUE\n")
        elif line == b"LOGIN":
            crowd.logged_in += 1
        elif not line.startswith(b"HELLO"):
            raise AssertionError(f"{self.name} heard {line}")

    def move(self):
        if self.ply % 2 == self.seat and self.ply < len(self.script):
            if self.crowd.pace is None:
                self.send_move()
            else:
                self.crowd.thinking.append(self)

    def send_move(self):
        self.sent = time.perf_counter()
        self.socket.send(self.script[self.ply])


class Crowd:
    """``players`` clients, logged in. They are idle until `queue`."""

    def __init__(self, port, players, prefix=b"p", remember=False, short=False):
        self.scripts = SHORTEST if short else scripts()
        self.moves = self.started = self.finished = self.logged_in = 0
        self.pace = None
        """Moves a second, of all together. With None each moves at once, and with 0 never."""
        self.thinking = deque()
        self.round_trips = None
        self.remember = remember
        self.members = {}
        self._poll = select.epoll()
        for number in range(players):
            member = Member(self, port, b"%s%d" % (prefix, number))
            self.members[member.socket.fileno()] = member
            self._poll.register(member.socket, select.EPOLLIN)
            self.run(lambda number=number: number - self.logged_in < 500)
        self.run(lambda: self.logged_in == players)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for member in self.members.values():
            member.socket.close()
        self._poll.close()

    def queue(self):
        for member in self.members.values():
            member.socket.send(b"QUEUE\n")

    def run(self, until):
        while not until():
            ready = self._poll.poll(PATIENCE)
            assert ready, "the server has gone quiet"
            for descriptor, _ in ready:
                self.members[descriptor].read()

    def play_at(self, pace, seconds):
        self.pace, began, sent = pace, time.perf_counter(), 0
        while (spent := time.perf_counter() - began) < seconds:
            while self.thinking and sent < spent * pace:
                self.thinking.popleft().send_move()
                sent += 1
            for descriptor, _ in self._poll.poll(0.001):
                self.members[descriptor].read()

    def play(self, moves):
        goal = self.moves + moves
        self.run(lambda: self.moves >= goal)

    def hear_out(self):
        """Take in whatever a dead server had sent."""
        for member in self.members.values():
            member.move = lambda: None
            try:
                while True:
                    member.read()
            except OSError:
                pass
