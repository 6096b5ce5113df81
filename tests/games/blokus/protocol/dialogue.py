"""Blokus's counts, put on and taken off without the codec that is under test."""

CLIENT_MAGIC = b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmsc1#'
SERVER_MAGIC = b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmss1#'


def counted(*lines):
    return b"".join(b"%d~%b" % (len(line), line) for line in lines)


def uncounted(data):
    lines = []
    while data:
        count, _, data = data.partition(b"~")
        assert int(count) <= min(len(data), 65536)
        lines.append(data[: int(count)])
        data = data[int(count) :]
    return lines


class Speaker:
    """A client of the `Rig` that deals in lines."""

    def __init__(self, client):
        self.client = client

    def say(self, *lines):
        self.client.send(counted(*lines))

    def hear(self):
        return uncounted(self.client.read())

    def ask(self, *lines):
        self.say(*lines)
        return self.hear()
