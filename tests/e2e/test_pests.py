from tests.e2e.crowd import Crowd
from tests.e2e.pests import DIALECTS, LIMITS, pester
from tests.e2e.process import listeners


def test_bad_clients_are_thrown_off_every_listener_while_others_play_on(run_hub):
    assert set(DIALECTS) == set(listeners())
    hub = run_hub(limits=LIMITS)
    with Crowd(hub.ports["othello"], 20) as crowd:
        crowd.queue()
        for done, listener in enumerate(DIALECTS, 1):
            pester(hub, listener, crowd)
            if listener != "web":
                hub.log.wait_for("it does not read its output", done)
