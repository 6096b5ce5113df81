from gamehub.foundation.errors import Reason
from gamehub.foundation.names import Kind
from gamehub.foundation.timecontrol import TimeControl
from gamehub.hub.events import Closure
from gamehub.hub.spec import Terms
from tests.harness import Inbox
from tests.hub.scenes import refused, stored


def players(rig, names="ann ben cat"):
    return [rig.enter("race", name) for name in names.split()]


def test_the_queue_pairs_in_order_within_a_name(rig, lobby):
    ann, ben, cat = players(rig)
    lobby.observers.add(observer := Inbox())
    rig.run(lobby.tables.queue(ann))
    rig.run(lobby.tables.queue(ben, "club"))
    rig.run(lobby.tables.queue(cat))
    assert (ann.rooms[0].seats, ben.rooms) == ([ann, cat], ())
    assert cat.listener.kinds() == ["Seated", "TableClosed", "Started"]
    assert observer.kinds() == ["TableChanged", "TableChanged", "TableClosed", "Started"]


def test_those_who_queue_while_ids_are_fetched_are_paired(rig, lobby):
    ann, ben, _ = players(rig)
    rig.hold_writes()
    rig.begin(lobby.tables.queue(ann))
    rig.begin(lobby.tables.queue(ben))
    rig.release_writes()
    assert ann.rooms[0].seats == [ann, ben]


def test_the_queue_passes_over_tables_that_do_not_fit(rig, lobby):
    ann, ben, cat = players(rig)
    rig.run(lobby.tables.open(ann, {}, password=b""))
    rig.run(lobby.tables.open(ann, {"seats": 3}))
    rig.run(lobby.invitations.challenge(ann, ben))
    assert rig.run(lobby.tables.queue(cat)).players == [cat]


def test_the_queue_pairs_those_who_want_the_same_options(rig, lobby):
    ann, ben, cat = players(rig)
    table = rig.run(lobby.tables.queue(ann, options={"seats": 3}))
    rig.run(lobby.tables.queue(ben))
    rig.run(lobby.tables.queue(cat, options={"seats": 3}))
    assert table.seats == [ann, cat, None]


def test_the_queue_pairs_those_who_want_the_same_clock_and_are_still_there(rig, lobby):
    ann, ben, cat, dan = players(rig, "ann ben cat dan")

    def queue(player, clock):
        return rig.run(lobby.tables.queue(player, terms=Terms(TimeControl.parse(clock))))

    lobby.tables.withdraw(dan, queue(dan, "5+3"))
    table, other = queue(ann, "5+3"), queue(ben, "1+0")
    assert queue(cat, "5.0+3") is table
    assert table.seats == [ann, cat]
    assert queue(dan, "5+3").players == [dan]
    assert other.players == [ben]


def test_a_password_must_be_given_exactly_when_there_is_one(rig, lobby):
    ann, ben, _ = players(rig)
    closed = rig.run(lobby.tables.open(ann, {}, password=b"\xff"))
    public = rig.run(lobby.tables.open(ann, {}))
    for table, password in [(closed, None), (closed, b"x"), (public, b"")]:
        with refused(Reason.BAD_PASSWORD):
            rig.run(lobby.tables.join(ben, table, password))
    rig.run(lobby.tables.join(ben, closed, b"\xff"))
    assert (ann.rooms[0].id, list(lobby.tables)) == (closed.id, [])


def test_seats_close_up_and_the_last_to_go_closes_the_table(rig, lobby):
    ann, ben, _ = players(rig)
    table = rig.run(lobby.tables.open(ann, {"seats": 3}))
    rig.run(lobby.tables.join(ben, table))
    rig.run(lobby.tables.join(ben, table))
    lobby.tables.withdraw(ann, table)
    assert table.seats == [ben, None, None]
    lobby.leave(ben)
    assert (list(lobby.tables), ann.tables) == ([], ())


def test_a_house_bot_may_take_two_seats_but_does_not_keep_a_table_open(rig, lobby):
    ann = rig.enter("race", "ann")
    bot = rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=5)
    first, second = (rig.run(lobby.tables.open(ann, {"seats": 3})) for _ in range(2))
    for table in (first, second, second):
        rig.run(lobby.tables.join(bot, table))
    assert (ann.rooms[0].seats, list(lobby.tables)) == ([ann, bot, bot], [])
    assert bot.listener.kinds().count("Started") == 1


def test_one_of_two_gets_the_last_seat_and_nobody_hears_before_the_commit(rig, lobby):
    ann, ben, cat = players(rig)
    table = rig.run(lobby.tables.open(ann, {}))
    ann.listener.clear()
    rig.hold_writes()
    rig.begin(lobby.tables.join(ben, table))
    with refused(Reason.NO_SUCH_TABLE):
        rig.run(lobby.tables.join(cat, table))
    assert ann.listener.kinds() == []
    rig.release_writes()
    assert ann.listener.kinds() == ["TableClosed", "Started"]


def test_leaving_while_the_start_is_being_stored_loses(rig, lobby):
    ann, ben, _ = players(rig)
    table = rig.run(lobby.tables.open(ann, {}))
    rig.hold_writes()
    rig.begin(lobby.tables.join(ben, table))
    lobby.leave(ann)
    rig.release_writes()
    assert ben.listener.kinds() == ["Seated", "TableClosed", "Started", "Left", "Ended"]
    assert stored(rig, table.id)["result"]["winner"] == "ben"


def test_a_start_that_cannot_be_stored_frees_its_players(rig, lobby):
    ann, ben, _ = players(rig)
    rig.run(lobby.tables.queue(ann))
    rig.break_store()
    rig.run(lobby.tables.queue(ben))
    assert ann.listener[-1].why is Closure.FAILED
    assert (ann.rooms, ann.tables, len(rig.hub.rooms)) == ((), (), 0)


def test_limits_on_opening(rig, lobby):
    ann, ben, _ = players(rig)
    with refused(Reason.BAD_OPTIONS):
        rig.run(lobby.tables.open(ann, {"seats": 9}))
    for _ in range(16):
        rig.run(lobby.tables.open(ann, {}))
    with refused(Reason.TOO_MANY_TABLES):
        rig.run(lobby.tables.open(ann, {}))
    rig.run(lobby.tables.queue(ben))
    with refused(Reason.BUSY):
        rig.run(lobby.tables.open(ben, {}))


def test_two_players_cannot_keep_endless_tables_open(rig, lobby):
    ann, ben, _ = players(rig)
    with refused(Reason.TOO_MANY_TABLES):
        for _ in range(17):
            table = rig.run(lobby.tables.open(ann, {"seats": 3}))
            rig.run(lobby.tables.join(ben, table))
            lobby.tables.withdraw(ann, table)
    assert len(ben.tables) == 16
