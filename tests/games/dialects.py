"""The same few things, said in each of the four protocols that have no password."""

import re

from gamehub.games.blokus.protocol.messages import MAGIC
from gamehub.store import accounts, tokens


class Othello:
    game = "othello"
    greeting = ("HELLO~test~CHAT~RANK~CHALLENGE~NAMEDQUEUES",)
    login, chat, ready = "LOGIN~$", "CHAT~$", "QUEUE"
    echoes = (
        *("WHISPER~$~hi", "WHISPER~bob~$", "CHALLENGE~$", "ACCEPT~$", "REJECT~$", "QUEUE~$"),
        *("LIST", "RANK", "MOVE~$", "HELLO~$", "ERROR~$", "CHALLENGE~bob"),
    )

    def wrap(self, line):
        return f"{line}\n".encode()


class ConnectFour(Othello):
    game = "connect4"
    greeting = ()
    login, chat, ready = "CONNECT $ 012", "CHAT MESSAGE GLOBAL $", "GAME READY"
    echoes = (
        *("CHAT MESSAGE GAME $", "CHAT MESSAGE PRIVATE bob $", "CHAT MESSAGE PRIVATE $ hi"),
        *("CHAT USER $", "CHALLENGE REQUEST $", "CHALLENGE DENY $", "CHALLENGE REQUEST bob"),
        *("PLAYERS ALL", "PLAYERS $", "LEADERBOARD ALL", "LEADERBOARD USER $", "GAME MOVE $ 0"),
    )


class Atom4(Othello):
    game = "atom4"
    greeting = ("ATOM4 CLNT 2.1 2.0",)
    login, chat, ready = "NAME $", "CHAT $", "PLAY"
    echoes = ("NAME other $", "NAME $ $", "WHO?", "MOVE $ 0", "GRR 802 $", "RSGN", "NEXT", "WATCH")


class Blokus:
    """A string is written <text>."""

    game = "blokus"
    greeting = (f"MAGIC:<{MAGIC.decode()}>c1#",)
    login, chat, ready = "REG:<$>", "CHAT:<><$>", "NEWGAME:<>2#1#<tiny>"
    echoes = ("NEWGAME:<>2#1#<$>", "NEWGAME:<\0>2#1#<t><$>", "JOIN:+o<$>", "CHAT:<$><hi>")

    def wrap(self, line):
        line = re.sub("<([^>]*)>", lambda s: f'{len(s[1].encode()) or ""}"{s[1]}', line).encode()
        return b"%d~%b" % (len(line), line)


DIALECTS = {each.game: each() for each in (Othello, ConnectFour, Atom4, Blokus)}


class Party:
    """A hub with one of those listeners, and clients of it."""

    def __init__(self, start_hub, game, **sections):
        self.dialect = DIALECTS[game]
        self.rig = start_hub(game, **sections)
        self.lobby = self.rig.hub.lobbies[game]

    def account(self, name):
        """Make an account, and return a token of it."""
        identity = self.write(accounts.add, name, "none", 0).identity
        return self.write(tokens.add, identity, 0)[1]

    def write(self, query, *values):
        """Change the store as a command does, and give the hub its two seconds."""
        with self.rig.hub.store.database.writing() as connection:
            result = query(connection, *values)
        self.rig.advance(2)
        return result

    def join(self, name, address="127.0.0.1"):
        client = self.rig.connect(self.dialect.game, address)
        for line in (*self.dialect.greeting, self.dialect.login):
            self.say(client, line, name)
        return client

    def say(self, client, line, text=""):
        if not client.closed:
            client.send(self.dialect.wrap(line.replace("$", text)))
        self.rig.advance(0.25)

    def pair(self, first, second):
        self.say(first, self.dialect.ready)
        ids = [str(table.id) for table in self.lobby.tables]
        joins = self.dialect.game == "blokus" and ids
        self.say(second, f"JOIN:+o<{ids[0]}>" if joins else self.dialect.ready)
        return next(iter(self.rig.hub.rooms.of(self.dialect.game)), None)

    def play(self, room, moves):
        while room.live and moves:
            self.rig.run(room.play(room.seats[room.state.turn], next(room.state.moves())))
            moves -= 1

    @property
    def verified(self):
        return [each.name for each in self.lobby.players if each.identity.verified]
