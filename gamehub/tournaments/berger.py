"""Berger's tables, by which everybody meets everybody."""


def table(entrants: int) -> list[list[tuple[int, int]]]:
    """Return each round's pairs, by seat, counting from 0. In an odd field one rests each round."""
    wheel = entrants - 1 + entrants % 2
    rounds = []
    for number in range(wheel):
        top = number * (wheel + 1) // 2 % wheel
        pairs = [((top + step) % wheel, (top - step) % wheel) for step in range(1, wheel // 2 + 1)]
        if wheel < entrants:
            pairs.insert(0, (wheel, top) if number % 2 else (top, wheel))
        rounds.append(pairs)
    return rounds
