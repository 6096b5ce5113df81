"""What an organiser does, by a command or on a page. Each function is one transaction.

None needs a running hub: that notices the new revision, and acts on it.
"""

from msgspec.structs import replace
from sqlalchemy import Connection

from gamehub.config import Config
from gamehub.foundation.errors import Refused
from gamehub.foundation.names import printable
from gamehub.store import groups, ratings, tournaments, versions
from gamehub.store.tournament_records import Entrant, Format, Stage, Tournament
from gamehub.tournaments import entries, formats, terms
from gamehub.tournaments.revisions import check_unengaged, publish, revising, wrong_stage
from gamehub.tournaments.terms import Form, refusal

_TERMS = (
    *("title", "format", "options", "seats", "clock", "games", "rounds", "wait", "open_entry"),
    *("duration", "starts", "seed", "openings", "note"),
)
_UNRATED = 1500
# The hub pairs a larger Swiss's first round as it does the others, outside any transaction.
_LARGEST_PAIRED = 200


def create(connection: Connection, draft: Tournament, form: Form, config: Config) -> int:
    """``draft`` is what `terms.read` has made of ``form``."""
    tournament = replace(draft)
    if len(form.players) > terms.MOST_ENTRANTS:
        raise refusal(f"A tournament has at most {terms.MOST_ENTRANTS:,} entrants.")
    listed = {}
    for name in form.players:
        identity = entries.identify(connection, tournament.game, name, config)
        if identity in listed:
            raise refusal(f"{identity.name} is named twice.")
        listed[identity] = Entrant(identity)
    if form.group is not None:
        if not (members := groups.members(connection, form.group)):
            raise refusal(f"There is no group called {printable(form.group)[:64]}.")
        if form.hosted:
            members = [versions.bot_of(connection, member) for member in members]
        listed |= {identity: Entrant(identity) for identity in members}
    tournament.entrants = list(listed.values())
    yardsticks = form.format is Format.LADDER
    if form.open is None:
        tournament.open_entry = all(yardsticks and each.is_house_bot for each in listed.values())
    terms.check_not_too_large(tournament)
    terms.check_can_return(tournament)
    if listed and not tournament.open_entry:
        terms.check_large_enough(tournament)
    tournaments.add(connection, tournament)
    return tournament.id


def edit(connection: Connection, id: int, draft: Tournament, now: float) -> None:
    """Give a tournament that has not started the terms of ``draft``."""
    with revising(connection, id, Stage.OPEN) as tournament:
        rounds_before = tournament.rounds
        for term in _TERMS:
            setattr(tournament, term, getattr(draft, term))
        terms.check_not_too_large(tournament)
        terms.check_can_return(tournament)
        if tournament.rounds != rounds_before and tournament.entrants and not draft.open_entry:
            terms.check_large_enough(tournament)


def start_if_due(connection: Connection, id: int, now: float) -> None:
    """Start it by the calendar, unless another hub has, or an organiser has put it off."""
    tournaments.take_turn(connection)
    tournament = tournaments.existing(connection, id, with_pairings=False)
    if tournament.stage is Stage.OPEN and tournament.starts and tournament.starts <= now:
        start(connection, id, now)


def give_up_start(connection: Connection, id: int, why: str) -> None:
    with revising(connection, id, *Stage) as tournament:
        if tournament.stage is Stage.OPEN:
            tournament.starts, tournament.note = None, f"It could not start at its time. {why}"


def start(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.OPEN) as tournament:
        left_out = _pin_versions(connection, tournament)
        try:
            terms.check_large_enough(tournament)
        except Refused as too_few:
            raise refusal(f"{too_few} {left_out}".rstrip()) from None
        check_unengaged(connection, tournament, tournament.entrants)
        if tournament.format in (Format.SWISS, Format.KNOCKOUT):
            _seed(connection, tournament)
        if tournament.format is Format.SWISS:
            tournament.rounds = terms.swiss_rounds(tournament)
        if tournament.duration is not None:
            tournament.ends = now + tournament.duration
        tournament.stage, tournament.starts, tournament.note = Stage.RUNNING, None, ""
        if left_out:
            publish(connection, tournament, left_out.removesuffix("."), "", now)
        if tournament.format is not Format.SWISS or len(tournament.entrants) <= _LARGEST_PAIRED:
            tournaments.put_pairings(connection, id, formats.next_pairings(tournament).pairings)


def _pin_versions(connection: Connection, tournament: Tournament) -> str:
    """Fix the hosted bots' versions. Return a sentence that names any that are left out."""
    if not any(each.is_hosted for each in tournament.entrants):
        return ""
    fixed = {
        e.name: entries.pinned(connection, tournament, e.identity) for e in tournament.entrants
    }
    tournament.entrants = [Entrant(identity) for identity in fixed.values() if identity]
    tournaments.put_entrants(connection, tournament)
    missing = ", ".join(name for name, identity in fixed.items() if identity is None)
    return missing and f"Left out, having no version that is ready: {missing}."


def _seed(connection: Connection, tournament: Tournament) -> None:
    """Order the entrants by rating, and equals as they were entered."""
    found = ratings.of(connection, tournament.game, [each.identity for each in tournament.entrants])
    rated = {each.player.owner: each.rating for each in found if each}
    tournament.entrants.sort(key=lambda each: -rated.get(each.identity.owner, _UNRATED))
    tournaments.put_entrants(connection, tournament)


def pause(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.RUNNING) as tournament:
        tournament.stage = Stage.PAUSED


def resume(connection: Connection, id: int, now: float) -> None:
    """Go on after a pause, or have the waits begin although too few have come."""
    with revising(connection, id, Stage.PAUSED, Stage.RUNNING) as tournament:
        if tournament.stage is Stage.RUNNING and tournament.roll.delay is None:
            raise wrong_stage(tournament)
        tournament.stage, tournament.resumes = Stage.RUNNING, tournament.resumes + 1
        check_unengaged(connection, tournament, tournament.entrants)


def cancel(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        tournament.stage = Stage.CANCELLED
        tournaments.abandon_held(connection, tournament, now)


def stop(connection: Connection, id: int, now: float) -> None:
    """Have a ladder finish when its running matches have."""
    with revising(connection, id, Stage.RUNNING, Stage.PAUSED) as tournament:
        if tournament.format is not Format.LADDER:
            raise refusal("Only a ladder is stopped. Any other ends by itself, or is cancelled.")
        tournament.stage, tournament.ends = Stage.RUNNING, now


ACTIONS = {each.__name__: each for each in (start, pause, resume, stop, cancel)}
