"""Who hears what on a page, and what a reload brings back."""

from tests.web.pages import Browser, member, start_match


def texts(lines):
    return [line["text"] for line in lines]


def test_players_see_the_watchers_chat_only_when_the_match_is_over(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    watcher, other = (Browser(rig).open(match=match_id) for _ in range(2))
    watcher.do("talk", text="take two")
    first.do("talk", text="hello")
    assert texts(other.take("said")) == ["take two", "hello"]
    assert texts(second.take("said")) == ["hello"]
    assert texts(bob.open(match=match_id).last("history")["lines"]) == ["hello"]
    first.do("resign")
    assert texts(second.last("history")["lines"]) == ["take two", "hello"]
    watcher.do("talk", text="pity")
    assert texts(second.take("said")) == ["pity"]


def test_neither_a_hold_nor_a_resignation_among_three_reveals_it(rig, ann, bob):
    match_id, first, second = start_match(ann, bob, "postal")
    Browser(rig).open(match=match_id).do("talk", text="take two")
    second.close()
    rig.advance(60)
    assert (first.last("match")["match"]["status"], first.take("history")) == ("held", [])

    tabs = [Browser(rig).open() for _ in range(3)]
    match_id = tabs[0].do("open", game="race", options={"seats": 3})
    for tab in tabs:
        tab.do("join", game="race", table=match_id)
        tab.do("view", match=match_id)
    tabs[0].do("resign")
    Browser(rig).open(match=match_id).do("talk", text="take two")
    assert tabs[0].take("said") == []


def test_a_reload_brings_back_what_was_said_meanwhile_too(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    first.do("talk", text="one")
    first.close()
    second.do("talk", text="two")
    second.do("say", game="race", text="three")
    assert texts(ann.open(match=match_id).last("history")["lines"]) == ["one", "two", "three"]


def test_a_lobbys_history_is_what_that_visitor_heard(rig, ann, bob):
    first, second = ann.open(game="race"), bob.open(game="race")
    first.do("say", game="race", text="all")
    second.do(
        "say", game="race", text="psst", to=rig.hub.lobbies["race"].players.named(ann.name).id
    )
    first.close()
    assert texts(ann.open(game="race").last("history")["lines"]) == ["all", "psst"]
    assert Browser(rig).open(game="race").take("history") == []


def test_a_block_stops_chat_everywhere_and_turns_a_challenge_down(rig, ann):
    pest = member(rig, "Pest")
    match_id, *_ = start_match(Browser(rig), Browser(rig))
    lobby, watching = ann.open(game="race"), ann.open(match=match_id)
    nag = pest.open(match=match_id)
    target = rig.hub.lobbies["race"].players.named(ann.name).id
    nag.do("challenge", game="race", player=target)
    assert lobby.do("block", name="pest") == {"names": ["pest"]}
    assert lobby.last("agenda")["tables"] == []
    nag.do("talk", text="a")
    nag.do("say", game="race", text="b")
    assert "cannot be reached" in nag.refusal("say", game="race", text="c", to=target)
    assert "cannot be reached" in nag.refusal("challenge", game="race", player=target)
    watching.do("view", match=match_id)
    assert lobby.take("said") == watching.take("said") == watching.take("history") == []
    assert lobby.do("unblock", name="Pest") == {"names": []}
    nag.do("talk", text="d")
    assert texts(watching.take("said")) == ["d"]


def test_a_watchers_chat_is_limited_and_loses_its_tokens(rig, ann, bob):
    match_id, *_ = start_match(ann, bob)
    watcher = Browser(rig).open(match=match_id)
    for _ in range(rig.hub.limits.chat_burst):
        watcher.do("talk", text="ghub" + "a" * 28)
    assert watcher.refusal("talk", text="x") == "You are chatting too fast."
    assert set(texts(watcher.take("said"))) == {"[token]"}


def test_no_chat_or_crowd_costs_a_slow_reader_its_seat(start_web):
    rig = start_web(limits={"unsent_output": 8000, "chat_bytes": 10**6})
    ann = Browser(rig)
    _, slow, quick = start_match(Browser(rig), ann)
    lobby = ann.open(game="race")
    for tab in (quick, lobby):
        tab.client.transport.producer.pauseProducing()
    for number in range(60):
        slow.do("talk", text="x" * 400)
        rig.hub.lobbies["race"].chat.to_lobby(rig.enter("race", f"p{number}"), "y" * 65000)
        rig.advance(1)
    slow.do("move", move=1)
    lobby.take("lobby")
    for tab in (quick, lobby):
        tab.client.transport.producer.resumeProducing()
    assert quick.last("step")["turn"] == 1
    assert [each["totals"]["players"] for each in lobby.take("lobby")] == [62]
    assert set(texts(lobby.take("said"))) == {"y" * 500 + "…"}


def whisper(rig, sender, recipient, text):
    to = rig.hub.lobbies["race"].players.named(recipient.name).id
    return sender.do("say", game="race", text=text, to=to)


def test_an_outsiders_private_message_waits_for_the_end_of_the_match(rig, ann, bob):
    _, first, second = start_match(ann, bob)
    lobby, prompter = ann.open(game="race"), Browser(rig).open(game="race")
    assert whisper(rig, prompter, ann, "take two") == {"held": True}
    whisper(rig, second, ann, "good luck")
    assert texts(first.take("said")) == texts(lobby.take("said")) == ["good luck"]
    assert texts(ann.open(game="race").last("history")["lines"]) == ["good luck"]
    second.do("resign")
    assert texts(first.take("said")) == texts(lobby.take("said")) == ["take two"]


def test_nor_does_it_arrive_through_another_games_lobby(rig, ann, bob):
    _, first, _ = start_match(ann, bob, "postal")
    lobby = ann.open(game="race")
    whisper(rig, Browser(rig).open(game="race"), ann, "take two")
    assert first.take("said") == lobby.take("said") == []
