import pytest

from gamehub.cli.duel.elo import SPRT_BOUND, Tally


def test_the_known_answers():
    tally = Tally(wins=136, draws=111, losses=96)
    assert (round(tally.elo, 2), round(tally.error, 2), round(tally.los, 4)) == (40.7, 30.43, 0.996)
    assert round(Tally(wins=21404, draws=40708, losses=21184).llr(0.5, 2.5), 2) == -1.57
    assert round(SPRT_BOUND, 2) == 2.94


@pytest.mark.parametrize(
    ("tally", "elo", "error", "los"),
    [
        (Tally(), None, None, 0.5),
        (Tally(wins=4), None, None, 0.977),
        (Tally(losses=4), None, None, 0.023),
        (Tally(draws=4), 0, 0, 0.5),
        (Tally(wins=9, losses=1), 381.7, 358.9, 1),
    ],
)
def test_results_at_the_edges(tally, elo, error, los):
    assert (tally.elo, tally.error) == pytest.approx((elo, error), abs=0.1)
    assert tally.los == pytest.approx(los, abs=0.001)


def test_a_few_like_results_decide_nothing_and_many_do():
    assert all(abs(each.llr(0, 50)) < 1.5 for each in (Tally(6), Tally(0, 6), Tally(0, 0, 6)))
    assert Tally(24).llr(0, 50) > SPRT_BOUND
    assert Tally(0, 0, 24).llr(0, 50) < -SPRT_BOUND
    assert Tally(0, 24).llr(0, 50) < -SPRT_BOUND
