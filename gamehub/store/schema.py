"""The tables as they are now. A change here needs a migration in ``migrations/versions``."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
    true,
)

metadata = MetaData()

# SQLite keys a table by its id only if the type is spelled INTEGER.
_ID = BigInteger().with_variant(Integer, "sqlite")

counters = Table(
    "counters",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", BigInteger, nullable=False),
)

# One row for each run of a hub on a shared database, until it stops in order.
hubs = Table(
    "hubs",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("commits", BigInteger, nullable=False),
    Column("evicted", Boolean, nullable=False),
)

secrets = Table(
    "secrets",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", LargeBinary, nullable=False),
)

accounts = Table(
    "accounts",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("name", Text, nullable=False),
    Column("fold", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("moderator", Boolean, nullable=False, server_default=false()),
    Column("skeleton", Text, nullable=False, server_default=""),
    Index("accounts_by_fold", "fold", unique=True),
    Index("accounts_by_skeleton", "skeleton"),
)

tokens = Table(
    "tokens",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("account_id", BigInteger, nullable=False),
    Column("digest", LargeBinary, nullable=False),
    Column("label", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("submit", Boolean, nullable=False, server_default=false()),
    Index("tokens_by_account", "account_id"),
    Index("tokens_by_digest", "digest", unique=True),
)

addresses = Table(
    "addresses",
    metadata,
    Column("account_id", BigInteger, primary_key=True),
    Column("address", Text, primary_key=True),
    Column("seen", Double, nullable=False),
)

# Bans and mutes.
sanctions = Table(
    "sanctions",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("target", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("moderator", Text, nullable=False),
    Column("since", Double, nullable=False),
    Column("until", Double),
)

blocks = Table(
    "blocks",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("name", Text, nullable=False),
)

# The moderators' log.
audit = Table(
    "audit",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("at", Double, nullable=False),
    Column("moderator", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("target", Text, nullable=False),
    Column("detail", Text, nullable=False),
)

# The latest changes on which running hubs must act.
notices = Table(
    "notices",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("text", Text, nullable=False),
)

# A browser's login, which lasts only while its account keeps the password that it was made with.
sessions = Table(
    "sessions",
    metadata,
    Column("digest", LargeBinary, primary_key=True),
    Column("fold", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("expires", Double, nullable=False),
    Index("sessions_by_expiry", "expires"),
)

# The digests are of the class list's row, so that a later list can be matched with it.
members = Table(
    "members",
    metadata,
    Column("group_key", Text, primary_key=True),
    Column("account_id", BigInteger, primary_key=True),
    Column("group_name", Text, nullable=False),
    Column("name_digest", Text, nullable=False),
    Column("id_digest", Text, nullable=False),
    Column("row_digest", Text, nullable=False),
)

# Those who were taken out of a group, so that a later list finds their accounts again.
former_members = members.to_metadata(metadata, name="former_members")

bindings = Table(
    "bindings",
    metadata,
    Column("game", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("fold", Text, nullable=False),
    Column("public_key", LargeBinary, nullable=False),
    Column("skeleton", Text, nullable=False, server_default=""),
    Index("bindings_by_fold", "fold"),
    Index("bindings_by_skeleton", "skeleton"),
)

matches = Table(
    "matches",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("game", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("status", Text, nullable=False),
    Column("resumable", Boolean, nullable=False),
    Column("rated", Boolean, nullable=False),
    Column("started", Double, nullable=False),
    Column("ended", Double),
    Column("result", JSON(none_as_null=True)),
    # The hub that is playing it, or was the last to. A match by the day has `matches.NO_HUB`.
    Column("hub", Integer, nullable=False),
    Column("clock", Text, nullable=False, server_default="none"),
    # While it is held, the fields of `records.Hold`.
    Column("held_since", Double),
    Column("awaited", Integer),
    Column("spent", BigInteger),
    Column("purpose", Text),
    # How many of its first moves were given, and its `records.Incident`s as JSON text.
    Column("opening", Integer, nullable=False, server_default="0"),
    Column("incidents", Text),
    Index("matches_by_game", "game", "id"),
    Index("matches_by_status", "status", "id"),
    Index("matches_by_game_and_status", "game", "status", "id"),
    Index("matches_by_status_and_hub", "status", "hub"),
)

waiting_tables = Table(
    "waiting_tables",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("game", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("clock", Text, nullable=False),
    Column("rated", Boolean, nullable=False),
    Column("host", Text, nullable=False),
    Column("host_name", Text, nullable=False),
    Column("host_seat", Integer),
    Column("guest", Text),
    Column("guest_name", Text),
    Column("key", Text),
    Column("expires", Double, nullable=False),
    *(Index(f"waiting_tables_by_{column}", column) for column in ("host", "guest", "expires")),
)

seats = Table(
    "seats",
    metadata,
    Column("match_id", BigInteger, primary_key=True),
    Column("seat", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("rating", Integer),
    Column("change", Integer),
    Column("version", Integer),
    Index("seats_by_name", "name", "match_id"),
    Index("seats_by_owner", "owner", "match_id"),
    sqlite_with_rowid=False,
)

# A row holds a move as JSON text, or else the reason for a seat's departure.
steps = Table(
    "steps",
    metadata,
    Column("match_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("seat", Integer, nullable=False),
    Column("move", Text),
    Column("departure", Text),
    # In milliseconds: what the step was charged, and what its seat had afterwards.
    Column("time", BigInteger),
    Column("time_left", BigInteger),
    sqlite_with_rowid=False,
)

ratings = Table(
    "ratings",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("game", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("fold", Text, nullable=False),
    Column("mu", Double, nullable=False),
    Column("sigma", Double, nullable=False),
    Column("wins", Integer, nullable=False),
    Column("draws", Integer, nullable=False),
    Column("losses", Integer, nullable=False),
    # False once the name has passed to somebody else.
    Column("listed", Boolean, nullable=False),
    # False while the rating is provisional.
    Column("sure", Boolean, nullable=False, server_default=false()),
    Index("ratings_best_first", "game", "listed", "sure", "mu"),
    Index("ratings_by_fold", "fold"),
    sqlite_with_rowid=False,
)

# Finished matches that a webhook has yet to acknowledge.
deliveries = Table(
    "deliveries",
    metadata,
    Column("target", Text, primary_key=True),
    Column("match_id", BigInteger, primary_key=True),
    Column("attempts", Integer, nullable=False),
    Column("due", Double, nullable=False),
    Index("deliveries_by_due", "target", "due"),
)

# The computer's analysis of a finished match, which is made once.
reviews = Table(
    "reviews",
    metadata,
    Column("match_id", _ID, primary_key=True, autoincrement=False),
    Column("positions", JSON, nullable=False),
)

tournaments = Table(
    "tournaments",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("game", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("format", Text, nullable=False),
    Column("stage", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("seats", Integer, nullable=False),
    Column("clock", Text, nullable=False),
    Column("games", Integer, nullable=False),
    Column("rounds", Integer),
    Column("wait", Double, nullable=False),
    Column("open_entry", Boolean, nullable=False),
    Column("duration", Double),
    Column("ends", Double),
    Column("note", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    # The latest revision that a hub has acted on.
    Column("adopted", Integer, nullable=False),
    # Who is on the way to a forfeit, for the commands and the other hubs to show.
    Column("absences", JSON, nullable=False),
    Column("seed", BigInteger, nullable=False, server_default="0"),
    Column("openings", JSON, nullable=False, server_default="[]"),
    Column("starts", Double),
    Column("resumes", Integer, nullable=False, server_default="0"),
    Column("roll", JSON, nullable=False, server_default="{}"),
    Column("listed", Boolean, nullable=False, server_default=true()),
)

entrants = Table(
    "entrants",
    metadata,
    Column("tournament_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("withdrawn", Text),
    Column("version", Integer),
    sqlite_with_rowid=False,
)

# A pairing's result is its match's, unless it has a verdict. Its lists are JSON text.
pairings = Table(
    "pairings",
    metadata,
    Column("tournament_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("round", Integer, nullable=False),
    Column("players", Text, nullable=False),
    Column("match_id", BigInteger),
    Column("verdict", Text),
    Column("points", Text),
    Column("reason", Text),
    Column("opening", Integer),
    Column("events", Text),
    sqlite_with_rowid=False,
)

rulings = Table(
    "rulings",
    metadata,
    Column("tournament_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("time", Double, nullable=False),
    Column("text", Text, nullable=False),
    sqlite_with_rowid=False,
)

# What an account that plays over HTTP last asked for, so that it can go on after a restart.
searches = Table(
    "searches",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("game", Text, primary_key=True),
    Column("request", Text),
    Column("match_id", BigInteger),
    Column("since", Double, nullable=False),
    sqlite_with_rowid=False,
)

# Of hosted bots. An old version loses its source and its log, and keeps its row.
versions = Table(
    "versions",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("game", Text, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("file", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("size", Integer, nullable=False),
    Column("speaks", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("author", Text, nullable=False),
    Column("comparison", BigInteger),
    Column("log", Text, nullable=False),
    Column("source", LargeBinary),
)

bot_logs = Table(
    "bot_logs",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("match_id", BigInteger, primary_key=True),
    Column("seat", Integer, primary_key=True),
    Column("text", Text, nullable=False),
)

runners = Table(
    "runners",
    metadata,
    Column("name", Text, primary_key=True),
    Column("digest", LargeBinary, nullable=False),
    Column("created", Double, nullable=False),
)

# A team hands in its bot through an account of its own, to which nobody can log in.
teams = Table(
    "teams",
    metadata,
    Column("account_id", BigInteger, primary_key=True, autoincrement=False),
    Column("group_key", Text, nullable=False),
    Column("digest", Text, nullable=False),
)

teammates = Table(
    "teammates",
    metadata,
    Column("account_id", BigInteger, primary_key=True, autoincrement=False),
    Column("team_id", BigInteger, nullable=False),
)

pseudonymous_groups = Table(
    "pseudonymous_groups",
    metadata,
    Column("group_key", Text, primary_key=True),
)

assignments = Table(
    "assignments",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("game", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("group_name", Text, nullable=False),
    Column("due", Double, nullable=False),
    Column("clock", Text, nullable=False),
    Column("games", Integer, nullable=False),
    Column("options", JSON, nullable=False),
    Column("rank_points", Double, nullable=False),
    Column("openings", JSON, nullable=False),
    Column("closed", Boolean, nullable=False),
    Column("marking", BigInteger),
    Column("unsettled", JSON, nullable=False),
)

yardsticks = Table(
    "yardsticks",
    metadata,
    Column("assignment_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("version", Integer),
    Column("share", Double, nullable=False),
    Column("points", Double, nullable=False),
)

submissions = Table(
    "submissions",
    metadata,
    Column("assignment_id", BigInteger, primary_key=True),
    Column("account_id", BigInteger, primary_key=True),
    Column("extension", Double),
    Column("frozen", Boolean, nullable=False),
    Column("name", Text),
    Column("owner", Text),
    Column("version", Integer),
    Column("series", BigInteger),
)

practices = Table(
    "practices",
    metadata,
    Column("assignment_id", BigInteger, primary_key=True),
    Column("owner", Text, primary_key=True),
    Column("version", Integer, nullable=False),
    Column("series", BigInteger, nullable=False),
)

# One row: the seconds for which some hub has been running, and the date when that was so.
uptime = Table(
    "uptime",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("seconds", Double, nullable=False),
    Column("date", Double, nullable=False),
)

# A row for each running match by the day: see `turns.Turn`. Its times are by `uptime`.
turns = Table(
    "turns",
    metadata,
    Column("match_id", _ID, primary_key=True, autoincrement=False),
    Column("revision", Integer, nullable=False),
    Column("mover", Text, nullable=False),
    Column("bot", Boolean, nullable=False),
    Column("runs_from", Double, nullable=False),
    Column("alarm", Double, nullable=False),
    Column("deadline", Double, nullable=False),
    Column("view", Text, nullable=False),
    Index("turns_by_mover", "mover"),
    Index("turns_by_alarm", "alarm"),
    Index("turns_by_bot", "bot", "deadline"),
)

day_tables = Table(
    "day_tables",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("game", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("clock", Text, nullable=False),
    Column("rated", Boolean, nullable=False),
    Column("size", Integer, nullable=False),
    Column("host_seat", Integer),
    Column("listed", Boolean, nullable=False),
    Column("key", Text),
    Column("expires", Double, nullable=False),
    Index("day_tables_by_expiry", "expires"),
)

# Who sits at a day table or is invited to it, and then who is still playing in its match.
day_seats = Table(
    "day_seats",
    metadata,
    Column("id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("version", Integer),
    Column("seated", Boolean, nullable=False),
    Index("day_seats_by_owner", "owner"),
)

# The seconds of holiday that were taken in a year, and by `uptime` when the latest ends.
holidays = Table(
    "holidays",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("year", Integer, nullable=False),
    Column("taken", Double, nullable=False),
    Column("until", Double, nullable=False),
)

# The players' chat in matches by the day.
chat_lines = Table(
    "chat_lines",
    metadata,
    Column("match_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("seat", Integer, nullable=False),
    Column("date", Double, nullable=False),
    Column("text", Text, nullable=False),
)

# The mailbox is a digest that all spellings of an address share.
mail_addresses = Table(
    "mail_addresses",
    metadata,
    Column("account_id", BigInteger, primary_key=True, autoincrement=False),
    Column("address", Text, nullable=False),
    Column("mailbox", Text, nullable=False),
    Column("consent", Text, nullable=False),
    Index("mail_addresses_by_mailbox", "mailbox"),
)

# What an account is to be told. The subject is a match or a table, or else 0.
mail_owed = Table(
    "mail_owed",
    metadata,
    Column("account_id", BigInteger, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("subject", BigInteger, primary_key=True),
    Column("due", Double, nullable=False),
    Column("attempts", Integer, nullable=False),
    Index("mail_owed_by_due", "due"),
)

# Until when a recipient gets no more mail of a kind, and how many it has had of late.
mail_pauses = Table(
    "mail_pauses",
    metadata,
    Column("recipient", Text, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("until", Double, nullable=False),
    Column("sent", Integer, nullable=False),
)

# A link works only while its account keeps the password that it had when the link was made.
mail_links = Table(
    "mail_links",
    metadata,
    Column("digest", LargeBinary, primary_key=True),
    Column("account_id", BigInteger, nullable=False),
    Column("kind", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("expires", Double, nullable=False),
)
