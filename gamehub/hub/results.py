"""What a match's end means: the ranks, whether it is rated, and who is behind."""

from collections.abc import Sequence
from dataclasses import replace

from gamehub.interfaces import IState, Outcome
from gamehub.store.records import Match, Result, Status, Step


def conclude(match: Match, steps: Sequence[Step], state: IState, now: float) -> Match:
    """Return ``match`` as finished in ``state``: by its rules, a departure, or its length."""
    level = (0,) * len(match.players)
    if state.outcome is not None:
        outcome = state.outcome
    elif why := steps[-1].departure:
        outcome = Outcome(level, why.value)
    else:
        outcome = Outcome.by_score(state.scores or level, "length")
    return replace(
        match,
        status=Status.FINISHED,
        result=Result(_leavers_last(outcome, steps), tuple(state.scores)),
        rated=match.rated and not unmoved(match, steps),
        aborted=bool(match.purpose is None and steps[-1].departure and unmoved(match, steps)),
        ended=now,
        hold=None,
    )


def unmoved(match: Match, steps: Sequence[Step]) -> set[int]:
    """Return the seats that have made no move of their own."""
    movers = {step.seat for step in steps[match.opening :] if not step.departure}
    return set(range(len(match.players))) - movers


def is_behind(state: IState, seat: int) -> bool:
    return bool(state.scores) and state.scores[seat] < max(state.scores)


def _leavers_last(outcome: Outcome, steps: Sequence[Step]) -> Outcome:
    """Whatever the rules say, put those who gave up behind the rest, and the first to go last."""
    merits = [-rank for rank in outcome.ranks]
    for step in reversed(steps):
        if step.departure:
            merits[step.seat] = min(merits) - 1
    return Outcome.by_score(merits, outcome.reason)
