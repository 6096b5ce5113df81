def test_a_whole_match_and_one_that_a_player_leaves(run_hub):
    hub = run_hub()
    bob, hans = hub.connect("connect4"), hub.connect("connect4")
    bob.send(b"CONNECT bob 0\nGAME READY\nPLAYERS ALL\n")
    assert bob.line() + bob.line() == b"CONFIRM 012\nPLAYERS ALL bob\n"
    hans.send(b"CONNECT hans 02\nGAME READY\n")
    assert hans.line() == b"CONFIRM 012\n"
    assert bob.line() == hans.line() == b"GAME START bob hans\n"
    for x in range(3):
        bob.send(b"GAME MOVE %d 0\n" % x)
        assert bob.line() == hans.line() == b"GAME MOVE bob %d 0 hans\n" % x
        hans.send(b"GAME MOVE %d 3\n" % x)
        assert bob.line() == hans.line() == b"GAME MOVE hans %d 3 bob\n" % x
    bob.send(b"GAME MOVE 3 0\n")
    assert bob.line() == hans.line() == b"GAME MOVE bob 3 0\n"
    assert bob.line() == hans.line() == b"GAME END PLAYER bob\n"

    hans.send(b"ERROR 010\nLEADERBOARD ALL\nCHALLENGE REQUEST bob\n")
    assert hans.line() == b"LEADERBOARD LIST bob 1605 1 0 0 hans 1395 0 0 1\n"
    assert bob.line() == b"CHALLENGE REQUEST hans\n"
    bob.send(b"CHALLENGE CONFIRM hans\nDISCONNECT\n")
    assert bob.line() == hans.line() == b"GAME START hans bob\n"
    assert bob.line() == b""
    assert hans.line() + hans.line() == b"ERROR 110\nGAME END PLAYER hans\n"
