from gamehub.foundation.names import Identity, Kind


def test_a_listing_is_made_again_only_when_somebody_comes_goes_or_is_renamed(rig, lobby):
    made = []

    def names(players):
        made.append([player.name for player in players])
        return made[-1]

    def ask_twice():
        assert lobby.players.listing(names) is lobby.players.listing(names)

    rig.enter("race", "HouseEasy", kind=Kind.BOT)
    ask_twice()
    ann = rig.enter("race", "ann")
    ask_twice()
    lobby.rename(ann, Identity.of(Kind.UNVERIFIED, "anna"))
    ask_twice()
    lobby.leave(ann)
    ask_twice()
    assert made == [[], ["ann"], ["anna"], []]
