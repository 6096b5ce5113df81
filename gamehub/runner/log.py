"""What a bot has printed, for its author: the beginning and the end, if there is too much."""

LONGEST = 32 * 1024

# The sandbox gives Java its options by the environment, which Java remarks on.
_NOISE = b"Picked up JAVA_TOOL_OPTIONS"


class Log:
    def __init__(self) -> None:
        self._kept = bytearray()
        self._dropped = 0

    def write(self, data: bytes) -> None:
        self._kept += data
        if (excess := len(self._kept) - LONGEST) > 0:
            del self._kept[LONGEST // 2 : LONGEST // 2 + excess]
            self._dropped += excess

    def say(self, line: str) -> None:
        """Add a line, which begins a line of its own."""
        start = "" if self._kept[-1:] in b"\n" else "\n"
        self.write(f"{start}{line}\n".encode(errors="replace"))

    def __str__(self) -> str:
        kept = self._kept
        if self._dropped:
            gap = f"\n[{self._dropped} bytes are left out]\n".encode()
            kept = kept[: LONGEST // 2] + gap + kept[LONGEST // 2 :]
        lines = (line for line in kept.splitlines(keepends=True) if not line.startswith(_NOISE))
        return b"".join(lines).decode(errors="replace")
