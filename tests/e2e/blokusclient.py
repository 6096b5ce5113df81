"""A blocking Blokus client that shares no code with the hub."""


class BlokusClient:
    """Joins the waiting table, and works out the cells of a move as the protocol describes."""

    def __init__(self, hub):
        self.socket = hub.connect("blokus")
        self.pieces = {}
        self.send(b'MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmsc1#')
        self.send(b'REG:3"ann')
        table, _ = self.string(self.until(b"GAME:+"))
        self.send(b'JOIN:+o%d"%s' % (len(table), table))
        self.until(b"BEGIN:")
        while (line := self.line()).startswith(b"PIECE:"):
            name, rest = self.string(line.removeprefix(b"PIECE:"))
            self.pieces[name] = self.string(rest)[0]

    def send(self, line):
        self.socket.send(b"%d~%s" % (len(line), line))

    def line(self):
        count = b"".join(iter(lambda: self.socket.stream.read(1) or b"~", b"~"))
        return self.socket.stream.read(int(count))

    def until(self, start):
        return next(line for line in iter(self.line, b"") if line.startswith(start))[len(start) :]

    @staticmethod
    def string(octets):
        count, _, rest = octets.partition(b'"')
        return rest[: int(count or 0)], rest[int(count or 0) :]

    def cells_played(self, colour):
        name, rest = self.string(self.until(b"PLAYED:%s#" % colour))
        transforms, rest = self.string(rest)
        left, top = (int(number or 0) for number in rest.split(b"#")[:2])
        width, height, *bitmap = self.pieces[name]
        bits = "".join(f"{octet:08b}" for octet in bitmap)
        cells = [(n % width, n // width) for n, bit in enumerate(bits) if bit == "1"]
        for transform in transforms:
            cells = [[(width - 1 - x, y), (x, height - 1 - y), (y, x)][transform] for x, y in cells]
            width, height = (height, width) if transform == 2 else (width, height)
        return {(left + x, top + y) for x, y in cells}

    def play(self, bitmap, x, y):
        name = next(name for name, each in self.pieces.items() if each == bitmap)
        self.send(b'PLAY:%d"%s"%s#%s#' % (len(name), name, x, y))
