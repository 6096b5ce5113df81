"""A line protocol.

Clients send ``PLAY <name>`` and ``MARK <cell>``. The server sends ``START <x> <o>``,
``MARKED <cell>``, ``WON <name>``, ``DRAW``, ``ABORTED`` and ``ERROR <why>``.
"""

from gamehub import wire


class TicTacToeProtocol(wire.PlayerConnection):
    game = "tictactoe"

    async def handle(self, frame: bytes) -> None:
        match frame.decode(errors="replace").split():
            case ["PLAY", name]:
                if self.player is None:
                    await self.log_in(name)
                await self.lobby.tables.queue(self.me)
            case ["MARK", cell] if len(cell) == 1 and cell.isdecimal():
                await self.play(int(cell))
            case _:
                raise wire.ProtocolError("Say PLAY <name> or MARK <cell>.")

    def notify(self, event: wire.Event) -> None:
        match event:
            case wire.Started(room=room):
                self.say("START", *(player.name for player in room.seats))
            case wire.Moved(move=cell):
                self.say("MARKED", cell)
            case wire.Ended(room=room):
                if room.outcome is None:
                    self.say("ABORTED")
                elif room.outcome.winner is None:
                    self.say("DRAW")
                else:
                    self.say("WON", room.seats[room.outcome.winner].name)
            case _:
                super().notify(event)

    def refuse(self, refusal: wire.Refused) -> None:
        self.say("ERROR", refusal)

    def say(self, *words: object) -> None:
        self.send(" ".join(map(str, words)).encode() + b"\n")


class TicTacToeFactory(wire.ConnectionFactory):
    protocol = TicTacToeProtocol


class Settings(wire.Section, frozen=True):
    listen: wire.Endpoints = "tcp:4447:interface=127.0.0.1"


def make_service(hub: wire.Hub, settings: Settings) -> wire.Listener:
    return wire.Listener(hub, settings.listen, TicTacToeFactory(hub, settings))
