"""Who is in a tournament: finding people by name, and letting them in and out.

Each change is one transaction. An organiser's returns what was done, in words.
"""

from difflib import get_close_matches

from sqlalchemy import Connection

from gamehub.bots.service import Settings as BotSettings
from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import (
    BOT_SUFFIX,
    HOUSE_BOTS,
    Identity,
    Kind,
    bot_key,
    fold,
    holds_token,
    is_guest_name,
    printable,
    scrub,
)
from gamehub.store import accounts, tournaments, versions
from gamehub.store.tournament_records import (
    WITHDRAWN,
    Entrant,
    Format,
    Pairing,
    Stage,
    Tournament,
    Verdict,
    Withdrawal,
)
from gamehub.tournaments import formats, terms
from gamehub.tournaments.revisions import (
    STARTED,
    amend,
    check_unengaged,
    publish,
    revising,
    wrong_stage,
)
from gamehub.tournaments.terms import refusal


def identify(connection: Connection, game: str, name: str, config: Config) -> Identity:
    """Return the bot, the account, the key's holder or the plain name that is meant."""
    if holds_token(name):
        raise refusal("An entrant is given by its name, not by its token.")
    if not name.strip() or printable(name) != name or len(name) > config.limits.name_length:
        raise refusal(f"A name is 1 to {config.limits.name_length} printable characters.")
    bots: BotSettings = config.sections.get("bots", BotSettings())
    for bot in (*HOUSE_BOTS, *(each.name for each in bots.engines if each.game == game)):
        if fold(bot) == fold(name):
            if not bots.enabled:
                raise refusal(f"{bot} cannot play: this hub's house bots are turned off.")
            return Identity.of(Kind.BOT, bot)
    bound = accounts.is_bound(connection, game, name)
    if (
        bot_key(name)
        and not bound
        and (author := accounts.find(connection, name[: -len(BOT_SUFFIX)]))
    ):
        return versions.bot_of(connection, author.identity)
    if account := accounts.find(connection, name):
        return account.identity
    if bound:
        return Identity.of(Kind.KEY, name)
    if config.accounts.required or is_guest_name(name):
        raise refusal(f"There is no account called {name}.")
    return accounts.identify(connection, game, name)


def pinned(connection: Connection, tournament: Tournament, identity: Identity) -> Identity | None:
    """Fix a hosted bot's version, except in a ladder. Return None for one that has none to play."""
    if identity.kind is not Kind.HOSTED or identity.version or tournament.format is Format.LADDER:
        return identity
    version = versions.playing(connection, identity, tournament.game)
    return version.bot if version else None


def keys(identity: Identity) -> tuple[str, str]:
    """Return the owners under which it may be entered: a plain name is whoever's has it now."""
    return identity.owner, Identity.of(Kind.UNVERIFIED, identity.name).owner


def index_of(tournament: Tournament, identity: Identity) -> int | None:
    owners = keys(identity)
    return next((n for n, each in _listed(tournament) if each.identity.owner in owners), None)


def named(tournament: Tournament, name: str) -> int | None:
    return next((n for n, each in _listed(tournament) if each.identity.answers_to(name)), None)


def _listed(tournament: Tournament) -> list[tuple[int, Entrant]]:
    return [(n, each) for n, each in enumerate(tournament.entrants) if not each.struck]


def find(tournament: Tournament, name: str) -> int:
    if (index := named(tournament, name)) is None:
        shown = printable(scrub(name))[:64]
        raise refusal(f"Tournament {tournament.id} has no entrant called {shown}.")
    return index


def doubt(connection: Connection, id: int, name: str, config: Config) -> str | None:
    """A query: return why ``name`` may be mistyped, if to `admit` it would add a plain name."""
    tournament = tournaments.existing(connection, id, with_pairings=False)
    if named(tournament, name) is not None:
        return None
    if identify(connection, tournament.game, name, config).kind is not Kind.UNVERIFIED:
        return None
    near = get_close_matches(name, [each.name for _, each in _listed(tournament)], n=1)
    like = f", but is like the entrant {near[0]}" if near else ""
    return f"{name} is no account and no entrant{like}. Anybody could play under that name."


def admit(
    connection: Connection, id: int, name: str, config: Config, reason: str, now: float
) -> str:
    """Let a newcomer in, or one who was out back. What it forfeited by being out is played."""
    with revising(connection, id, Stage.OPEN, *STARTED) as tournament:
        index = named(tournament, name)
        if index is None and tournament.stage.over:
            raise wrong_stage(tournament)
        if index is None and tournament.format is Format.SERIES:
            raise refusal("A series has its own entrants, and admits no others.")
        # An account that has been made anew takes the place of the old one of its name.
        identity = None if index is None else tournament.entrants[index].identity
        if identity is None or (identity.account_id and accounts.find(connection, name)):
            identity = identify(connection, tournament.game, name, config)
        if index is None and tournament.format is Format.KNOCKOUT:
            # The place of one who was struck out is the only one that a newcomer can have.
            index = next((n for n, each in enumerate(tournament.entrants) if each.struck), None)
        if tournament.stage is not Stage.OPEN:
            if (fixed := pinned(connection, tournament, identity)) is None:
                raise refusal(f"{identity.name} has no version that is ready.")
            identity = fixed
        _enter(connection, tournament, identity, index)
        text = publish(connection, tournament, f"{identity.name} was admitted", reason, now)
        if index is not None and tournament.stage is not Stage.OPEN:
            own = tournaments.pairings_of(connection, id, index)
            lost = [each for each in own if _lost_by_being_out(tournament, each, index)]
            amend(connection, tournament, [each.reopened(now, text) for each in lost], now)
        return text


def _lost_by_being_out(tournament: Tournament, pairing: Pairing, index: int) -> bool:
    """A ladder is left out, for it pairs nobody ahead of time."""
    excused = any((each.player, each.detail) == (index, WITHDRAWN) for each in pairing.forfeitures)
    return excused and tournament.format is not Format.LADDER


def may_join(tournament: Tournament, identity: Identity) -> bool:
    """Whether somebody may enter, or come back, without an organiser."""
    if tournament.stage.over or identity.kind is Kind.GUEST:
        return False
    if (index := index_of(tournament, identity)) is not None:
        return tournament.entrants[index].withdrawn in (Withdrawal.ABSENT, Withdrawal.LEFT)
    if named(tournament, identity.name) is not None and tournament.stage.under_way:
        return False  # The results under that name are another account's.
    return tournament.format is Format.LADDER or (
        tournament.open_entry and tournament.stage is Stage.OPEN
    )


def join(connection: Connection, id: int, identity: Identity) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        if may_join(tournament, identity):
            _enter(connection, tournament, identity, named(tournament, identity.name))
        elif index_of(tournament, identity) not in tournament.active:
            raise Refused(Reason.FORBIDDEN, "Only an organiser can admit you to this tournament.")


def _enter(
    connection: Connection, tournament: Tournament, identity: Identity, index: int | None
) -> None:
    """``index`` is that of an entry which it takes over, unless it has its own."""
    under_way = tournament.stage.under_way
    if (own := index_of(tournament, identity)) is not None:
        index = own
    if index is None:
        if under_way and tournament.format is Format.KNOCKOUT:
            raise refusal("A knockout admits nobody once it has started.")
        index = len(tournament.entrants)
        tournament.entrants.append(Entrant(identity))
        terms.check_not_too_large(tournament)
        if under_way and tournament.format is Format.ROUND_ROBIN:
            late = formats.late_pairings(
                tournament, index, *tournaments.extent(connection, tournament.id)
            )
            tournaments.put_pairings(connection, tournament.id, late)
    elif tournament.entrants[index] == Entrant(identity):
        raise refusal(f"{identity.name} is in the tournament already.")
    tournament.entrants[index] = entrant = Entrant(identity)
    terms.check_can_return(tournament)
    if under_way:
        check_unengaged(connection, tournament, [entrant])
    tournaments.put_entrant(connection, tournament.id, index, entrant)


def withdraw(connection: Connection, id: int, name: str, reason: str, now: float) -> str:
    """Its results stand, and the matches that it has yet to begin are forfeited."""
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        index = find(tournament, name)
        entrant = tournament.entrants[index]
        if entrant.withdrawn in (Withdrawal.ORGANISER, Withdrawal.DISQUALIFIED):
            raise refusal(f"{entrant.name} has been withdrawn already.")
        remove(connection, tournament, index, Withdrawal.ORGANISER)
        return publish(connection, tournament, f"{entrant.name} was withdrawn", reason, now)


def strike(connection: Connection, id: int, name: str, reason: str, now: float) -> str:
    """Take out one who has not played, as though it had never been entered."""
    with revising(connection, id, Stage.OPEN, *STARTED) as tournament:
        index = find(tournament, name)
        name, own = tournament.entrants[index].name, tournaments.pairings_of(connection, id, index)
        if any(each.match or each.verdict is Verdict.RULED for each in own):
            raise refusal(f"{name} has played, and so can only be withdrawn or disqualified.")
        remove(connection, tournament, index, Withdrawal.STRUCK)
        if tournament.stage is not Stage.OPEN:
            tournaments.drop_pairings(connection, id, own)
            rounds = {each.round: each for each in own if len(each.players) == 2}
            # In a Swiss its opponents have missed a round by it.
            byes = [
                formats.bye(each.number, each.round, other, tournament.games)
                for each in (rounds.values() if tournament.format is Format.SWISS else ())
                for other in set(each.players) - {index}
            ]
            amend(connection, tournament, byes, now)
        return publish(connection, tournament, f"{name} was struck out", reason, now)


def leave(connection: Connection, id: int, identity: Identity) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        index = index_of(tournament, identity)
        if index is not None and tournament.entrants[index].expected:
            remove(connection, tournament, index, Withdrawal.LEFT)


def remove(connection: Connection, tournament: Tournament, index: int, why: Withdrawal) -> None:
    if tournament.stage is Stage.OPEN:
        del tournament.entrants[index]
        tournaments.put_entrants(connection, tournament)
    else:
        tournament.entrants[index] = entrant = tournament.entrants[index]._replace(withdrawn=why)
        tournaments.put_entrant(connection, tournament.id, index, entrant)
