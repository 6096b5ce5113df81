"""A Swiss round, as a matching of least cost among those who have not met.

rustworkx keeps Python's global lock while it works, so that even from a thread a large matching
would stop the reactor. A large field is therefore matched in blocks of neighbours. Nothing is lost
by that: in a block of more than twice as many players as there have been rounds, each may meet
more than half of the others, and then all of them can be paired (Dirac's theorem).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, groupby

import rustworkx

_SMALLEST_BLOCK = 64
_SMALL_FIELD = 24

# What a pair costs. Each kind outweighs any sum of the kinds below it.
_SEAT_REFUSED = 10**18
_SCORE_GAP = 10**10
_SEAT_UNWISHED = 10**6
_MOST = 10**20


@dataclass(eq=False)
class Contender:
    index: int
    """Its seed, from 0."""
    points: float = 0
    met: set[int] = field(default_factory=set)
    byes: int = 0
    seats: list[int] = field(default_factory=list)
    """For each round, 1 if it had the first seat more often and -1 if less; else nothing."""

    @property
    def wish(self) -> int:
        """How much it is owed the first seat, or if negative the second: from 4 on, it must be."""
        if not self.seats:
            return 0
        balance, last = sum(self.seats), self.seats[-1]
        if abs(balance) > 1:
            return -3 * balance
        if self.seats[-2:] == [last, last]:
            return -4 * last
        return -2 * balance or -last


Round = list[tuple[int, ...]]
"""The pairs by seat, and then any bye as a group of one."""


def pair(field: Sequence[Contender], last: bool) -> Round | None:
    """Return the next round, or None if there is no way to pair one.

    In a small field the best round can leave no way to pair the one after, so look ahead.
    """
    best = _pair(field)
    if best is None or last or len(field) > _SMALL_FIELD or _pair(_after(field, best)):
        return best
    others = (_pair(_after(field, [shunned])) for shunned in reversed(best))
    return next((other for other in others if other and _pair(_after(field, other))), best)


def _after(field: Sequence[Contender], groups: Round) -> list[Contender]:
    by_index = {each.index: replace(each) for each in field}
    for group in groups:
        for index in group:
            by_index[index].met = by_index[index].met | {*group} - {index}
            by_index[index].byes += len(group) == 1
    return list(by_index.values())


def _pair(field: Sequence[Contender]) -> Round | None:
    ranked = sorted(field, key=lambda each: (-each.points, each.index))
    fewest = min(each.byes for each in ranked)
    may_rest = [each for each in ranked if each.byes == fewest] if len(ranked) % 2 else []
    size = max(_SMALLEST_BLOCK, 2 * max(len(each.met) for each in ranked) + 2)
    order = _folded([each for each in ranked if each not in may_rest[-1:]])
    blocks = len(order) // size
    if blocks < 2:
        groups = _match(order + may_rest[-1:], may_rest)
    else:
        groups = []
        for start in range(0, blocks * size, size):
            end = start + size if start + 2 * size <= len(order) else None
            groups += _match(order[start:end], [])
        groups += [(each,) for each in may_rest[-1:]]
    if sum(map(len, groups)) < len(field):
        return None
    return [_seated(group, board) for board, group in enumerate(groups)]


def _folded(ranked: list[Contender]) -> list[Contender]:
    """Put those side by side who would ideally meet: a score's upper half and its lower half."""
    order: list[Contender] = []
    for _, same in groupby(ranked, key=lambda each: each.points):
        group = list(same)
        if len(order) % 2:
            order.append(group.pop(0))
        half = len(group) // 2
        for upper, lower in zip(group[:half], group[half:], strict=False):
            order += upper, lower
        order += group[2 * half :]
    return order


def _match(block: list[Contender], may_rest: list[Contender]) -> list[tuple[Contender, ...]]:
    graph: rustworkx.PyGraph[None, int] = rustworkx.PyGraph()
    bye = len(block)
    graph.add_nodes_from([None] * (bye + 1))
    graph.add_edges_from([(a, b, _MOST - cost) for a, b, cost in _costs(block)])
    for place, each in enumerate(reversed(may_rest)):
        graph.add_edge(block.index(each), bye, _MOST - place * _SCORE_GAP * 10**5)
    found = rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)
    edges = sorted(map(sorted, found), key=lambda edge: (bye in edge, edge))
    return [tuple(block[node] for node in edge if node != bye) for edge in edges]


def _costs(block: list[Contender]) -> Iterator[tuple[int, int, int]]:
    wishes = [each.wish for each in block]
    for (a, one), (b, other) in combinations(enumerate(block), 2):
        if other.index not in one.met:
            cost = int(2 * (one.points - other.points)) ** 2 * _SCORE_GAP + (b - a) ** 2
            if wishes[a] * wishes[b] > 0:
                lesser = min(abs(wishes[a]), abs(wishes[b]))
                cost += lesser * (_SEAT_REFUSED if lesser >= 4 else _SEAT_UNWISHED)
            yield a, b, cost


def _seated(group: tuple[Contender, ...], board: int) -> tuple[int, ...]:
    by_board = group[::-1] if board % 2 else group
    return tuple(each.index for each in sorted(by_board, key=lambda each: -each.wish))
